//! Natural semantics: `⟨S, s⟩ → s′`.
//!
//! The evaluator builds a proof from its conclusion upward. Its state is the stack of premises that
//! it has yet to prove, so loops and recursion use no machine stack, and a search can copy the
//! state to try the other rule for `or`.

use std::cell::RefCell;

use whilst_core::execute::finish;
use whilst_core::{
    Config, Halt, Machine, Meter, Names, Recorder, Rule, Slot, Stack, Status, Store, Trees, Value,
};

use crate::ast::{ExprId, Phrase, Stmt, StmtId};
use crate::expression::Host;
use crate::program::{Context, Subject};
use crate::rules::natural::*;
use crate::scope::Scope;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    /// The premise `⟨S, s⟩ → s′`, where `s` is the store when its turn comes.
    Prove(StmtId, Scope),
    /// The body of this `repeat` is proved; its condition picks the rule.
    ExitTest(StmtId, ExprId, Scope),
    /// The body of a block is proved; its variable vanishes.
    Leave(Option<Slot>),
}

pub(crate) struct BigStep<'p> {
    context: Context<'p>,
    rules: &'static WithExpression,
    pub(crate) recorder: Recorder<Subject<'p>>,
    /// Takes the expressions' judgements when they have no trees.
    silent: Recorder<Subject<'p>>,
    expression_trees: bool,
    /// For each open judgement of the recorded tree, how many of its goals remain.
    goals_left: RefCell<Vec<usize>>,
}

impl Machine for BigStep<'_> {
    type Control = Stack<Goal>;
    type Label = ();

    fn names(&self) -> &Names {
        &self.context.ast.names
    }

    fn start(&self) -> Stack<Goal> {
        goal(self.context.root, Scope::default())
    }

    #[inline]
    fn status(&self, goals: &Stack<Goal>) -> Status {
        match goals.iter().next() {
            None => Status::Final(None),
            Some(&Goal::Prove(id, _)) if matches!(self.context.ast.stmt(id), Stmt::Choice(..)) => {
                Status::Choices(2)
            }
            Some(_) => Status::Choices(1),
        }
    }

    fn step(
        &self,
        config: &mut Config<Stack<Goal>>,
        choice: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let Config { control: goals, store } = config;
        match goals.pop() {
            Some(Goal::Prove(id, scope)) => self.prove(id, scope, choice, goals, store, meter)?,
            Some(Goal::ExitTest(repeat, b, scope)) => {
                self.goals_left.borrow_mut().pop();
                match self.holds(b, &self.rules.repeat_tt, scope, store, meter)? {
                    true => self.apply(&self.rules.repeat_tt, goals, []),
                    false => self.apply(&self.rules.repeat_ff, goals, [Goal::Prove(repeat, scope)]),
                }
            }
            Some(Goal::Leave(variable)) => {
                self.goals_left.borrow_mut().pop();
                if let Some(variable) = variable {
                    store.release(variable);
                    self.recorder.wrote(variable, None);
                }
                self.require(goals, []);
            }
            None => {}
        }
        Ok(())
    }
}

impl<'p> BigStep<'p> {
    pub(crate) fn new(context: Context<'p>, recorder: Recorder<Subject<'p>>) -> Self {
        // A side condition `𝒜⟦a⟧s` cannot say that `a` changes the state.
        let expression_trees =
            context.settings.trees == Trees::Expressions || context.expressions_have_effects;
        let rules = if expression_trees { &BY_PREMISE } else { &BY_CONDITION };
        BigStep {
            context,
            rules,
            recorder,
            silent: Recorder::default(),
            expression_trees,
            goals_left: RefCell::default(),
        }
    }

    /// Picks the rule for a statement, and leaves that rule's premises to prove.
    #[inline]
    fn prove(
        &self,
        id: StmtId,
        scope: Scope,
        choice: usize,
        goals: &mut Stack<Goal>,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let (Context { ast, scopes, .. }, rules) = (&self.context, self.rules);
        let premise = |stmt: StmtId| Goal::Prove(stmt, scope);
        self.recorder.open(|| self.context.subject(Phrase::Stmt(id), scope))?;
        match ast.stmt(id) {
            Stmt::Assign(x, a) => {
                self.recorder.cite(&rules.ass);
                let (x, n) = (scopes.slot(scope, x), self.value(a, &rules.ass, scope, store, meter)?);
                self.recorder.wrote(x, Some(&n));
                store.set(x, n);
                self.apply(&rules.ass, goals, []);
            }
            Stmt::Skip => self.apply(&SKIP, goals, []),
            Stmt::Seq(s1, s2) => self.apply(&COMP, goals, [premise(s1), premise(s2)]),
            Stmt::If(b, s1, s2) => match self.holds(b, &rules.if_tt, scope, store, meter)? {
                true => self.apply(&rules.if_tt, goals, [premise(s1)]),
                false => self.apply(&rules.if_ff, goals, [premise(s2)]),
            },
            Stmt::While(b, body) => match self.holds(b, &rules.while_tt, scope, store, meter)? {
                true => {
                    meter.iterate(ast.stmt_span(id))?;
                    self.apply(&rules.while_tt, goals, [premise(body), premise(id)]);
                }
                false => self.apply(&rules.while_ff, goals, []),
            },
            Stmt::Repeat(body, b) => {
                meter.iterate(ast.stmt_span(id))?;
                self.require(goals, [premise(body), Goal::ExitTest(id, b, scope)]);
            }
            Stmt::Choice(s1, _) if choice == 0 => self.apply(&OR_1, goals, [premise(s1)]),
            Stmt::Choice(_, s2) => self.apply(&OR_2, goals, [premise(s2)]),
            Stmt::Var { name, initial, rest, .. } => {
                self.recorder.cite(&rules.var);
                let n = self.value(initial, &rules.var, scope, store, meter)?;
                let x = store.allocate(name, n);
                self.recorder.wrote(x, store.get(x));
                self.apply(
                    &rules.var,
                    goals,
                    [Goal::Prove(rest, scopes.with_variable(scope, x)), Goal::Leave(Some(x))],
                );
            }
            Stmt::Proc { name, body, rest, .. } => {
                self.apply(
                    &PROC,
                    goals,
                    [Goal::Prove(rest, scopes.with_procedure(scope, name, body)), Goal::Leave(None)],
                );
            }
            Stmt::Call(p) => {
                let (body, inner) = scopes.call(ast, (id, p), scope, &CALL, meter)?;
                self.apply(&CALL, goals, [Goal::Prove(body, inner)]);
            }
            // Neither has a rule, but a program with `par` is refused before it gets here.
            Stmt::Abort | Stmt::Par(..) => return Err(self.context.abort(id)),
        }
        Ok(())
    }

    #[inline(always)]
    fn apply<const N: usize>(&self, rule: &'static Rule, goals: &mut Stack<Goal>, premises: [Goal; N]) {
        self.recorder.cite(rule);
        self.require(goals, premises);
    }

    /// Makes `premises` the next goals. In the recorded tree, closes each judgement that has none left.
    #[inline(always)]
    fn require<const N: usize>(&self, goals: &mut Stack<Goal>, premises: [Goal; N]) {
        for premise in premises.into_iter().rev() {
            goals.push(premise);
        }
        if self.recorder.is_on() {
            self.expect_goals(N);
        }
    }

    fn expect_goals(&self, count: usize) {
        let mut goals_left = self.goals_left.borrow_mut();
        goals_left.push(count);
        while goals_left.pop_if(|left| *left == 0).is_some() {
            self.recorder.close(None, true);
            goals_left.last_mut().into_iter().for_each(|left| *left -= 1);
        }
    }

    #[inline]
    fn holds(
        &self,
        b: ExprId,
        rule: &'static Rule,
        scope: Scope,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Halt> {
        let t = self.value(b, rule, scope, store, meter)?;
        if !self.expression_trees {
            self.recorder.means(|| self.context.subject(Phrase::Expr(b), scope), &t);
        }
        Ok(t == Value::Bool(true))
    }
}

fn goal(stmt: StmtId, scope: Scope) -> Stack<Goal> {
    let mut goals = Stack::default();
    goals.push(Goal::Prove(stmt, scope));
    goals
}

impl<'p> Host<'p> for BigStep<'p> {
    fn context(&self) -> &Context<'p> {
        &self.context
    }

    fn recorder(&self) -> &Recorder<Subject<'p>> {
        if self.expression_trees { &self.recorder } else { &self.silent }
    }

    fn expressions_have_rules(&self) -> bool {
        self.expression_trees
    }

    fn run(&self, stmt: StmtId, scope: Scope, store: &mut Store, meter: &mut Meter<'_>) -> Result<(), Halt> {
        // The statement's proof must not close the judgements around the expression.
        let outer = self.goals_left.take();
        finish(self, goal(stmt, scope), store, meter)?;
        self.goals_left.replace(outer);
        Ok(())
    }
}
