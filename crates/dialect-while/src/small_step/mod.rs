//! Small-step semantics: `e, σ → e′, σ′`.
//!
//! This file has the axioms. The `CTX` rules only say where the next step happens, and are in `context`.

pub(crate) mod context;

use rustc_hash::FxHashMap;
use whilst_core::{
    Config, Halt, Machine, Meter, Names, Premise, Rule, Sink, Slot, SmallStep, Status, Store, Unset, Value,
};

use crate::ast::{Ast, Expr, ExprId};
use crate::print::{Part, Printer};
use crate::program::WhileProgram;
use crate::rules::*;
use context::{Focus, Frame, Running};

/// What each loop steps to, built once so that running a loop allocates no syntax.
pub(crate) type Unfoldings = FxHashMap<ExprId, ExprId>;

/// Adds `if e₁ then (e₂; while (e₁) e₂) else false` to the arena for every loop.
pub(crate) fn unfold_loops(ast: &mut Ast) -> Unfoldings {
    let mut unfoldings = Unfoldings::default();
    for id in ast.all() {
        if let (Expr::While(e1, e2), span) = (ast.expr(id), ast.span(id)) {
            let (iteration, exit) = (ast.add(Expr::Seq(e2, id), span), ast.add(Expr::Bool(false), span));
            unfoldings.insert(id, ast.add(Expr::If(e1, iteration, exit), span));
        }
    }
    unfoldings
}

pub(crate) struct Stepper<'p>(pub(crate) &'p WhileProgram);

impl Stepper<'_> {
    fn reduce(
        &self,
        running: &mut Running,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        let (ast, settings) = (self.0.ast(), self.0.settings());
        let (value, rule) = match running.focus.clone() {
            Focus::Read(x, place) => match store.get(Slot::global(x)) {
                Some(v) => (v.clone(), &SS_VAR),
                None if settings.unset == Unset::Zero => (Value::ZERO, &SS_VAR_UNSET),
                None => return Err(Halt::unbound(ast.names.text(x), &SS_VAR, place.0)),
            },
            Focus::Filled(Frame::Assign(x), v) => {
                store.set(Slot::global(x), v.clone());
                (v, &SS_ASSIGN)
            }
            Focus::Filled(Frame::Then(e), _) => return Ok(self.go_on(running, e, &SS_SEQ)),
            Focus::Filled(Frame::Right(v1, op, place), v2) => {
                (op.apply(&v1, &v2, settings, meter).map_err(|why| why.at(&SS_OP, place.0))?, &SS_OP)
            }
            Focus::Filled(Frame::Test(e1, e2, place), v) => {
                if !v.truth(&SS_IF_TRUE, place.0)? {
                    return Ok(self.go_on(running, e2, &SS_IF_FALSE));
                }
                if self.is_iteration(e1) {
                    meter.iterate(ast.span(e1))?;
                }
                return Ok(self.go_on(running, e1, &SS_IF_TRUE));
            }
            Focus::Loop(id) => return Ok(self.go_on(running, self.0.unfoldings[&id], &SS_WHILE)),
            Focus::Filled(Frame::LogicLeft(connective, e, place), v) => {
                let rules = rules_of(connective);
                if v.truth(&rules.ss_undecided, place.0)? != connective.decided_by() {
                    return Ok(self.go_on(running, e, &rules.ss_undecided));
                }
                (v, &rules.ss_decided)
            }
            Focus::Filled(Frame::LogicRight(connective), _) => {
                (Value::Bool(connective.decided_by()), &rules_of(connective).ss_strict)
            }
            Focus::Filled(Frame::Not(place), v) => match v.truth(&SS_NOT_TRUE, place.0)? {
                true => (Value::Bool(false), &SS_NOT_TRUE),
                false => (Value::Bool(true), &SS_NOT_FALSE),
            },
            // A value is never asked to step, and `give` moves on from `□ op e`.
            Focus::Value(v) | Focus::Filled(Frame::Left(..), v) => (v, &SS_OP),
        };
        self.give(running, value);
        Ok(rule)
    }

    fn go_on(&self, running: &mut Running, e: ExprId, rule: &'static Rule) -> &'static Rule {
        self.enter(running, e);
        rule
    }

    /// Whether this branch is the `e₂; while (e₁) e₂` of an unfolded loop. No source shares `e₂` like that.
    fn is_iteration(&self, branch: ExprId) -> bool {
        let ast = self.0.ast();
        matches!(ast.expr(branch), Expr::Seq(body, rest) if matches!(ast.expr(rest), Expr::While(_, own) if own == body))
    }
}

impl Machine for Stepper<'_> {
    type Control = Running;
    type Label = &'static Rule;

    fn names(&self) -> &Names {
        &self.0.ast().names
    }

    fn start(&self) -> Running {
        let mut running = Running { context: Default::default(), focus: Focus::Value(Value::ZERO) };
        self.enter(&mut running, self.0.root());
        running
    }

    fn status(&self, running: &Running) -> Status {
        match &running.focus {
            Focus::Value(value) => Status::Final(Some(value.clone())),
            _ => Status::Choices(1),
        }
    }

    fn step(
        &self,
        config: &mut Config<Running>,
        _: usize,
        meter: &mut Meter<'_>,
    ) -> Result<&'static Rule, Halt> {
        self.reduce(&mut config.control, &mut config.store, meter)
    }
}

impl SmallStep for Stepper<'_> {
    fn is_bare_state(&self, _: &Running) -> bool {
        false
    }

    fn write(&self, running: &Running, redex: Option<usize>, sink: &mut dyn Sink) {
        let frames = running.context.bottom_up();
        Printer::new(self.0, sink).whole(Part::Running {
            frames: &frames,
            focus: &running.focus,
            marked: redex.is_some(),
        });
    }

    fn premise(&self, running: &Running, _: usize) -> Option<Premise<Running>> {
        context::premise(running)
    }
}
