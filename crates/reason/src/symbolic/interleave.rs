//! `par` without loops, as a choice among its interleavings.
//!
//! `(x := 1; y := 2) par x := 3` can begin with `x := 1`, which leaves `y := 2 par x := 3`. Or it can begin with
//! `x := 3`, which leaves `x := 1; y := 2`. Each first step is executed, and then what it leaves is treated in the same way.

use whilst_core::{Steps, deep};

use super::executor::{Executions, Executor, State};
use crate::Obstacle;
use crate::code::{Effect, ExprId, Stmt, StmtId};
use crate::smt::Term;

/// A step that no other thread can interrupt, and what is left to do after it.
#[derive(Clone, Copy)]
enum AtomicStep {
    /// A statement without children.
    Action { action: StmtId, rest: StmtId },
    /// The test of an `if`.
    Test { test: ExprId, if_true: StmtId, if_false: StmtId },
}

impl Executor<'_> {
    pub(super) fn parallel(&mut self, par: StmtId, state: State) -> Executions {
        if self.code.settings.steps == Steps::Expression {
            return Err(Obstacle::Unsupported("`par` with `steps=expression`"));
        }
        let stuck_before = state.stuck;
        let executions = self.interleave(par, state)?;

        // A thread that cannot step only waits, so an execution that gets stuck here may not be a real one.
        let may_get_stuck =
            stuck_before != Term::TRUE && executions.iter().any(|after| after.stuck != stuck_before);
        if self.observes_stuck && may_get_stuck {
            return Err(Obstacle::Unsupported("a thread that can get stuck"));
        }
        Ok(executions)
    }

    fn interleave(&mut self, rest: StmtId, state: State) -> Executions {
        let steps = self.first_steps(rest)?;
        if steps.is_empty() {
            return Ok(vec![state]);
        }
        self.union_over(steps, |this, step| deep(|| this.begin_with(step, state.clone())))
    }

    /// The executions that begin with this `step`.
    fn begin_with(&mut self, step: AtomicStep, mut state: State) -> Executions {
        match step {
            AtomicStep::Action { action, rest } => {
                let after = self.execute(action, state)?;
                self.union_over(after, |this, state| this.interleave(rest, state))
            }
            AtomicStep::Test { test, if_true, if_false } => {
                let condition = self.evaluate(test, &mut state)?;
                let yes = |this: &mut Self, state| this.interleave(if_true, state);
                let no = |this: &mut Self, state| this.interleave(if_false, state);
                self.branch(condition, state, yes, no)
            }
        }
    }

    /// The steps that can come first. A statement made of `skip` alone has none.
    fn first_steps(&mut self, id: StmtId) -> Result<Vec<AtomicStep>, Obstacle> {
        self.budget.spend(1)?;
        let skip = self.code.add_stmt(Stmt::Skip);
        let stmt = self.code.stmt(id);
        if stmt.operand().is_some_and(|e| self.code.effect(e) == Effect::RunsStatement) {
            return Err(Obstacle::Unsupported("`resultis` inside `par`"));
        }
        deep(|| match stmt {
            Stmt::Loop(_) => Err(Obstacle::Unsupported("a loop inside `par`")),
            Stmt::Opaque(_) | Stmt::Assert(_) | Stmt::Assume(_) | Stmt::Read(_) => Err(Obstacle::OPAQUE),
            Stmt::Skip | Stmt::Decoration(..) => Ok(Vec::new()),
            Stmt::Assign(..) | Stmt::Abort | Stmt::Havoc(_) | Stmt::Print { .. } => {
                Ok(vec![AtomicStep::Action { action: id, rest: skip }])
            }
            Stmt::If(test, if_true, if_false) => Ok(vec![AtomicStep::Test { test, if_true, if_false }]),
            Stmt::Choice(s1, s2) => {
                Ok([s1, s2].map(|rest| AtomicStep::Action { action: skip, rest }).to_vec())
            }
            Stmt::Seq(s1, s2) => {
                let steps = self.first_steps_in(s1, |rest| Stmt::Seq(rest, s2))?;
                if steps.is_empty() { self.first_steps(s2) } else { Ok(steps) }
            }
            Stmt::Par(s1, s2) => {
                let left = self.first_steps_in(s1, |rest| Stmt::Par(rest, s2))?;
                let right = self.first_steps_in(s2, |rest| Stmt::Par(s1, rest))?;
                Ok([left, right].concat())
            }
        })
    }

    /// The first steps of a `child`, with what is left of it put back into its `context`.
    fn first_steps_in(
        &mut self,
        child: StmtId,
        context: impl Fn(StmtId) -> Stmt,
    ) -> Result<Vec<AtomicStep>, Obstacle> {
        let mut steps = self.first_steps(child)?;
        self.budget.spend(steps.len())?;
        for step in &mut steps {
            match step {
                AtomicStep::Action { rest, .. } => *rest = self.code.add_stmt(context(*rest)),
                AtomicStep::Test { if_true, if_false, .. } => {
                    *if_true = self.code.add_stmt(context(*if_true));
                    *if_false = self.code.add_stmt(context(*if_false));
                }
            }
        }
        Ok(steps)
    }
}
