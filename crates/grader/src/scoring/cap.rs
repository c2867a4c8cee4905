//! The cap on the mark of an interpreter that mostly fails on a core construct, or on ordinary programs.
//!
//! It comes down by steps. Say 20 cases use `and`: five may fail, each further one takes 7 points off the cap,
//! and at ten the cap is the assignment's 65.

use std::collections::BTreeSet;

use whilst_conformance::{Exam, Groups};

use super::ceiling::Ceiling;
use crate::points::rounded;
use crate::{AdjustmentKind, Assignment, CaseResult, Verdict};

/// The cap starts to come down once this share of a group's cases fail.
const TOLERATED_SHARE: f64 = 0.25;

/// It is at its lowest once this share do.
const BROKEN_SHARE: f64 = 0.5;

/// No one case lowers it by more than this, in per cent.
const STEEPEST_STEP: f64 = 10.0;

/// The lowest cap that a core construct or the ordinary programs give.
pub(super) fn by_steps(
    assignment: &Assignment,
    groups: &Groups,
    cases: &[CaseResult],
    max_score: f64,
) -> Option<Ceiling> {
    if assignment.marks.core.is_empty() || max_score == 0.0 {
        return None;
    }
    let extra: f64 = assignment.extra.values().sum();
    let range = Range { top: 100.0 * (max_score + extra) / max_score, bottom: assignment.marks.core_cap };

    let mut caps: Vec<GroupCap> = Vec::new();
    for construct in &assignment.marks.core {
        if let Some(cap) = for_construct(construct, groups, cases, range) {
            caps.push(cap);
        }
    }
    let tally = Tally::of(&groups.ordinary, cases);
    if let Some(per_cent) = tally.cap(range) {
        caps.push(GroupCap { group: "whole and ordinary programs".to_owned(), tally, per_cent });
    }

    // One fault can bring several caps down. Of the lowest, the group that fails most often says best what it is.
    caps.sort_by(|one, other| other.tally.share_failed().total_cmp(&one.tally.share_failed()));
    let lowest = caps.into_iter().min_by(|one, other| one.per_cent.total_cmp(&other.per_cent))?;

    let Tally { asked, failed } = lowest.tally;
    let why = format!("it fails {failed} of the {asked} {}", lowest.group);
    Some(ceiling(rounded(lowest.per_cent), max_score, &why))
}

/// A large program can fail for any of its constructs. So the cap for one of them comes down only as far as the
/// small cases about it bear out: by one step for each of those that fails.
fn for_construct(construct: &str, groups: &Groups, cases: &[CaseResult], range: Range) -> Option<GroupCap> {
    let small_failures = Tally::of(groups.small_tests.get(construct)?, cases).failed;
    if small_failures == 0 {
        return None;
    }
    let borne_out = range.top - STEEPEST_STEP * f64::from(small_failures);

    let tally = Tally::of(groups.uses.get(construct)?, cases);
    let per_cent = tally.cap(range)?.max(borne_out);
    Some(GroupCap { group: format!("cases that use `{construct}`"), tally, per_cent })
}

/// The cap for failing all of an author's own cases with one tag `plain:CONSTRUCT` or `plain:CONSTRUCT/HOW`.
/// It has no steps, and holds only for files of version 2, in which that tag had this meaning.
pub(super) fn for_tagged_cases(
    assignment: &Assignment,
    exam: &Exam,
    cases: &[CaseResult],
    max_score: f64,
) -> Option<Ceiling> {
    // The tags, without `plain:`, of the cases that fail and of the others.
    let mut failing: BTreeSet<&str> = BTreeSet::new();
    let mut working: BTreeSet<&str> = BTreeSet::new();
    for (question, case) in exam.questions().iter().zip(cases) {
        if case.scored && assignment.own_cases.contains(&case.name) {
            let tags = if counts_as_failed(case) { &mut failing } else { &mut working };
            tags.extend(question.tags.iter().filter_map(|tag| tag.strip_prefix("plain:")));
        }
    }

    let broken: BTreeSet<&str> =
        failing.difference(&working).filter_map(|tag| tag.split('/').next()).collect();
    let construct = assignment.marks.core.iter().find(|construct| broken.contains(construct.as_str()))?;
    let why = format!("`{construct}` is wrong in its plainest use");
    Some(ceiling(assignment.marks.core_cap, max_score, &why))
}

fn ceiling(per_cent: f64, max_score: f64, why: &str) -> Ceiling {
    Ceiling {
        kind: AdjustmentKind::Core,
        points: max_score * per_cent / 100.0,
        reason: format!("{why}, so the mark is at most {per_cent}%"),
    }
}

/// Where the cap starts and where it ends, in per cent. With extra credit, it starts above 100.
#[derive(Clone, Copy)]
struct Range {
    top: f64,
    bottom: f64,
}

/// The cap that one group of cases gives.
struct GroupCap {
    /// What the cases are, in words.
    group: String,
    tally: Tally,
    per_cent: f64,
}

/// How an interpreter does on the scored cases of a group.
#[derive(Clone, Copy)]
struct Tally {
    asked: u32,
    failed: u32,
}

impl Tally {
    /// The `members` of the group are indices into `cases`.
    fn of(members: &[usize], cases: &[CaseResult]) -> Tally {
        let mut tally = Tally { asked: 0, failed: 0 };
        for case in members.iter().filter_map(|&index| cases.get(index)).filter(|case| case.scored) {
            tally.asked += 1;
            if counts_as_failed(case) {
                tally.failed += 1;
            }
        }
        tally
    }

    fn share_failed(self) -> f64 {
        f64::from(self.failed) / f64::from(self.asked)
    }

    /// The cap in per cent. None while few cases fail.
    fn cap(self, Range { top, bottom }: Range) -> Option<f64> {
        let broken = (f64::from(self.asked) * BROKEN_SHARE).ceil();
        let tolerated = (f64::from(self.asked) * TOLERATED_SHARE).floor();
        let fewest_steps = ((top - bottom) / STEEPEST_STEP).ceil();
        let steps = (broken - tolerated).max(fewest_steps);

        // A small group has no room for all the steps below its middle, so they start sooner.
        let free_failures = (broken - steps).max(0.0);
        let steps_taken = (f64::from(self.failed) - free_failures).min(steps);
        if steps_taken > 0.0 { Some(top - (top - bottom) * steps_taken / steps) } else { None }
    }
}

/// A case that was not run is no evidence, and a trace that only misprints a term has computed rightly.
fn counts_as_failed(case: &CaseResult) -> bool {
    !case.passed() && !case.misprinted && case.verdict != Verdict::Skipped
}

#[cfg(test)]
mod tests {
    use super::{Range, Tally};

    const USUAL: Range = Range { top: 100.0, bottom: 65.0 };

    fn cap(asked: u32, failed: u32) -> f64 {
        Tally { asked, failed }.cap(USUAL).unwrap_or(USUAL.top)
    }

    #[test]
    fn of_twenty_cases_five_may_fail_and_each_further_one_takes_seven_points() {
        let caps = [0, 5, 6, 7, 9, 10, 20].map(|failed| cap(20, failed));
        assert_eq!(caps, [100.0, 100.0, 93.0, 86.0, 72.0, 65.0, 65.0]);
    }

    #[test]
    fn no_step_is_over_ten_points_however_few_the_cases() {
        for asked in 1..60 {
            for failed in 0..asked {
                let step = cap(asked, failed) - cap(asked, failed + 1);
                assert!((0.0..=10.0).contains(&step), "{failed} of {asked}: {step}");
            }
        }
    }

    #[test]
    fn half_of_the_cases_bring_it_all_the_way_down_if_there_are_seven() {
        for asked in 1..60_u32 {
            assert_eq!(cap(asked, asked.div_ceil(2)) == USUAL.bottom, asked >= 7, "{asked}");
        }
    }
}
