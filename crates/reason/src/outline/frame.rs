//! The frame of a loop: what is known before it, and stays true since the loop does not assign it.
//!
//! In `{0 < y} while y ≤ x do x := x - y {…}` the frame is `0 < y`. The invariant then need not repeat that.
//!
//! The work goes forward, as a strongest postcondition in static single assignment form. Each value that a variable
//! has had gets a name of its own, so no fact is lost: after `{0 < y} y := y + 1` the facts are `0 < y_1` and
//! `y_2 = y_1 + 1`. At a loop that does not assign `y`, its present name `y_2` is turned back into `y`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use whilst_core::{BinaryOp, Monitor, deep};

use super::obligation::Obligation;
use super::plan::Plan;
use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, ExprId, HoareTriple, Loop, LoopKind, Stmt, StmtId, Var};

/// The facts for each loop. They are true in it and just after it, if all the conditions of the outline hold.
#[derive(Default)]
pub(crate) struct Frames(FxHashMap<StmtId, Vec<ExprId>>);

impl Frames {
    pub(crate) fn of(
        code: &mut Code,
        triple: HoareTriple,
        plan: &Plan,
        monitor: &Monitor,
    ) -> Result<Frames, Obstacle> {
        if !plan.has_frames || !code.has_loop(triple.program) {
            return Ok(Frames::default());
        }
        let mut known = Knowledge::default();
        for x in code.state_variables() {
            known.new_version(x, code);
        }
        let mut pass = ForwardPass { code, plan, frames: Frames::default(), budget: Budget::new(monitor) };
        pass.assume(triple.pre, &mut known)?;
        pass.statement(triple.program, &mut known)?;
        Ok(pass.frames)
    }

    /// What is known besides what an `obligation` is given.
    pub(crate) fn at(&self, obligation: &Obligation) -> &[ExprId] {
        match obligation.enclosing_loop {
            Some(id) => self.of_loop(id),
            None => &[],
        }
    }

    pub(crate) fn of_loop(&self, id: StmtId) -> &[ExprId] {
        self.0.get(&id).map_or(&[], Vec::as_slice)
    }
}

/// What is known at one point of the program.
#[derive(Clone, Default)]
struct Knowledge {
    facts: Vec<ExprId>,
    /// The name of each variable's present value.
    versions: BTreeMap<Var, Var>,
}

impl Knowledge {
    /// Gives `x` a new value about which nothing is known, and returns that.
    fn new_version(&mut self, x: Var, code: &mut Code) -> ExprId {
        let version = code.fresh_variable(x);
        self.versions.insert(x, version);
        code.value_of(version)
    }
}

/// One way through an `if` or an `or`.
struct Branch {
    condition: ExprId,
    body: StmtId,
}

struct ForwardPass<'a> {
    code: &'a mut Code,
    plan: &'a Plan,
    frames: Frames,
    budget: Budget<'a>,
}

impl ForwardPass<'_> {
    /// Turns what is `known` before a statement into what is known after it.
    fn statement(&mut self, id: StmtId, known: &mut Knowledge) -> Result<(), Obstacle> {
        match self.code.stmt(id) {
            Stmt::Skip | Stmt::Print { .. } => {}
            Stmt::Assign(x, a) => {
                let value = self.in_present_versions(a, known)?;
                let version = known.new_version(x, self.code);
                known.facts.push(self.code.binary(version, BinaryOp::Equal, value));
            }
            Stmt::Havoc(x) | Stmt::Read(x) => {
                known.new_version(x, self.code);
            }
            Stmt::Assert(b) | Stmt::Assume(b) | Stmt::Decoration(b, _) => self.assume(b, known)?,
            Stmt::Abort => known.facts.push(self.code.falsity()),
            Stmt::Seq(s1, s2) => {
                deep(|| self.statement(s1, known))?;
                deep(|| self.statement(s2, known))?;
            }
            Stmt::If(b, s1, s2) => {
                let first = Branch { condition: b, body: s1 };
                let second = Branch { condition: self.code.not(b), body: s2 };
                deep(|| self.branches(id, first, second, known))?;
            }
            Stmt::Choice(s1, s2) => {
                let condition = self.code.truth();
                let first = Branch { condition, body: s1 };
                let second = Branch { condition, body: s2 };
                deep(|| self.branches(id, first, second, known))?;
            }
            Stmt::Loop(the_loop) => deep(|| self.pass_loop(id, the_loop, known))?,
            Stmt::Par(..) | Stmt::Opaque(_) => return Err(Obstacle::OPAQUE),
        }
        Ok(())
    }

    /// After two branches, either all that the first adds is true, or all that the second adds is.
    fn branches(
        &mut self,
        id: StmtId,
        first: Branch,
        second: Branch,
        known: &mut Knowledge,
    ) -> Result<(), Obstacle> {
        self.budget.spend(known.facts.len() + known.versions.len())?;
        let before = known.clone();
        let mut joined_versions = Vec::new();
        for x in self.code.assigned_variables(id) {
            joined_versions.push((x, known.new_version(x, self.code)));
        }

        let first = self.added_by(first, &before, &joined_versions)?;
        let second = self.added_by(second, &before, &joined_versions)?;
        known.facts.push(self.code.or(first, second));
        Ok(())
    }

    /// The facts that a branch adds. The last of them say that the `joined_versions` have the branch's final values.
    fn added_by(
        &mut self,
        branch: Branch,
        before: &Knowledge,
        joined_versions: &[(Var, ExprId)],
    ) -> Result<ExprId, Obstacle> {
        let mut known = before.clone();
        self.assume(branch.condition, &mut known)?;
        self.statement(branch.body, &mut known)?;
        for &(x, joined) in joined_versions {
            let last = self.code.value_of(known.versions[&x]);
            known.facts.push(self.code.binary(joined, BinaryOp::Equal, last));
        }
        Ok(self.code.conjunction(known.facts.split_off(before.facts.len())))
    }

    fn pass_loop(&mut self, id: StmtId, the_loop: Loop, known: &mut Knowledge) -> Result<(), Obstacle> {
        self.record_frame(id, known)?;

        // After any number of iterations, only the invariant is known of what the loop assigns.
        for x in self.code.assigned_variables(id) {
            known.new_version(x, self.code);
        }
        if let Some(invariant) = self.plan.invariant(id, the_loop) {
            self.assume(invariant, known)?;
        }

        let not_test = self.code.not(the_loop.test);
        match the_loop.kind {
            LoopKind::While => {
                // The body is visited only for the frames of the loops in it.
                let mut in_body = known.clone();
                self.assume(the_loop.test, &mut in_body)?;
                self.statement(the_loop.body, &mut in_body)?;
                self.assume(not_test, known)
            }
            LoopKind::Repeat => {
                self.statement(the_loop.body, known)?;
                self.assume(the_loop.test, known)
            }
        }
    }

    /// The frame is all that is `known`, with the plain name for each variable that the loop does not assign.
    fn record_frame(&mut self, id: StmtId, known: &Knowledge) -> Result<(), Obstacle> {
        let assigned = self.code.assigned_variables(id);
        let mut plain_names = Vec::new();
        for (&x, &version) in &known.versions {
            if !assigned.contains(&x) {
                plain_names.push((version, self.code.value_of(x)));
            }
        }
        let facts = self.code.conjunction(known.facts.iter().copied());
        let mut frame = self.code.substitute(facts, &plain_names, &mut self.budget)?;

        // A procedure's loop is reached once for each call, and its frame must be true at any of them.
        if let Some(earlier) = self.frames.0.remove(&id) {
            let earlier = self.code.conjunction(earlier);
            frame = self.code.or(earlier, frame);
        }
        self.frames.0.insert(id, self.code.conjuncts(frame));
        Ok(())
    }

    fn assume(&mut self, p: ExprId, known: &mut Knowledge) -> Result<(), Obstacle> {
        let fact = self.in_present_versions(p, known)?;
        known.facts.push(fact);
        Ok(())
    }

    /// `e` with the name of its present value in place of each variable.
    fn in_present_versions(&mut self, e: ExprId, known: &Knowledge) -> Result<ExprId, Obstacle> {
        let mut pairs = Vec::new();
        for x in self.code.free_variables([e]) {
            if let Some(&version) = known.versions.get(&x) {
                pairs.push((x, self.code.value_of(version)));
            }
        }
        self.code.substitute(e, &pairs, &mut self.budget)
    }
}
