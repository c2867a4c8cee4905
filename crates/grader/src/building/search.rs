//! Searching for the fewest repairs with which a submission works.
//!
//! The search is breadth first. Each failure suggests some repairs, and each of those is tried on top of the ones
//! that led to it. So a repair that only changes the failure can uncover the need for another.

use std::collections::{BTreeSet, VecDeque};
use std::path::Path;

use super::build::Builder;
use super::failure::{Failure, Symptom};
use super::trial::Trial;
use crate::GradeError;
use crate::machine::Repair;
use crate::need::Need;

/// How many sets of repairs are tried. Each costs a build.
const MOST_TRIALS: usize = 20;

pub(super) enum Found {
    /// The trial to grade, whose build is the one in the folder. It need not work.
    Trial(Box<Trial>),
    /// Nothing works, and the machine lacks these things.
    Needs(Vec<Need>),
    /// Nothing can work, for this error in a file that the assignment supplies.
    SuppliedError(String),
}

/// Some repairs that are still to be tried together.
struct Proposal {
    repairs: Vec<Repair>,
    /// False once a library or a compiler has been missed. Any other file that runs then is not the work, and its
    /// mark would hide the lack.
    may_pick: bool,
}

/// What the failures so far have shown.
#[derive(Default)]
struct Search {
    pending: VecDeque<Proposal>,
    seen: BTreeSet<Symptom>,
    /// What the machine lacks, by the failure that took most repairs to reach.
    needs: Vec<Need>,
    repairs_before_needs: usize,
    /// The repairs under which to grade if none works: those that get furthest without a guess.
    fallback: Vec<Repair>,
    fallback_starts: bool,
}

/// Builds in `work` until something works, starting with only the instructor's `instructions`.
pub(super) fn search(
    builder: &Builder<'_>,
    work: &Path,
    instructions: &[Repair],
) -> Result<Found, GradeError> {
    let mut search = Search { fallback: instructions.to_vec(), ..Search::default() };
    search.pending.push_back(Proposal { repairs: instructions.to_vec(), may_pick: true });

    let mut last: Option<Trial> = None;
    for _ in 0..MOST_TRIALS {
        let Some(proposal) = search.pending.pop_front() else { break };
        let trial = Trial::run(builder, work, proposal.repairs.clone())?;
        let Some(failure) = &trial.failure else { return Ok(Found::Trial(Box::new(trial))) };
        if let Some(reason) = &failure.supplied_error {
            return Ok(Found::SuppliedError(reason.clone()));
        }

        let is_new = search.seen.insert(failure.symptom.clone());
        if is_new {
            search.note_needs(&proposal, failure);
            search.note_progress(&trial);
            search.propose_remedies(&proposal, failure);
        }
        last = Some(trial);
    }

    if !search.needs.is_empty() {
        return Ok(Found::Needs(search.needs));
    }
    let fallback = match last {
        Some(last) if last.repairs == search.fallback => last,
        _ => Trial::run(builder, work, search.fallback)?,
    };
    Ok(Found::Trial(Box::new(fallback)))
}

impl Search {
    fn note_needs(&mut self, tried: &Proposal, failure: &Failure) {
        let is_further = self.needs.is_empty() || tried.repairs.len() > self.repairs_before_needs;
        if is_further && !failure.needs.is_empty() {
            self.needs = failure.needs.clone();
            self.repairs_before_needs = tried.repairs.len();
        }
    }

    /// A later trial has got further than the fallback, unless it has lost the program that the fallback had.
    fn note_progress(&mut self, trial: &Trial) {
        if trial.repairs.iter().any(Repair::is_guess) {
            return;
        }
        let starts = trial.built.program.is_some();
        if starts || !self.fallback_starts {
            self.fallback = trial.repairs.clone();
            self.fallback_starts = starts;
        }
    }

    fn propose_remedies(&mut self, tried: &Proposal, failure: &Failure) {
        for remedy in &failure.remedies {
            let leaves_a_lack = failure.lacks_a_part && !matches!(remedy, Repair::Substitute { .. });
            let may_pick = tried.may_pick && !leaves_a_lack;
            if !remedy.may_follow(&tried.repairs) || (remedy.is_pick() && !may_pick) {
                continue;
            }
            let mut repairs = tried.repairs.clone();
            repairs.push(remedy.clone());
            self.pending.push_back(Proposal { repairs, may_pick });
        }
    }
}
