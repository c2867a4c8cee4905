//! The methods that work on the intermediate language, in one form: each gives an answer, or notes why it has none.

use whilst_imp::Expression;

use super::answer::{Equivalence, Proof};
use super::claim::EquivalenceClaim;
use super::endless_loops::without_endless_loops;
use super::hypothesis::{Assumptions, guarded};
use super::mismatch::Comparison;
use super::{congruence, self_composition, unrolling};
use crate::bisimulation::{self, Observed};
use crate::code::{Code, StmtId, Var};
use crate::search::Search;
use crate::{Attempt, Tools, divergence};

/// Two programs in one arena, and the sense in which they are compared.
#[derive(Clone)]
pub(super) struct Methods<'a> {
    code: Code,
    programs: [StmtId; 2],
    comparison: Comparison,
    tools: &'a Tools<'a>,
}

impl<'a> Methods<'a> {
    /// None if proofs do not cover the dialect.
    pub(super) fn new(claim: &EquivalenceClaim<'_>, tools: &'a Tools<'a>) -> Option<Self> {
        let mut code = Code::new(*claim.pair.settings());
        let programs = claim.pair.lower(&mut code)?;
        let truth = code.truth();
        let given = match claim.hypothesis {
            Some(hypothesis) => hypothesis.add_to(&mut code)?,
            None => Assumptions { initially: truth, always: truth },
        };
        let comparison = Comparison {
            given,
            outputs: output_variables(&code, claim),
            observed: claim.observed(),
            known: code.tags_are_valid(),
        };
        Some(Methods { code, programs, comparison, tools })
    }

    pub(super) fn bisimulation(&mut self, attempts: &mut Vec<Attempt>) -> Option<Equivalence> {
        let Comparison { outputs, observed, given, .. } = &self.comparison;
        let programs = self.programs.map(|program| guarded(&mut self.code, program, given.always));
        match bisimulation::prove(&mut self.code, programs, outputs, *observed, self.tools.monitor) {
            Ok(()) => return Some(Equivalence::Equivalent(Proof::Bisimulation)),
            Err(obstacle) => attempts.push(Attempt::Bisimulation(obstacle)),
        }
        None
    }

    pub(super) fn congruence(&mut self, attempts: &mut Vec<Attempt>) -> Option<Equivalence> {
        let both_have_loops = self.programs.iter().all(|&program| self.code.has_loop(program));
        if !both_have_loops {
            return None;
        }
        match congruence::prove(&mut self.code, self.programs, &self.comparison, self.tools) {
            Ok(()) => return Some(Equivalence::Equivalent(Proof::Congruence)),
            Err(obstacle) => attempts.push(Attempt::Congruence(obstacle)),
        }
        None
    }

    /// Looks among the runs that the `search` could not finish for one that provably never ends.
    pub(super) fn divergence(&self, search: &Search<'_, EquivalenceClaim<'_>>) -> Option<Equivalence> {
        let difference = search.by_divergence(|side, state| {
            divergence::recurrent_set(&self.code, self.programs[side], state, self.tools)
        });
        difference.map(Equivalence::Different)
    }

    /// Without a `search` to try the solver's states, it can only prove.
    pub(super) fn unrolling(
        &mut self,
        search: Option<&mut Search<'_, EquivalenceClaim<'_>>>,
        attempts: &mut Vec<Attempt>,
    ) -> Option<Equivalence> {
        let mut programs = self.programs;
        if self.comparison.observed == Observed::TerminatingRuns {
            programs = programs.map(|program| without_endless_loops(&mut self.code, program, self.tools));
        }
        match unrolling::decide(&mut self.code, programs, &self.comparison, search, self.tools) {
            // Taking a loop out is a part of the proof, and the solver may have done that.
            Ok(Equivalence::Equivalent(_)) if programs != self.programs => {
                Some(Equivalence::Equivalent(Proof::Smt))
            }
            Ok(answer) => Some(answer),
            Err(attempt) => {
                attempts.push(attempt);
                None
            }
        }
    }

    pub(super) fn self_composition(&self, attempts: &mut Vec<Attempt>) -> Option<Equivalence> {
        let neither_has_loops = self.programs.iter().all(|&program| self.code.loops(program).is_empty());
        if neither_has_loops {
            return None;
        }
        match self_composition::prove(&self.code, self.programs, &self.comparison, self.tools) {
            Ok(()) => return Some(Equivalence::Equivalent(Proof::Smt)),
            Err(attempt) => attempts.push(attempt),
        }
        None
    }
}

/// The variables on which the programs must agree. In expression WHILE the result is one, and each brings its tag.
fn output_variables(code: &Code, claim: &EquivalenceClaim<'_>) -> Vec<Var> {
    let mut outputs: Vec<Var> = code.globals().filter(|&x| claim.is_output(code.name(x))).collect();
    for tagged in &code.tagged {
        if outputs.contains(&tagged.value) || code.name(tagged.value) == Expression::RESULT {
            outputs.extend([tagged.value, tagged.tag]);
        }
    }
    outputs
}
