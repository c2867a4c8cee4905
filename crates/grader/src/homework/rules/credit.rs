//! From the comparisons of one kind of rule to the share that each case earns.
//!
//! Say that 45 of the 60 programs that count for `loop_go` agree. Its case then earns 0.9 × 45 / 60 of its points.
//! Two bounds keep that in proportion. Rules that only skip agree on many programs, and are held down. A slip in a rule
//! that every program needs makes all of them differ, and is lifted.

use whilst_core::signature::Kind;
use whilst_rules::OwnRule;

use super::blame::{MOST_SUSPECTS, suspects, unsound_rules};
use super::compare::{Comparison, Finding, Judge};
use crate::assignment::rules::paper::{Paper, Share};
use crate::assignment::rules::question::Question;

/// The most that a case earns if any of its programs differs.
const MOST_WITH_A_DIFFERENCE: f64 = 0.9;

/// The most that a kind earns with rules that only skip.
const MOST_FOR_SKIPPING: f64 = 0.2;

/// The least that a kind earns with a slip in one rule.
const LEAST_FOR_A_SLIP: f64 = 0.3;

/// Each rule is tried on so many of the programs that differ.
const PROGRAMS_FOR_BLAME: usize = 12;

/// For each share of the paper: None if it passes, or else the part of its points that it earns.
pub(super) fn credits(judge: &Judge<'_>, paper: &Paper, comparisons: &[Comparison]) -> Vec<Option<f64>> {
    let mut credits: Vec<Option<f64>> = paper.shares.iter().map(|share| credit(share, comparisons)).collect();
    if credits.iter().all(Option::is_none) {
        return credits;
    }

    let earned = credits.iter().map(|credit| credit.unwrap_or(1.0)).sum::<f64>() / credits.len() as f64;
    if only_skips(judge, paper, comparisons) {
        if earned > MOST_FOR_SKIPPING {
            for credit in &mut credits {
                *credit = Some(credit.unwrap_or(1.0) * MOST_FOR_SKIPPING / earned);
            }
        }
    } else if earned < LEAST_FOR_A_SLIP && is_one_slip(judge, paper, comparisons) {
        // Each case gets back the same part of what it has lost.
        let given_back = (LEAST_FOR_A_SLIP - earned) / (1.0 - earned);
        for credit in credits.iter_mut().flatten() {
            *credit += given_back * (1.0 - *credit);
        }
    }
    credits
}

fn credit(share: &Share, comparisons: &[Comparison]) -> Option<f64> {
    if !share.concerned.iter().any(|&index| comparisons[index].finding.differs()) {
        return None;
    }
    // A search that was cut short counts neither way.
    let findings = || share.counted.iter().map(|&index| comparisons[index].finding);
    let agreeing = findings().filter(|&finding| finding == Finding::Agrees).count();
    let differing = findings().filter(|finding| finding.differs()).count();
    Some(MOST_WITH_A_DIFFERENCE * agreeing as f64 / (agreeing + differing).max(1) as f64)
}

/// Whether the rules give nothing that `skip` would not, and were not even meant to.
fn only_skips(judge: &Judge<'_>, paper: &Paper, comparisons: &[Comparison]) -> bool {
    let acts_as_skip = paper.entries.iter().zip(comparisons).all(|(entry, comparison)| {
        // Where skipping has no result, it was cut short or is stuck, and says nothing.
        entry.by_skipping.is_empty() || comparison.results.is_subset(&entry.by_skipping)
    });

    // A loop whose second rule ends in `s`, and not in `s''`, also acts as `skip`. That is a slip.
    let rules = suspects(judge);
    let tries_more = rules
        .iter()
        .any(|own| !own.rule.premises.is_empty() || own.builds.iter().any(|&kind| kind != Kind::Skip));
    let has_a_result = comparisons.iter().any(|comparison| !comparison.results.is_empty());
    acts_as_skip && has_a_result && !(tries_more && rules.len() > 1)
}

/// Whether all but one of the rules are right, and they are enough to be an answer.
fn is_one_slip(judge: &Judge<'_>, paper: &Paper, comparisons: &[Comparison]) -> bool {
    let mut differing: Vec<&Question> = Vec::new();
    let mut does_some_work = false;
    for (entry, comparison) in paper.entries.iter().zip(comparisons) {
        if comparison.finding.differs() {
            differing.push(&entry.question);
        }
        does_some_work |= comparison.finding == Finding::Agrees && entry.skipping_is_wrong();
    }
    let stride = differing.len().div_ceil(PROGRAMS_FOR_BLAME).max(1);
    let sample: Vec<&Question> = differing.into_iter().step_by(stride).collect();

    let rules = suspects(judge).len();
    // To allow any integer where the solution works one out is no slip of the pen.
    let guesses = |own: &OwnRule| own.rule.condition.is_some_and(|condition| condition.contains('ℤ'));
    if judge.student.last_rules().any(guesses) && !judge.solution.last_rules().any(guesses) {
        return false;
    }
    if rules * 2 < paper.rules || rules > MOST_SUSPECTS {
        return false;
    }
    match unsound_rules(judge, &sample).len() {
        0 => true,
        // Where the solution has several rules, a single wrong one may be anything at all.
        1 => rules > 1 || paper.rules == 1 || does_some_work,
        _ => false,
    }
}
