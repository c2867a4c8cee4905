//! Running a triple's program from random states, to see the states in which its invariants must hold.
//!
//! For `i := 0; while i < n do i := i + 1` from `n = 2`, those have `i` at 0, 1 and 2. They only suggest guesses and
//! rule them out, so no answer rests on this small evaluator.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use whilst_core::{Monitor, deep};

use crate::code::{Code, ExprId, HoareTriple, Loop, LoopKind, Stmt, StmtId};
use crate::concrete::{Evaluator, Sampler, Valuation};

/// How many states are drawn, and how many of those that satisfy the precondition are run from.
const MOST_DRAWS: usize = 3_000;
const MOST_RUNS: usize = 150;

/// The work that all runs may take.
const MOST_WORK: usize = 2_000_000;

/// How large the numbers are, from one draw to the next. Small ones meet the edge cases, and large ones make loops run.
const MAGNITUDES: [i64; 4] = [9, 3, 14, 40];

/// How many times in ten `or` takes its left side, from one run to the next. A fair coin would seldom reach the extremes.
const BIASES: [u32; 5] = [5, 1, 9, 3, 7];

/// The first few runs are long, so that they get to the end of a loop such as `while i < 10000`.
const LONG_RUNS: usize = 3;
const FUEL_OF_LONG_RUN: usize = 12_000;
const FUEL_OF_SHORT_RUN: usize = 120;

/// Each time that a loop is run, its first states up to this many are noted, and its last one.
const FIRST_STATES: usize = 14;
const MOST_STATES_PER_LOOP: usize = 500;

/// For each loop, the states in which its invariant had to hold.
pub(super) type Samples = FxHashMap<StmtId, BTreeSet<Valuation>>;

/// Some of the numbers that it draws are near the numerals of the `expressions`.
pub(super) fn sample(code: &Code, triple: HoareTriple, expressions: &[ExprId], monitor: &Monitor) -> Samples {
    let variables = code.state_variables();
    let conjuncts = code.conjuncts(triple.pre);
    let mut sampler = Sampler::new(code, expressions.iter().copied());
    let mut evaluator = Evaluator::new(code);
    let mut samples = Samples::default();

    let mut runs = 0;
    for magnitude in MAGNITUDES.into_iter().cycle().take(MOST_DRAWS) {
        if runs == MOST_RUNS || evaluator.work > MOST_WORK || monitor.check().is_err() {
            break;
        }
        let mut state = sampler.state(&variables, &conjuncts, magnitude, &mut evaluator);
        if evaluator.truth(triple.pre, &mut state) != Some(true) {
            continue;
        }

        let is_long = runs < LONG_RUNS;
        let mut run = Run {
            code,
            sampler: &mut sampler,
            evaluator: &mut evaluator,
            samples: &mut samples,
            state,
            is_long,
            fuel: if is_long { FUEL_OF_LONG_RUN } else { FUEL_OF_SHORT_RUN },
            magnitude,
            bias: BIASES[runs % BIASES.len()],
        };
        run.execute(triple.program);
        runs += 1;
    }
    samples
}

struct Run<'r, 'c> {
    code: &'c Code,
    sampler: &'r mut Sampler,
    evaluator: &'r mut Evaluator<'c>,
    samples: &'r mut Samples,
    state: Valuation,
    is_long: bool,
    /// The iterations that are left.
    fuel: usize,
    /// How large the numbers of `havoc` and `read` are.
    magnitude: i64,
    /// How many times in ten `or` takes its left side.
    bias: u32,
}

impl Run<'_, '_> {
    /// None if the statement gets stuck or runs out of fuel.
    fn execute(&mut self, id: StmtId) -> Option<()> {
        deep(|| {
            match self.code.stmt(id) {
                Stmt::Skip | Stmt::Print { .. } | Stmt::Decoration(..) => {}
                Stmt::Assign(x, a) => self.state[x.0] = self.evaluator.number(a, &mut self.state)?,
                Stmt::Havoc(x) | Stmt::Read(x) => self.state[x.0] = self.sampler.number(self.magnitude),
                Stmt::Assert(b) | Stmt::Assume(b) => {
                    if !self.test(b)? {
                        return None;
                    }
                }
                Stmt::Seq(s1, s2) => {
                    self.execute(s1)?;
                    self.execute(s2)?;
                }
                Stmt::If(b, s1, s2) => {
                    let branch = if self.test(b)? { s1 } else { s2 };
                    self.execute(branch)?;
                }
                Stmt::Choice(s1, s2) => {
                    let side = if self.sampler.random.u32(..10) < self.bias { s1 } else { s2 };
                    self.execute(side)?;
                }
                Stmt::Loop(the_loop) => self.execute_loop(id, the_loop)?,
                Stmt::Abort | Stmt::Par(..) | Stmt::Opaque(_) => return None,
            }
            Some(())
        })
    }

    fn test(&mut self, b: ExprId) -> Option<bool> {
        self.evaluator.truth(b, &mut self.state)
    }

    fn execute_loop(&mut self, id: StmtId, the_loop: Loop) -> Option<()> {
        for iteration in 0.. {
            let at_head = self.state.clone();
            let continues = match the_loop.kind {
                LoopKind::While => self.test(the_loop.test)?,
                LoopKind::Repeat => {
                    self.execute(the_loop.body)?;
                    !self.test(the_loop.test)?
                }
            };

            let is_last = !continues || self.fuel == 0;
            if iteration < FIRST_STATES || is_last || (self.is_long && is_milestone(iteration)) {
                self.note(id, at_head);
            }
            if !continues {
                break;
            }

            self.fuel = self.fuel.checked_sub(1)?;
            if the_loop.kind == LoopKind::While {
                self.execute(the_loop.body)?;
            }
        }
        Some(())
    }

    fn note(&mut self, id: StmtId, state: Valuation) {
        let states = self.samples.entry(id).or_default();
        if states.len() < MOST_STATES_PER_LOOP {
            states.insert(state);
        }
    }
}

/// Whether a positive number is 1, 3, 5 or 7 times a power of two: 16, 20, 24, 28, 32, 40, … Noting those iterations
/// shows the later phases of a long loop with few states.
fn is_milestone(iteration: usize) -> bool {
    let odd_part = iteration >> iteration.trailing_zeros();
    matches!(odd_part, 1 | 3 | 5 | 7)
}
