//! Finding a run that breaks a triple.

use whilst_core::{Bindings, Program};

use super::answer::{Counterexample, Validity};
use super::assertion::{Reading, value_in};
use crate::code::{Code, ExprId, StmtId};
use crate::replay::Patience;
use crate::search::{Claim, Search};
use crate::smt::Term;
use crate::symbolic::Executor;
use crate::{Behaviour, Ending, Obstacle};

/// The claim that a triple is valid.
pub(super) struct Correctness<'a> {
    pub(super) program: &'a dyn Program,
    pub(super) code: Code,
    pub(super) pre: ExprId,
    pub(super) post: ExprId,
}

impl Claim for Correctness<'_> {
    type Refutation = Counterexample;

    fn test(
        &self,
        state: &Bindings,
        observe: &mut dyn FnMut(&dyn Program) -> Behaviour,
    ) -> Option<Counterexample> {
        if value_in(state, self.pre, &self.code) != Some(true) {
            return None;
        }
        observe(self.program).endings.into_iter().find_map(|ending| match ending {
            Ending::Terminates(_, last) if value_in(&last, self.post, &self.code) == Some(false) => {
                Some(Counterexample { initial: state.clone(), last })
            }
            _ => None,
        })
    }
}

/// Asks the solver for a run within the executor's bound that breaks the triple. If there is none,
/// and no run passes the bound, that is a proof; it counts if `may_prove`.
pub(super) fn within_bound(
    executor: &mut Executor<'_>,
    (pre, program, post): (ExprId, StmtId, ExprId),
    may_prove: bool,
    search: &mut Search<'_, Correctness<'_>>,
) -> Result<Option<Validity>, Obstacle> {
    let mut initial = executor.initial();
    initial.is_set.fill(Term::TRUE);
    let executions = executor.run(program, &initial)?;

    let (code, formulas) = (&*executor.code, &mut executor.formulas);
    let (mut refutes, mut unproved) = (Term::FALSE, Term::FALSE);
    for last in &executions {
        let mut reading = Reading::new(code, formulas, &last.values);
        let (holds, is_false) = (reading.holds(post), reading.is_false(post));
        let no_result = formulas.or(last.stuck, last.cut_off);
        let (wrong, harmless) = (formulas.but_not(is_false, no_result), formulas.or(holds, last.stuck));
        let doubtful = formulas.not(harmless);
        refutes = formulas.or(refutes, wrong);
        unproved = formulas.any([unproved, doubtful, last.cut_off]);
    }
    let admitted = Reading::new(code, formulas, &initial.values).holds(pre);
    let [refutes, unproved] = [refutes, unproved].map(|goal| formulas.and(admitted, goal));

    let (names, tools) = (search.names, search.tools);
    if let Some(state) = formulas.solve(refutes, code, names, tools)? {
        return Ok(Some(Validity::Invalid(
            search.try_state(state, Patience::Long).ok_or(Obstacle::Unconfirmed)?,
        )));
    }
    Ok((may_prove && formulas.solve(unproved, code, names, tools)?.is_none()).then_some(Validity::Valid))
}
