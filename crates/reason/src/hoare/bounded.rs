//! Bounded model checking of a triple: the formulas that say from which initial states it goes wrong.
//!
//! For `{0 < x} y := x - 1 {0 < y}`, symbolic execution leaves `x₀ - 1` in `y`. So the triple is broken where
//! `0 < x₀ ∧ ¬(0 < x₀ - 1)`, and the solver finds `x₀ = 1`.

use crate::Obstacle;
use crate::code::HoareTriple;
use crate::smt::{Encoder, Term};
use crate::symbolic::Executor;

/// Conditions on the initial state. Each implies the precondition.
pub(super) struct Violations {
    /// A run within the executor's bound breaks the triple.
    pub(super) certain: Term,
    /// A run breaks it, or passes the bound, or ends where the postcondition has no value. If this never holds, the
    /// triple is valid.
    pub(super) possible: Term,
}

impl Violations {
    /// The executor must observe getting stuck just if the question is total correctness.
    pub(super) fn of(executor: &mut Executor<'_>, triple: HoareTriple) -> Result<Violations, Obstacle> {
        let mut initial = executor.initial_state();
        // A triple is about the states that give every variable a value.
        initial.is_set.fill(Term::TRUE);
        let executions = executor.run(triple.program, &initial)?;

        let formulas = &mut executor.formulas;
        let mut certain = Term::FALSE;
        let mut possible = Term::FALSE;
        for last in &executions {
            let mut encoder = Encoder::new(executor.code, formulas, &last.values);
            let post_holds = encoder.holds(triple.post);
            let post_is_false = encoder.is_false(triple.post);

            let is_wrongly_stuck = if executor.observes_stuck {
                formulas.and_not(last.stuck, last.excused)
            } else {
                last.failed
            };
            let ends_wrong = formulas.and_not(post_is_false, last.stuck);
            let ends_right_or_not_at_all = formulas.or(post_holds, last.stuck);
            let goes_wrong = formulas.or(ends_wrong, is_wrongly_stuck);
            let may_end_wrong = formulas.not(ends_right_or_not_at_all);

            let goes_wrong_within_bound = formulas.and_not(goes_wrong, last.cut_off);
            certain = formulas.or(certain, goes_wrong_within_bound);
            possible = formulas.disjunction([possible, may_end_wrong, is_wrongly_stuck, last.cut_off]);
        }

        let pre_holds = Encoder::new(executor.code, formulas, &initial.values).holds(triple.pre);
        Ok(Violations {
            certain: formulas.and(pre_holds, certain),
            possible: formulas.and(pre_holds, possible),
        })
    }
}
