//! Finding the invariants and variants that were not written.
//!
//! Take `{0 ≤ n} i := 0; while i < n do i := i + 1 {i = n}`.
//!
//! 1. The program is run from random states, and the states at its loop are noted (`runs`).
//! 2. Many assertions are guessed, and those that a run contradicts are dropped (`guesses`). `i = n` goes, and
//!    `0 ≤ i` and `i ≤ n` are among those that stay.
//! 3. The solver finds the largest set of them that is inductive (`houdini`).
//! 4. If that is enough for the postcondition, all but a few are dropped again. Here `i ≤ n` is left.
//!
//! If it is not enough, the next stage makes costlier guesses. The last stage asks Z3's `horn` solver. For total
//! correctness, each loop then needs a `ranking` function too, such as `n - i`.
//!
//! Nothing here is trusted. What is found goes into an outline, and is checked like anything that is written.

mod clauses;
mod guesses;
mod horn;
mod houdini;
mod interpolation;
mod polynomial;
mod ranking;
mod runs;
mod sampled_loop;
#[cfg(test)]
mod tests;
mod totality;
mod variants;
mod vocabulary;

use whilst_core::BinaryOp;

use crate::code::{Code, Expr, HoareTriple, StmtId};
use crate::outline::{Frames, Mode, Outline, Plan};
use crate::{Attempt, Obstacle, Status, Tools, conditions};
use clauses::{Clauses, Fact};
use guesses::{Guesser, Stage};
pub(crate) use totality::{prove_all_functions_total, prove_functions_total};

/// Completes the `plan`, and checks that it is a proof.
pub(crate) fn prove(
    code: &mut Code,
    triple: HoareTriple,
    plan: &mut Plan,
    tools: &Tools<'_>,
) -> Result<(), Attempt> {
    complete(code, triple, plan, tools)?;
    let outline = Outline::of(code, triple, plan, tools.monitor).map_err(Attempt::Outline)?;
    let frames = Frames::of(code, triple, plan, tools.monitor).map_err(Attempt::Outline)?;
    let checked = conditions::check(code, &outline.obligations, &frames, tools);
    if checked.iter().all(|condition| condition.status == Status::Holds) {
        Ok(())
    } else {
        Err(Attempt::Invariants(Obstacle::NoGuessFits))
    }
}

/// Gives the `plan` what the loops lack. It fails if that is not enough for a proof, but may then have some of it.
pub(crate) fn complete(
    code: &mut Code,
    triple: HoareTriple,
    plan: &mut Plan,
    tools: &Tools<'_>,
) -> Result<(), Attempt> {
    let mut loops = Vec::new();
    for (id, the_loop) in code.loops(triple.program) {
        if the_loop.annotation.invariant.is_none() {
            loops.push(id);
        }
    }
    let mut inference = Inference { code, triple, loops, plan, tools };

    let Solution { facts, variants } = inference.solve().map_err(Attempt::Invariants)?;
    let facts = inference.minimised(&facts).unwrap_or(facts);
    let facts = with_equations(inference.code, facts);
    inference.adopt(&facts);
    variants.map_err(Attempt::Variants)
}

/// Invariants that are enough for partial correctness.
struct Solution {
    /// Their conjuncts, the most natural first.
    facts: Vec<Fact>,
    /// Whether the plan now has all the variants that it needs.
    variants: Result<(), Obstacle>,
}

struct Inference<'a> {
    code: &'a mut Code,
    triple: HoareTriple,
    /// The loops without an invariant. A loop's number is its position here.
    loops: Vec<StmtId>,
    plan: &'a mut Plan,
    tools: &'a Tools<'a>,
}

impl Inference<'_> {
    /// Goes through the stages until it has invariants and variants. A variant may need more facts than the
    /// postcondition does, so a solution that lacks one is kept only in case no later stage does better.
    fn solve(&mut self) -> Result<Solution, Obstacle> {
        if self.loops.is_empty() {
            return Ok(Solution { facts: Vec::new(), variants: self.find_variants(&[]) });
        }
        let clauses = self.clauses()?;
        let guesser =
            Guesser::new(self.code, self.triple, &self.loops, &clauses, self.plan, self.tools.monitor);

        let mut guesses: Vec<Fact> = Vec::new();
        let mut facts: Vec<Fact> = Vec::new();
        let mut solution = None;
        for stage in guesser.stages() {
            let new_guesses = match stage {
                // The Horn solver looks only for what the clauses need, so it would not help with a variant.
                Stage::Horn if solution.is_some() => break,
                Stage::Horn => horn::guesses(self.code, &clauses, &facts, self.tools)?,
                Stage::Template(template) => guesser.guesses(self.code, template, &facts),
            };
            let earlier_guesses = guesses.len();
            for guess in new_guesses {
                if !guesses.contains(&guess) {
                    guesses.push(guess);
                }
            }
            // The first stage goes on even without guesses, since the invariant `true` may be enough.
            if stage != Stage::FIRST && guesses.len() == earlier_guesses {
                continue;
            }

            match houdini::inductive_subset(self.code, &clauses, &guesses, &facts, self.tools) {
                Ok(inductive) => facts = inductive,
                Err(Obstacle::SolverTimedOut) => {
                    // This stage's guesses would slow down every later stage too.
                    guesses.truncate(earlier_guesses);
                    continue;
                }
                Err(obstacle) => return Err(obstacle),
            }
            if houdini::are_enough(self.code, &clauses, &facts, self.tools)? {
                let variants = self.find_variants(&facts);
                if variants.is_ok() {
                    return Ok(Solution { facts, variants });
                }
                solution = Some(Solution { facts: facts.clone(), variants });
            }
        }
        solution.ok_or(Obstacle::NoGuessFits)
    }

    /// Few of the `facts` that are still enough. The clauses are made again, so that they include those of the variants.
    fn minimised(&mut self, facts: &[Fact]) -> Result<Vec<Fact>, Obstacle> {
        let clauses = self.clauses()?;
        houdini::minimised(self.code, &clauses, facts, self.tools)
    }

    fn clauses(&mut self) -> Result<Clauses, Obstacle> {
        Clauses::of(self.code, self.triple, self.plan, &self.loops, self.tools.monitor)
    }

    /// Makes the `facts` the invariants of the plan.
    fn adopt(&mut self, facts: &[Fact]) {
        let invariants = clauses::invariants(self.code, facts, self.loops.len());
        self.plan.invariants = self.loops.iter().copied().zip(invariants).collect();
    }

    /// Adds a variant to the plan for each loop that needs one. A failure for one loop does not stop the others.
    fn find_variants(&mut self, facts: &[Fact]) -> Result<(), Obstacle> {
        self.adopt(facts);
        if self.plan.mode != Mode::Total {
            return Ok(());
        }
        let mut outcome = Ok(());
        for (id, the_loop) in self.code.loops(self.triple.program) {
            if the_loop.annotation.variant.is_some() || self.plan.variants.contains_key(&id) {
                continue;
            }
            match variants::of_loop(self.code, self.triple, self.plan, id, self.tools) {
                Ok(variant) => {
                    self.plan.variants.insert(id, variant);
                }
                Err(obstacle) => outcome = Err(obstacle),
            }
        }
        outcome
    }
}

/// The same facts, with `x = y` for `x ≤ y` and `y ≤ x`.
fn with_equations(code: &mut Code, facts: Vec<Fact>) -> Vec<Fact> {
    let mut kept: Vec<Fact> = Vec::new();
    for fact in facts {
        if let Expr::Binary(BinaryOp::LessOrEqual, a1, a2) = code.expr(fact.assertion) {
            let converse = Expr::Binary(BinaryOp::LessOrEqual, a2, a1);
            let is_converse = |other: &Fact| {
                other.loop_number == fact.loop_number && code.expr(other.assertion) == converse
            };
            if let Some(index) = kept.iter().position(is_converse) {
                kept[index].assertion = code.binary(a1, BinaryOp::Equal, a2);
                continue;
            }
        }
        kept.push(fact);
    }
    kept
}
