//! The cap on the mark of an interpreter that mostly fails on a core construct, or on ordinary programs.
//!
//! It comes down by steps. Say 20 cases use `and`: five may fail, each further one takes 7 points off the cap,
//! and at ten the cap is the assignment's 65.

use std::collections::BTreeMap;

use whilst_conformance::Exam;

use super::ceiling::Ceiling;
use crate::points::rounded;
use crate::{AdjustmentKind, Assignment, CaseResult, Verdict};

/// The cap starts to come down once this share of a group's cases fail.
const TOLERATED_SHARE: f64 = 0.25;

/// It is at its lowest once this share do.
const BROKEN_SHARE: f64 = 0.5;

/// No one case lowers it by more than this, in per cent.
const STEEPEST_STEP: f64 = 10.0;

/// How an interpreter does on some cases that belong together.
struct Record {
    /// What the cases are, in words.
    description: String,
    asked: u32,
    failed: u32,
}

impl Record {
    fn of(description: String, members: &[usize], cases: &[CaseResult]) -> Record {
        let mut record = Record { description, asked: 0, failed: 0 };
        for case in members.iter().filter_map(|&index| cases.get(index)).filter(|case| case.scored) {
            record.asked += 1;
            if counts_as_failed(case) {
                record.failed += 1;
            }
        }
        record
    }

    fn share_failed(&self) -> f64 {
        f64::from(self.failed) / f64::from(self.asked)
    }

    /// The cap in per cent, on its way from `top` down to `bottom`. None while few cases fail.
    fn cap(&self, top: f64, bottom: f64) -> Option<f64> {
        let broken = (f64::from(self.asked) * BROKEN_SHARE).ceil();
        let tolerated = (f64::from(self.asked) * TOLERATED_SHARE).floor();
        let steps = (broken - tolerated).max(((top - bottom) / STEEPEST_STEP).ceil());
        // A small group has no room for all the steps below its middle, so they start sooner.
        let start = (broken - steps).max(0.0);
        let taken = (f64::from(self.failed) - start).min(steps);
        (taken > 0.0).then(|| top - (top - bottom) * taken / steps)
    }
}

/// A case that was not run is no evidence, and a trace that only misprints a term has computed rightly.
fn counts_as_failed(case: &CaseResult) -> bool {
    !case.passed() && !case.misprinted && case.verdict != Verdict::Skipped
}

/// The cap for failing all of an author's own cases with one tag `plain:CONSTRUCT` or `plain:CONSTRUCT/HOW`.
/// It has no steps, and holds only for files of version 2, in which that tag had this meaning.
pub(super) fn for_tagged_cases(
    assignment: &Assignment,
    exam: &Exam,
    cases: &[CaseResult],
    max_score: f64,
) -> Option<Ceiling> {
    let mut all_fail: BTreeMap<&str, bool> = BTreeMap::new();
    for (question, case) in exam.questions().iter().zip(cases) {
        if case.scored && assignment.own_cases.contains(&case.name) {
            for usage in question.tags.iter().filter_map(|tag| tag.strip_prefix("plain:")) {
                *all_fail.entry(usage).or_insert(true) &= counts_as_failed(case);
            }
        }
    }
    all_fail.retain(|_, all_fail| *all_fail);
    let is_broken =
        |construct: &&String| all_fail.keys().any(|usage| usage.split('/').next() == Some(construct));
    let construct = assignment.marks.core.iter().find(is_broken)?;
    let per_cent = assignment.marks.core_cap;
    Some(Ceiling {
        kind: AdjustmentKind::Core,
        points: max_score * per_cent / 100.0,
        reason: format!("`{construct}` is wrong in its plainest use, so the mark is at most {per_cent}%"),
    })
}

/// The lowest cap that a core construct or the ordinary programs give.
pub(super) fn by_steps(
    assignment: &Assignment,
    exam: &Exam,
    cases: &[CaseResult],
    max_score: f64,
) -> Option<Ceiling> {
    if assignment.marks.core.is_empty() || max_score == 0.0 {
        return None;
    }
    let extra: f64 = assignment.extra.values().sum();
    let top = 100.0 * (max_score + extra) / max_score;
    let bottom = assignment.marks.core_cap;
    let groups = exam.groups();

    let mut caps: Vec<(f64, Record)> = Vec::new();
    for construct in &assignment.marks.core {
        let Some(uses) = groups.uses.get(construct.as_str()) else { continue };
        let record = Record::of(format!("cases that use `{construct}`"), uses, cases);
        // A large program can fail for any of its constructs, so the small cases must bear the suspicion out.
        let small_tests = groups.small_tests.get(construct.as_str()).map_or(&[][..], Vec::as_slice);
        let small_failures = Record::of(String::new(), small_tests, cases).failed;
        if small_failures > 0
            && let Some(cap) = record.cap(top, bottom)
        {
            caps.push((cap.max(top - STEEPEST_STEP * f64::from(small_failures)), record));
        }
    }
    let ordinary = Record::of("whole and ordinary programs".to_owned(), &groups.ordinary, cases);
    if let Some(cap) = ordinary.cap(top, bottom) {
        caps.push((cap, ordinary));
    }
    // One fault can bring several caps down. Of the lowest, the group that fails most often says best what it is.
    caps.sort_by(|(_, one), (_, other)| other.share_failed().total_cmp(&one.share_failed()));
    let (per_cent, record) = caps.into_iter().min_by(|(one, _), (other, _)| one.total_cmp(other))?;

    let Record { description, asked, failed } = record;
    let per_cent = rounded(per_cent);
    Some(Ceiling {
        kind: AdjustmentKind::Core,
        points: max_score * per_cent / 100.0,
        reason: format!("it fails {failed} of the {asked} {description}, so the mark is at most {per_cent}%"),
    })
}
