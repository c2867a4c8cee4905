//! Finding a run that breaks a triple.

use std::collections::BTreeSet;

use whilst_core::{Bindings, INPUT, Int, OUTPUT, Program, Reason};

use super::answer::{Breach, Counterexample, Validity};
use super::suspects::{self, Suspect, Suspects};
use crate::code::Code;
use crate::concrete::{Evaluator, Sampler};
use crate::lower::Claimed;
use crate::replay::Patience;
use crate::search::{Claim, Search};
use crate::smt::{Model, Reading, Term};
use crate::symbolic::{self, Executor};
use crate::{Attempt, Behaviour, Condition, Ending, Obstacle, Tools, divergence};

/// How many states are made to fit the precondition's equations, which few others do.
const FITTED_STATES: i64 = 48;

/// The iterations that one round of runs from large states may take.
const MOST_EFFORT: u64 = 4_000_000;

/// The iterations that any such run is allowed. It counts for as many, since setting it up takes time too.
const LEAST_FUEL: u64 = 2_000;

/// A loop that counts up to an input may follow another that does, or count in halves.
const ITERATIONS_PER_UNIT: u64 = 4;

/// The claim that a triple is valid.
pub(super) struct Correctness {
    pub(super) code: Code,
    pub(super) claimed: Claimed,
    pub(super) is_total: bool,
}

impl Correctness {
    /// What an initial state gives a value.
    pub(super) fn names(&self) -> BTreeSet<String> {
        self.code.globals().map(|(_, name)| name.clone()).filter(|name| name != OUTPUT).collect()
    }

    fn is_fault(&self, reason: Reason) -> bool {
        let is_excused =
            matches!(reason, Reason::AssumptionFailed | Reason::EndOfInput | Reason::MalformedInput);
        reason == Reason::AssertionFailed || (self.is_total && !is_excused)
    }
}

impl Claim for Correctness {
    type Refutation = Counterexample;

    fn test(&self, state: &Bindings, observe: &mut dyn FnMut(usize) -> Behaviour) -> Option<Counterexample> {
        if self.code.truth_in(state, self.claimed.pre) != Some(true) {
            return None;
        }
        let Behaviour { endings, faults, trap, .. } = observe(0);
        let diverges = self.is_total && endings.contains(&Ending::Diverges);
        let wrong_ends = endings.into_iter().filter_map(|ending| match ending {
            Ending::Terminates(_, last) if self.code.truth_in(&last, self.claimed.post) == Some(false) => {
                Some((last, Breach::Postcondition))
            }
            _ => None,
        });
        let faults = faults
            .into_iter()
            .filter(|(stuck, _)| self.is_fault(stuck.reason))
            .map(|(stuck, last)| (last, Breach::Stuck(stuck)));
        let (last, breach) = wrong_ends
            .chain(faults)
            .chain(diverges.then(|| (Bindings::new(), Breach::Diverges(trap))))
            .next()?;
        Some(Counterexample { initial: state.clone(), last, breach })
    }
}

/// What came of running from some large states.
#[derive(Default)]
struct Round {
    runs: u64,
    unfinished: Vec<Suspect>,
}

pub(super) struct Refuter<'a> {
    claim: &'a Correctness,
    search: Search<'a, Correctness>,
    /// What has found nothing.
    pub(super) attempts: Vec<Attempt>,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(
        claim: &'a Correctness,
        names: &'a BTreeSet<String>,
        programs: &'a [&'a dyn Program],
        tools: &'a Tools<'a>,
    ) -> Self {
        Refuter {
            claim,
            search: Search::new(claim, names, programs, &claim.code.settings, tools),
            attempts: Vec::new(),
        }
    }

    /// Tries small states, unless that has been done.
    pub(super) fn small_states(&mut self) -> Option<Counterexample> {
        if !self.attempts.is_empty() {
            return None;
        }
        let (code, pre) = (&self.claim.code, self.claim.claimed.pre);
        let variables =
            Vec::from_iter(code.globals().map(|(x, _)| x).filter(|x| !code.variables[x.0].is_hidden()));
        let (mut sampler, mut evaluator, conjuncts) =
            (Sampler::new(code, [pre]), Evaluator::new(code), code.conjuncts(pre));
        let fitted = (0..FITTED_STATES)
            .map(|number| sampler.state(code, &variables, &conjuncts, 1 + number / 4, &mut evaluator));
        let fitted = fitted
            .map(|state| code.store(&state, variables.iter().copied()))
            .filter(|_| !self.search.names.contains(INPUT));
        self.search.suggested = fitted.collect();
        self.search.small_states().map_err(|attempt| self.attempts.push(attempt)).ok()
    }

    /// Tries the states in which some of the `conditions` fail, and then large ones.
    pub(super) fn suspect_states(&mut self, conditions: &[Condition]) -> Option<Counterexample> {
        let (code, claimed) = (&self.claim.code, self.claim.claimed);
        let mut maker = Suspects::new(code, claimed, self.search.names.contains(INPUT));
        let shown = maker.shown_by(conditions);
        let large = suspects::sizes(code, claimed).into_iter().flat_map(|size| maker.of_size(size));
        let mut seen: BTreeSet<Suspect> = BTreeSet::new();
        let suspects = shown.into_iter().chain(large).filter(|suspect| seen.insert(suspect.clone()));

        // Only the runs that take longer than a simple loop would are given the time for nested ones.
        let mut first = Round::default();
        let found =
            self.run_from(suspects, |size| size.saturating_mul(ITERATIONS_PER_UNIT), &mut first).or_else(
                || self.run_from(first.unfinished, |size| size.saturating_mul(size), &mut Round::default()),
            );
        if found.is_none() {
            self.attempts.push(Attempt::LargeStates(first.runs));
        }
        found
    }

    /// `iterations` tells how long a run from a state of some size may take.
    fn run_from(
        &mut self,
        suspects: impl IntoIterator<Item = Suspect>,
        iterations: fn(u64) -> u64,
        round: &mut Round,
    ) -> Option<Counterexample> {
        self.search.effort = 0;
        for suspect in suspects {
            if self.search.effort > MOST_EFFORT || self.search.tools.monitor.check().is_err() {
                break;
            }
            self.search.effort += suspect.state.len() as u64;
            if self.claim.code.truth_in(&suspect.state, self.claim.claimed.pre) != Some(true) {
                continue;
            }
            round.runs += 1;
            self.search.effort += LEAST_FUEL;
            let fuel = iterations(suspect.size.unsigned_abs()).min(MOST_EFFORT) + LEAST_FUEL;
            let spent = self.search.effort;
            let model = Model { state: suspect.state.clone(), chosen: vec![Int::from(suspect.size)] };
            if let Some(run) = self.search.try_model(model, Patience::Exactly(fuel)) {
                return Some(run);
            }
            if self.search.effort - spent >= fuel {
                round.unfinished.push(suspect);
            }
        }
        None
    }

    /// Unrolls the loops, and looks for one that never ends. A proof by unrolling counts if `may_prove`.
    pub(super) fn with_solver(&mut self, code: &mut Code, may_prove: bool) -> Option<Validity> {
        let (claim, tools) = (self.claim, self.search.tools);
        let trap =
            |_: usize, state: &Bindings| divergence::trap(&claim.code, claim.claimed.program, state, tools);
        if let Some(run) = claim.is_total.then(|| self.search.endless(trap)).flatten() {
            return Some(Validity::Invalid(run));
        }
        let answer = symbolic::deepen(code, tools.monitor, |executor| self.within_bound(executor, may_prove));
        answer.map_err(|attempt| self.attempts.push(attempt)).ok()
    }

    /// Asks the solver for a run within the executor's bound that breaks the triple. If there is none,
    /// and no run passes the bound, that is a proof.
    fn within_bound(
        &mut self,
        executor: &mut Executor<'_>,
        may_prove: bool,
    ) -> Result<Option<Validity>, Obstacle> {
        let (Claimed { pre, program, post }, mut initial) = (self.claim.claimed, executor.initial());
        initial.is_set.fill(Term::TRUE);
        executor.observes_stuck = self.claim.is_total;
        let executions = executor.run(program, &initial)?;

        let (code, formulas) = (&*executor.code, &mut executor.formulas);
        let (mut refutes, mut unproved) = (Term::FALSE, Term::FALSE);
        for last in &executions {
            let mut reading = Reading::new(code, formulas, &last.values);
            let (holds, is_false) = (reading.holds(post), reading.is_false(post));
            let fault =
                if self.claim.is_total { formulas.but_not(last.stuck, last.excused) } else { last.failed };
            let (wrong, harmless) = (formulas.but_not(is_false, last.stuck), formulas.or(holds, last.stuck));
            let (broken, doubtful) = (formulas.or(wrong, fault), formulas.not(harmless));
            let broken = formulas.but_not(broken, last.cut_off);
            refutes = formulas.or(refutes, broken);
            unproved = formulas.any([unproved, doubtful, fault, last.cut_off]);
        }
        let admitted = Reading::new(code, formulas, &initial.values).holds(pre);
        let [refutes, unproved] = [refutes, unproved].map(|goal| formulas.and(admitted, goal));

        let (names, tools) = (self.search.names, self.search.tools);
        let depth = executor.bound as usize + 1;
        if let Some(model) = formulas.solve_unfolding(refutes, depth, code, names, tools)? {
            let run = self.search.try_model(model, Patience::Long).ok_or(Obstacle::Unconfirmed)?;
            return Ok(Some(Validity::Invalid(run)));
        }
        Ok((may_prove && formulas.solve_unfolding(unproved, depth, code, names, tools)?.is_none())
            .then_some(Validity::Valid))
    }
}
