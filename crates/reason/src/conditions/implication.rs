//! Whether one assertion follows from another, and a state that shows it if it does not.
//!
//! For `0 ≤ x → 0 < x`, random small states find `x = 0` without a solver. If they find nothing, the solver is asked.
//! A state that it suggests counts only once the assertions have been evaluated there, since it may be wrong about
//! recursive functions.

use std::collections::BTreeSet;

use super::witnesses::follows_by_guessing;
use crate::code::{Code, Expr, ExprId, Polarity, Var};
use crate::concrete::{Evaluator, Sampler, Valuation};
use crate::smt::{Encoder, Formulas};
use crate::{Obstacle, Tools};

/// How large the numbers are in each round of random states. Small ones come first, since the state is shown.
const MAGNITUDES: [i64; 6] = [0, 1, 2, 4, 8, 30];
const STATES_PER_ROUND: usize = 60;

/// The work that evaluating the assertions in all those states may take.
const MOST_WORK: usize = 1_000_000;

/// How far recursive functions are unfolded, in turn, while the solver suggests states that show nothing.
const UNFOLDING_DEPTHS: [usize; 3] = [1, 3, 24];

/// A state in which the premise of an implication holds, and its conclusion does not.
pub(crate) struct Countermodel {
    pub(crate) state: Valuation,
    /// Whether the conclusion has no value there, rather than the value false.
    pub(crate) divides_by_zero: bool,
}

/// Whether `needed` is proved to hold wherever `given` does.
pub(crate) fn follows(code: &mut Code, given: ExprId, needed: ExprId, tools: &Tools<'_>) -> bool {
    matches!(countermodel(code, given, needed, tools), Ok(None))
}

/// A state in which `given` holds and `needed` does not, or None if it is proved that there is none.
pub(crate) fn countermodel(
    code: &mut Code,
    given: ExprId,
    needed: ExprId,
    tools: &Tools<'_>,
) -> Result<Option<Countermodel>, Obstacle> {
    let premises = code.conjuncts(given);
    if code.conjuncts(needed).iter().all(|conjunct| premises.contains(conjunct)) {
        return Ok(None);
    }

    let given = code.skolemized(given, Polarity::Assumption);
    let needed = code.skolemized(needed, Polarity::Goal);
    let variables = code.free_variables([given, needed]).into_iter().collect();
    let mut search =
        CountermodelSearch { code, given, needed, variables, evaluator: Evaluator::new(code), tools };
    if let Some(found) = search.among_random_states(&premises)? {
        return Ok(Some(found));
    }
    // The guesses are kept out of the arena, since its size tells on all later work.
    if has_quantifier(search.code, [given, needed])
        && follows_by_guessing(&mut search.code.clone(), given, needed, tools)
    {
        return Ok(None);
    }
    search.with_solver()
}

fn has_quantifier(code: &Code, assertions: [ExprId; 2]) -> bool {
    code.subexpressions(assertions).into_iter().any(|e| matches!(code.expr(e), Expr::Quantified(..)))
}

struct CountermodelSearch<'a> {
    code: &'a Code,
    given: ExprId,
    needed: ExprId,
    variables: Vec<Var>,
    evaluator: Evaluator<'a>,
    tools: &'a Tools<'a>,
}

impl CountermodelSearch<'_> {
    /// None here proves nothing. The states are made to satisfy the equations among the `premises`.
    fn among_random_states(&mut self, premises: &[ExprId]) -> Result<Option<Countermodel>, Obstacle> {
        let mut sampler = Sampler::new(self.code, [self.given, self.needed]);
        for magnitude in MAGNITUDES {
            // There is only one state of zeros.
            let states = if magnitude == 0 { 1 } else { STATES_PER_ROUND };
            for _ in 0..states {
                self.tools.monitor.check().map_err(Obstacle::Stopped)?;
                if self.evaluator.work > MOST_WORK {
                    return Ok(None);
                }
                let state = sampler.state(&self.variables, premises, magnitude, &mut self.evaluator);
                if let Some(found) = self.confirm(state) {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// None here proves the implication.
    fn with_solver(&mut self) -> Result<Option<Countermodel>, Obstacle> {
        let code = self.code;
        let mut formulas = Formulas::new(code.settings);
        let values = formulas.initial_values(code);
        let mut encoder = Encoder::new(code, &mut formulas, &values);
        let given = encoder.holds(self.given);
        let needed = encoder.holds(self.needed);
        let violated = formulas.and_not(given, needed);

        let names: BTreeSet<String> = self.variables.iter().map(|&x| code.store_key(x)).collect();
        for depth in UNFOLDING_DEPTHS {
            let Some(model) = formulas.solve_unfolding(violated, depth, code, &names, self.tools)? else {
                return Ok(None);
            };
            if let Some(found) = self.confirm(code.valuation(&model.state)) {
                return Ok(Some(found));
            }
            if !formulas.has_calls(violated, code) {
                break;
            }
        }
        Err(Obstacle::Unconfirmed)
    }

    /// The `state` as a countermodel, if evaluation shows that it is one.
    fn confirm(&mut self, mut state: Valuation) -> Option<Countermodel> {
        if self.evaluator.truth(self.given, &mut state) != Some(true) {
            return None;
        }
        match self.evaluator.truth(self.needed, &mut state) {
            Some(true) => None,
            Some(false) => Some(Countermodel { state, divides_by_zero: false }),
            None if self.evaluator.gave_up => None,
            None => Some(Countermodel { state, divides_by_zero: true }),
        }
    }
}
