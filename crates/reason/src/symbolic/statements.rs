//! The symbolic execution of each statement.

use whilst_core::deep;

use super::executor::{Executions, Executor, State};
use crate::code::{Loop, LoopKind, Stmt, StmtId};
use crate::smt::Term;

/// An iteration that happens from every state, as in `i := 0; while i < 500 do …`, makes no formula larger. So it
/// does not count against the bound. A run may have this many of those.
const MOST_CERTAIN_ITERATIONS: u32 = 10_000;

impl Executor<'_> {
    /// The executions of a whole program. From each initial state, they are exactly those that it has.
    pub(crate) fn run(&mut self, program: StmtId, initial: &State) -> Executions {
        self.certain_iterations = 0;
        self.chosen.clear();
        self.execute(program, initial.clone())
    }

    pub(super) fn execute(&mut self, id: StmtId, mut state: State) -> Executions {
        self.budget.spend(1)?;
        if state.stuck == Term::TRUE || state.cut_off == Term::TRUE {
            return Ok(vec![state]);
        }
        deep(|| {
            match self.code.stmt(id) {
                // These have one execution, which changes the state.
                Stmt::Skip | Stmt::Decoration(..) => {}
                Stmt::Abort => state.stuck = Term::TRUE,
                Stmt::Assign(x, a) => {
                    let value = self.evaluate(a, &mut state)?;
                    self.assign(x, value, &mut state);
                }
                Stmt::Read(x) => {
                    let value = self.next_input(&mut state);
                    self.assign(x, value, &mut state);
                }
                Stmt::Havoc(x) => self.havoc(x, &mut state),
                Stmt::Print { items, ends_line } => self.print(items, ends_line, &mut state)?,
                Stmt::Assert(b) => self.assert(b, &mut state)?,
                Stmt::Assume(b) => self.assume(b, &mut state)?,
                Stmt::Opaque(number) => self.opaque(number, &mut state)?,

                // These may have several.
                Stmt::Seq(s1, s2) => {
                    let middles = self.execute(s1, state)?;
                    return self.union_over(middles, |this, middle| this.execute(s2, middle));
                }
                Stmt::If(b, s1, s2) => {
                    let condition = self.evaluate(b, &mut state)?;
                    let if_true = |this: &mut Self, state| this.execute(s1, state);
                    let if_false = |this: &mut Self, state| this.execute(s2, state);
                    return self.branch(condition, state, if_true, if_false);
                }
                Stmt::Loop(the_loop) => {
                    return match the_loop.kind {
                        LoopKind::While => self.loop_from_test(the_loop, state, self.bound),
                        LoopKind::Repeat => self.loop_from_body(the_loop, state, self.bound - 1),
                    };
                }
                Stmt::Choice(s1, s2) => {
                    return self.union_over([s1, s2], |this, side| this.execute(side, state.clone()));
                }
                Stmt::Par(..) => return self.parallel(id, state),
            }
            Ok(vec![state])
        })
    }

    /// Runs a loop from its test. It may go round so many more times.
    fn loop_from_test(&mut self, the_loop: Loop, mut state: State, mut iterations_left: u32) -> Executions {
        let test = self.evaluate(the_loop.test, &mut state)?;
        let continues = match the_loop.kind {
            LoopKind::While => test,
            LoopKind::Repeat => self.formulas.not(test),
        };

        if continues == Term::TRUE && self.certain_iterations < MOST_CERTAIN_ITERATIONS {
            self.certain_iterations += 1;
        } else if iterations_left > 0 {
            iterations_left -= 1;
        } else {
            let passes_bound = self.formulas.and_not(continues, state.stuck);
            state.cut_off = self.formulas.or(state.cut_off, passes_bound);
            return Ok(vec![state]);
        }

        let go_round = |this: &mut Self, state| this.loop_from_body(the_loop, state, iterations_left);
        let leave = |_: &mut Self, state| Ok(vec![state]);
        self.branch(continues, state, go_round, leave)
    }

    /// Runs a loop's body, and then the loop from its test.
    fn loop_from_body(&mut self, the_loop: Loop, state: State, iterations_left: u32) -> Executions {
        let after_body = self.execute(the_loop.body, state)?;
        self.union_over(after_body, |this, state| {
            deep(|| this.loop_from_test(the_loop, state, iterations_left))
        })
    }
}
