//! Finding the invariants and variants that were not written.
//!
//! The program is run to see which `guesses` might be invariants, and the solver tells which of those are, as in Flanagan
//! and Leino's Houdini. Cheap guesses come first, and the `horn` solver last. Then all but a few are dropped.

mod clauses;
mod equations;
mod guesses;
mod horn;
mod polynomial;
mod runs;
mod site;
mod variants;

use whilst_core::BinaryOp::{Equal, LessOrEqual};

use crate::code::{Code, Expr, ExprId, Loop, StmtId};
use crate::lower::Claimed;
use crate::outline::{Frames, Mode, Outline, Plan};
use crate::{Attempt, Obstacle, Status, Tools, conditions};
use clauses::{Clauses, Fact};
use guesses::Guesser;
pub(crate) use variants::{show_total, show_total_of};

/// Gives the `plan` what the loops lack. It fails if that is not enough for a proof, but may then have some of it.
pub(crate) fn complete(
    code: &mut Code,
    claimed: Claimed,
    plan: &mut Plan,
    tools: &Tools<'_>,
) -> Result<(), Attempt> {
    let all = code.loops(claimed.program);
    let loops: Vec<(StmtId, Loop)> =
        all.iter().copied().filter(|(_, own)| own.annotation.invariant.is_none()).collect();
    let mut finder = Finder { code, claimed, loops: loops.iter().map(|&(id, _)| id).collect(), tools };
    let (facts, variants) = finder.facts(plan).map_err(Attempt::Invariants)?;
    let facts =
        finder.clauses(plan).and_then(|clauses| clauses.fewest(finder.code, &facts, tools)).unwrap_or(facts);
    let facts = with_equations(finder.code, facts);
    finder.adopt(&facts, plan);
    variants.map_err(Attempt::Variants)
}

/// The same facts, with `x = y` for `x ≤ y` and `y ≤ x`.
fn with_equations(code: &mut Code, facts: Vec<Fact>) -> Vec<Fact> {
    let mut kept: Vec<Fact> = Vec::new();
    for (number, p) in facts {
        let merged = kept.iter().position(|&(own, q)| {
            own == number
                && matches!((code.expr(p), code.expr(q)),
                    (Expr::Binary(LessOrEqual, a1, a2), Expr::Binary(LessOrEqual, b1, b2)) if (a1, a2) == (b2, b1))
        });
        match (merged, code.expr(p)) {
            (Some(index), Expr::Binary(_, a1, a2)) => kept[index].1 = code.binary(a1, Equal, a2),
            _ => kept.push((number, p)),
        }
    }
    kept
}

/// Completes the `plan`, and checks that it is a proof.
pub(crate) fn prove(
    code: &mut Code,
    claimed: Claimed,
    plan: &mut Plan,
    tools: &Tools<'_>,
) -> Result<(), Attempt> {
    complete(code, claimed, plan, tools)?;
    let outline = Outline::of(code, claimed, plan, tools.monitor).map_err(Attempt::Outline)?;
    let frames = Frames::of(code, claimed, plan, tools.monitor).map_err(Attempt::Outline)?;
    let checked = conditions::check(code, &outline.obligations, &frames, tools);
    checked
        .iter()
        .all(|condition| condition.status == Status::Holds)
        .then_some(())
        .ok_or(Attempt::Invariants(Obstacle::NoGuessFits))
}

struct Finder<'a> {
    code: &'a mut Code,
    claimed: Claimed,
    /// Those without an invariant.
    loops: Vec<StmtId>,
    tools: &'a Tools<'a>,
}

impl Finder<'_> {
    /// Invariants that are enough, the most natural first, and whether the plan now has all its variants.
    fn facts(&mut self, plan: &mut Plan) -> Result<(Vec<Fact>, Result<(), Obstacle>), Obstacle> {
        if self.loops.is_empty() {
            return Ok((Vec::new(), self.variants(&[], plan)));
        }
        let clauses = self.clauses(plan)?;
        let guesser =
            Guesser::new(self.code, self.claimed, &self.loops, &clauses, plan.has_frames, self.tools.monitor);
        let (mut guesses, mut facts): (Vec<Fact>, Vec<Fact>) = Default::default();
        let mut best = Err(Obstacle::NoGuessFits);
        for stage in 0..=Guesser::STAGES {
            let more = match stage {
                Guesser::STAGES if best.is_ok() => break,
                Guesser::STAGES => horn::guesses(self.code, &clauses, &facts, self.tools)?,
                _ => guesser.guesses(self.code, stage, &facts),
            };
            let count = guesses.len();
            for guess in more {
                if !guesses.contains(&guess) {
                    guesses.push(guess);
                }
            }
            if stage > 0 && guesses.len() == count {
                continue;
            }
            let found = clauses.inductive(self.code, &guesses, &facts, self.tools);
            facts = match found {
                Err(Obstacle::SolverTimedOut) => {
                    guesses.truncate(count);
                    continue;
                }
                found => found?,
            };
            if clauses.are_met(self.code, &facts, self.tools)? {
                best = Ok((facts.clone(), self.variants(&facts, plan)));
                if let Ok((_, Ok(()))) = best {
                    break;
                }
            }
        }
        best
    }

    fn clauses(&mut self, plan: &Plan) -> Result<Clauses, Obstacle> {
        Clauses::of(self.code, self.claimed, plan, &self.loops, self.tools.monitor)
    }

    fn adopt(&mut self, facts: &[Fact], plan: &mut Plan) {
        let invariants: Vec<ExprId> = clauses::invariants(self.code, facts, self.loops.len());
        plan.invariants = self.loops.iter().copied().zip(invariants).collect();
    }

    fn variants(&mut self, facts: &[Fact], plan: &mut Plan) -> Result<(), Obstacle> {
        let mut outcome = Ok(());
        self.adopt(facts, plan);
        for (id, own) in self.code.loops(self.claimed.program) {
            if plan.mode == Mode::Total
                && own.annotation.variant.is_none()
                && !plan.variants.contains_key(&id)
            {
                match variants::of_loop(self.code, self.claimed, plan, id, self.tools) {
                    Ok(variant) => plan.variants.extend([(id, variant)]),
                    Err(obstacle) => outcome = Err(obstacle),
                }
            }
        }
        outcome
    }
}
