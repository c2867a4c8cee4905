//! Asking the catalogue about one cause. A false name is worse than none, so each needs evidence against its rivals.

use std::cmp::Reverse;

use whilst_core::Tree;
use whilst_core::signature::Kind;

use super::cause::Cause;
use super::observation::Observation;
use super::state::Inquiry;
use super::symptom::{Manner, Symptom};
use crate::exam::Exposure;
use crate::model::{Flaw, Flaws, Trait};
use crate::{Exam, Mistake};

/// How a flaw fits all that the interpreter has answered.
struct Record<'a> {
    flaw: Flaw,
    /// How many of the cases that expose the flaw were failed.
    failed: usize,
    /// Those that were failed just as its model fails them.
    foretold: Vec<&'a Observation>,
    /// The right answers that it would have spoilt.
    spoilt: Vec<&'a Observation>,
}

impl Record<'_> {
    /// The best flaw has the least.
    fn rank(&self) -> (Reverse<usize>, usize) {
        (Reverse(self.foretold.len()), self.spoilt.len())
    }

    /// Any other fault can make an interpreter fail where it should, so a few passes of that kind prove nothing.
    fn is_contradicted(&self) -> bool {
        let all_by_failing = self.spoilt.iter().all(|success| success.reply.answer.is_silent());
        let is_excused = all_by_failing && self.spoilt.len() < self.foretold.len();
        !self.spoilt.is_empty() && !is_excused
    }
}

/// What a failure without an answer can show. One such failure looks like another.
struct Circumstances {
    /// Each construct of the smallest program works somewhere, so that only this form of it fails.
    is_isolated: bool,
    /// Nothing near it works, or its outermost construct is known to give wrong results.
    is_in_doubt: bool,
}

impl Inquiry<'_> {
    /// The flaw that fails on `smallest` as the interpreter does, and not on the `contrast`.
    pub(super) fn suspect(&self, smallest: &Observation, contrast: Option<&Observation>) -> Option<Flaw> {
        let circumstances = Circumstances {
            is_isolated: smallest.nodes().all(|node| self.works_somewhere(node.head())),
            is_in_doubt: contrast.is_none()
                || smallest.tree.as_ref().is_some_and(|tree| self.has_faulty_root(tree)),
        };

        let mut records = Vec::new();
        for exposure in self.exam.exposures() {
            let flaws = Flaws::only(exposure.flaw);
            let is_possible = !self.cases_of(exposure).all(Observation::passed)
                && self.foretells(flaws, smallest)
                && !contrast.is_some_and(|contrast| self.is_contradicted(flaws, contrast));
            if is_possible {
                records.push(self.record(exposure));
            }
        }
        records.retain(|record| self.is_supported(record, &circumstances));

        let best = records.iter().min_by_key(|record| record.rank())?;
        let has_rival = records
            .iter()
            .any(|other| other.rank() == best.rank() && other.flaw.mistake() != best.flaw.mistake());
        if has_rival { None } else { Some(best.flaw) }
    }

    fn works_somewhere(&self, kind: Kind) -> bool {
        self.tester.successes().flat_map(Observation::nodes).any(|node| node.head() == kind)
    }

    fn has_faulty_root(&self, tree: &Tree) -> bool {
        // Nearly every program is one of these.
        if matches!(tree.head(), Kind::Assign | Kind::Seq) {
            return false;
        }
        self.causes.iter().any(|cause| {
            let is_about_root =
                cause.skeletons.first().is_some_and(|root| !root.is_nested() && root.matches(tree));
            is_about_root && cause.smallest.manner() == Manner::Wrong
        })
    }

    /// The cases that expose a flaw and were asked.
    fn cases_of<'s>(&'s self, exposure: &'s Exposure) -> impl Iterator<Item = &'s Observation> {
        exposure.questions.iter().filter_map(|&index| self.cases[index].as_deref())
    }

    fn record<'s>(&'s self, exposure: &'s Exposure) -> Record<'s> {
        let flaws = Flaws::only(exposure.flaw);
        let mut record = Record { flaw: exposure.flaw, failed: 0, foretold: Vec::new(), spoilt: Vec::new() };
        for case in self.cases_of(exposure) {
            if !case.passed() {
                record.failed += 1;
                if self.foretells(flaws, case) {
                    record.foretold.push(case);
                }
            } else if case.is_long() {
                // It exposes the flaw, so there is no need to run the model on it again.
                record.spoilt.push(case);
            }
        }
        record
            .spoilt
            .extend(self.tester.short_successes().filter(|success| self.is_contradicted(flaws, success)));
        record
    }

    fn is_supported(&self, record: &Record<'_>, circumstances: &Circumstances) -> bool {
        let flaws = Flaws::only(record.flaw);
        let is_diagnosed = self.is_diagnosed(record.flaw);
        // Other flaws can mask a few of its failures, or change their answers.
        let is_mostly_foretold = 2 * record.foretold.len() > record.failed;

        // To reproduce a wrong answer exactly is strong evidence.
        let has_lines =
            |case: &&Observation| self.wrong_answer(flaws, case).is_some_and(|answer| !answer.is_silent());
        if record.foretold.iter().any(has_lines) {
            return is_diagnosed || (is_mostly_foretold && !record.is_contradicted());
        }
        // A long run has too many ways to use up time or memory for that to show any one.
        if record.foretold.iter().all(|case| case.is_long() && case.manner() == Manner::Exhausted) {
            return false;
        }
        is_mostly_foretold
            && !circumstances.is_in_doubt
            && (circumstances.is_isolated || is_diagnosed)
            && (!record.is_contradicted() || record.flaw.is(Trait::Partial))
    }

    /// A name stands only if its model foretells most of what has been filed under it. Else the fault is a wider one.
    pub(super) fn drop_narrow_names(&mut self) {
        let mut causes = std::mem::take(&mut self.causes);
        for cause in &mut causes {
            if cause.explanation.mistake.is_some_and(|mistake| self.is_too_narrow(mistake, cause)) {
                cause.explanation.mistake = None;
                cause.flaw = None;
            }
        }
        self.causes = causes;
    }

    fn is_too_narrow(&self, mistake: &Mistake, cause: &Cause) -> bool {
        // A case of `nesting` meets other faults too, so only the others are counted.
        let mut filed = cause.explanation.questions.clone();
        filed.retain(|&index| self.exam.questions[index].topic != Exam::NESTING);
        let explained = filed.iter().filter(|&&index| self.explains(mistake, index)).count();

        // Two thirds are needed. But languages differ in what they make of a numeral that does not fit, and no model
        // has every way, so there half will do.
        if cause.symptoms.contains(&Symptom::LargeNumber) {
            2 * explained < filed.len()
        } else {
            3 * explained < 2 * filed.len()
        }
    }

    /// Whether some form of a mistake fails the question with this index as the interpreter did.
    fn explains(&self, mistake: &Mistake, index: usize) -> bool {
        let Some(case) = &self.cases[index] else { return false };
        let mut forms = self.exam.exposures().iter().filter(|exposure| exposure.flaw.mistake() == mistake.id);
        forms.any(|form| form.questions.contains(&index) && self.foretells(Flaws::only(form.flaw), case))
            || self.is_diagnosed_as(index, mistake)
    }
}
