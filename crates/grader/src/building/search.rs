//! Searching for the fewest repairs with which a submission works.
//!
//! One that changes the failure may uncover the need for another.

use std::collections::{BTreeSet, VecDeque};

use super::trial::{Failure, Preparation, Trial};
use crate::GradeError;
use crate::machine::{Need, Repair};

/// How many sets of repairs are tried. Each costs a build.
const MOST_TRIALS: usize = 20;

/// Some repairs that are still to be tried together.
struct Proposal {
    repairs: Vec<Repair>,
    /// False once a library or a compiler has been missed. Whatever else runs then is not the work, and its mark
    /// would hide the lack.
    may_pick: bool,
}

/// What the failures so far have shown.
#[derive(Default)]
struct Search {
    pending: VecDeque<Proposal>,
    symptoms: BTreeSet<String>,
    /// What the machine lacks, by the failure that took most repairs to reach.
    needs: Vec<Need>,
    repairs_before_needs: usize,
    /// The repairs under which to grade if none works: those that get furthest without a guess.
    fallback: Vec<Repair>,
    fallback_starts: bool,
}

impl Preparation<'_> {
    /// Gives the trial to grade, whose build is the one in the folder; or what the machine lacks.
    pub(crate) fn search(&self, instructions: &[Repair]) -> Result<Result<Trial, Vec<Need>>, GradeError> {
        let mut search = Search { fallback: instructions.to_vec(), ..Search::default() };
        search.pending.push_back(Proposal { repairs: instructions.to_vec(), may_pick: true });
        let mut last: Option<Trial> = None;
        for _ in 0..MOST_TRIALS {
            let Some(proposal) = search.pending.pop_front() else { break };
            let mut trial = self.trial(proposal.repairs.clone())?;
            let Some(failure) = trial.failure.take() else { return Ok(Ok(trial)) };
            if search.symptoms.insert(failure.symptom.clone()) {
                search.note_needs(&proposal, &failure);
                search.note_progress(&trial);
                search.propose_remedies(&proposal, failure);
            }
            last = Some(trial);
        }
        if !search.needs.is_empty() {
            return Ok(Err(search.needs));
        }
        match last {
            Some(last) if last.repairs == search.fallback => Ok(Ok(last)),
            _ => self.trial(search.fallback).map(Ok),
        }
    }
}

impl Search {
    fn note_needs(&mut self, tried: &Proposal, failure: &Failure) {
        let is_further = self.needs.is_empty() || tried.repairs.len() > self.repairs_before_needs;
        if is_further && !failure.needs.is_empty() {
            self.needs = failure.needs.clone();
            self.repairs_before_needs = tried.repairs.len();
        }
    }

    fn note_progress(&mut self, trial: &Trial) {
        let starts = trial.built.command.is_some();
        if !trial.repairs.iter().any(Repair::is_guess) && (starts || !self.fallback_starts) {
            self.fallback = trial.repairs.clone();
            self.fallback_starts = starts;
        }
    }

    fn propose_remedies(&mut self, tried: &Proposal, failure: Failure) {
        for remedy in failure.remedies {
            let leaves_a_lack = failure.lacks_a_part && !matches!(remedy, Repair::Substitute { .. });
            let may_pick = tried.may_pick && !leaves_a_lack;
            if remedy.may_follow(&tried.repairs) && (may_pick || !remedy.is_pick()) {
                let repairs = [tried.repairs.as_slice(), &[remedy]].concat();
                self.pending.push_back(Proposal { repairs, may_pick });
            }
        }
    }
}
