//! Testing a triple from one state: if the precondition is true there, does some run go wrong?

use std::collections::BTreeSet;

use whilst_core::{Bindings, OUTPUT, Program, Reason};

use super::answer::{Breach, Counterexample};
use crate::code::{Code, HoareTriple};
use crate::outline::Mode;
use crate::search::{Claim, Search};
use crate::{Behaviour, Ending, Tools};

/// The claim that a triple is valid.
pub(super) struct TripleClaim<'a> {
    pub(super) code: Code,
    pub(super) triple: HoareTriple,
    /// The program as it was written, which is what is run.
    programs: [&'a dyn Program; 1],
    pub(super) is_total: bool,
    /// The variables that an initial state gives a value.
    pub(super) names: BTreeSet<String>,
}

impl<'a> TripleClaim<'a> {
    pub(super) fn new(code: Code, triple: HoareTriple, program: &'a dyn Program, mode: Mode) -> Self {
        let mut names: BTreeSet<String> = code.globals().map(|x| code.name(x).to_owned()).collect();
        names.remove(OUTPUT);
        TripleClaim { code, triple, programs: [program], is_total: mode == Mode::Total, names }
    }

    /// A search for a state that refutes the claim.
    pub(super) fn search(&'a self, tools: &'a Tools<'a>) -> Search<'a, Self> {
        Search::new(self, &self.names, &self.programs, &self.code.settings, tools)
    }

    pub(super) fn precondition_holds(&self, state: &Bindings) -> bool {
        self.code.truth_in(state, self.triple.pre) == Some(true)
    }

    /// Whether getting stuck for this reason breaks the triple.
    fn forbids(&self, reason: Reason) -> bool {
        match reason {
            Reason::AssertionFailed => true,
            Reason::AssumptionFailed | Reason::EndOfInput | Reason::MalformedInput => false,
            _ => self.is_total,
        }
    }
}

impl Claim for TripleClaim<'_> {
    type Refutation = Counterexample;

    fn test(&self, state: &Bindings, run: &mut dyn FnMut(usize) -> Behaviour) -> Option<Counterexample> {
        if !self.precondition_holds(state) {
            return None;
        }
        let behaviour = run(0);
        let diverges = behaviour.endings.contains(&Ending::Diverges);
        let counterexample = |last, breach| Some(Counterexample { initial: state.clone(), last, breach });

        for ending in behaviour.endings {
            if let Ending::Terminates(_, last) = ending
                && self.code.truth_in(&last, self.triple.post) == Some(false)
            {
                return counterexample(last, Breach::Postcondition);
            }
        }
        for (stuck, last) in behaviour.faults {
            if self.forbids(stuck.reason) {
                return counterexample(last, Breach::Stuck(stuck));
            }
        }
        if self.is_total && diverges {
            return counterexample(Bindings::new(), Breach::Diverges(behaviour.trap));
        }
        None
    }
}
