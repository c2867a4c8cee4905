//! Finding the rule at fault.
//!
//! A right rule, in whatever shape, derives nothing new when it is added to the solution. A wrong one does.

use whilst_core::Span;
use whilst_rules::OwnRule;

use super::answer::without;
use super::compare::Judge;
use super::names::with_fresh_names;
use crate::assignment::rules::question::Question;
use crate::assignment::rules::runner::Effort;

/// With more rules of one kind, trying each would take too long.
pub(super) const MOST_SUSPECTS: usize = 24;

/// The student's rules of the kind that is being judged.
pub(super) fn suspects(judge: &Judge<'_>) -> Vec<&'static OwnRule> {
    judge.student.last_rules().filter(|own| own.semantics == judge.semantics).collect()
}

/// The student's rules that, each alone with the solution, give one of the `questions` a result that it should not have.
pub(super) fn unsound_rules(judge: &Judge<'_>, questions: &[&Question]) -> Vec<&'static OwnRule> {
    // A rule about a student's own auxiliary construct cannot be tried alone, and the others need it.
    let signature = judge.solution.signature();
    let mut suspects = suspects(judge);
    suspects.retain(|own| own.subject.is_none_or(|subject| signature.get(subject).is_some()));

    let mut unsound: Vec<&'static OwnRule> = Vec::new();
    for (index, &suspect) in suspects.iter().enumerate().take(MOST_SUSPECTS) {
        let mut others: Vec<Span> = suspects.iter().map(|own| own.span).collect();
        others.remove(index);
        let alone = without_removals(&without(judge.student.last_text(), &others));
        let Ok(mixed) = judge.solution.with(with_fresh_names(&alone, &judge.solution.rule_names())) else {
            continue;
        };

        let judge = Judge { student: &mixed, ..*judge };
        if questions.iter().any(|question| !judge.compare(question, Effort::ANSWER).extra.is_empty()) {
            unsound.push(suspect);
        }
    }
    unsound
}

/// A `remove` would take rules away from the solution.
fn without_removals(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("remove ")).collect()
}
