//! Comparing the outcomes of a student's rules with those of the solution.

use std::collections::BTreeSet;

use whilst_core::{Limit, Monitor, Semantics, Value};
use whilst_rules::{Ending, Outcomes};

use crate::assignment::rules::paper::Paper;
use crate::assignment::rules::question::Question;
use crate::assignment::rules::runner::{Effort, Runner};

/// So many programs that were cut short get a second, longer search.
const MOST_SECOND_TRIES: usize = 12;

/// Where integers are guessed, only results with values up to this are compared. A wide search reaches those.
const LARGEST_GUESSED: i64 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Difference {
    /// They give a result that the solution has not, in place of one that it has.
    WrongResult,
    MissingDerivation,
    ResultTooMany,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Agrees,
    Differs(Difference),
    /// The search was cut short before it had all the solution's results.
    Unfinished,
    /// It was cut short too, but got no longer search, since all that had one agreed.
    PassedOver,
}

impl Finding {
    pub(super) fn differs(self) -> bool {
        matches!(self, Finding::Differs(_))
    }
}

/// The student's outcomes on one program.
pub(super) struct Comparison {
    pub(super) finding: Finding,
    pub(super) results: BTreeSet<Ending>,
    /// Those of the results that the solution has not.
    pub(super) extra: Vec<Ending>,
    /// Whether the student's rules were shown to go on for ever.
    pub(super) diverges: bool,
    /// Whether they used up their fuel on the one way to a tree that they allow, though all numbers should stay small.
    /// After a patient search, that counts as having no tree: right rules do not need dozens of times the solution's work.
    pub(super) runs_away: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) solution: &'a Runner,
    pub(super) student: &'a Runner,
    pub(super) semantics: Semantics,
    pub(super) monitor: &'a Monitor,
}

impl Judge<'_> {
    /// One comparison for each entry of the paper.
    pub(super) fn compare_all(&self, paper: &Paper) -> Vec<Comparison> {
        let mut all: Vec<Comparison> = Vec::new();
        let mut second_tries = 0;
        let mut patience_helps = true;
        let mut has_run_away = false;
        for entry in &paper.entries {
            // Rules that have once gone on without end will do so often.
            let effort = if patience_helps { Effort::ANSWER } else { Effort::SOLUTION };
            let mut comparison = self.compare(&entry.question, effort);
            if comparison.finding == Finding::Unfinished && patience_helps {
                if second_tries < MOST_SECOND_TRIES {
                    second_tries += 1;
                    comparison = self.compare(&entry.question, Effort::PATIENT);
                    patience_helps = comparison.finding != Finding::Unfinished;
                    has_run_away = !patience_helps && comparison.runs_away;
                } else {
                    comparison.finding = Finding::PassedOver;
                }
            }
            if has_run_away && comparison.runs_away {
                comparison.finding = Finding::Differs(Difference::MissingDerivation);
            }
            all.push(comparison);
        }
        all
    }

    pub(super) fn compare(&self, question: &Question, effort: Effort) -> Comparison {
        let expected = &question.expected;
        let Some(actual) = self.student.run(&question.start, self.semantics, effort, self.monitor) else {
            let finding = Finding::Unfinished;
            return Comparison {
                finding,
                results: BTreeSet::new(),
                extra: Vec::new(),
                diverges: false,
                runs_away: false,
            };
        };
        let extra = self.lacking(&actual, expected, self.solution, question);
        // Once there is a result too many, a wide search of the student's guesses could only change the wording.
        let missing = if extra.is_empty() {
            self.lacking(expected, &actual, self.student, question)
        } else {
            Vec::from_iter(expected.results.difference(&actual.results).filter(|_| !actual.guessed).cloned())
        };
        let may_have_more = actual.guessed && (!expected.guessed || actual.results.is_empty());

        // A result that was found is there for certain. One that was not found is missing only after a whole search.
        let finding = match (extra.is_empty(), missing.is_empty()) {
            (true, true) if may_have_more && !self.has_all(question, &actual) => Finding::Unfinished,
            (true, true) => Finding::Agrees,
            (true, false) if actual.cut_short.is_some() => Finding::Unfinished,
            (true, false) => Finding::Differs(Difference::MissingDerivation),
            (false, true) => Finding::Differs(Difference::ResultTooMany),
            (false, false) => Finding::Differs(Difference::WrongResult),
        };
        let runs_away = self.semantics == Semantics::BigStep
            && actual.cut_short == Some(Limit::Fuel)
            && !actual.has_choices
            && expected.results.iter().all(has_small_values);
        Comparison { finding, results: actual.results, extra, diverges: actual.diverges, runs_away }
    }

    /// Whether the student's rules have every result of the solution, if need be with more guesses than gave `actual`.
    fn has_all(&self, question: &Question, actual: &Outcomes) -> bool {
        let has_them = |outcomes: &Outcomes| question.expected.results.is_subset(&outcomes.results);
        has_them(actual)
            || self
                .student
                .run(&question.start, self.semantics, Effort::WIDE, self.monitor)
                .is_some_and(|wide| has_them(&wide))
    }

    /// The results of `one` that `other` has not. If the `other_rules` guess integers, they get to try more of them.
    fn lacking(
        &self,
        one: &Outcomes,
        other: &Outcomes,
        other_rules: &Runner,
        question: &Question,
    ) -> Vec<Ending> {
        let mut lacking: Vec<Ending> = one.results.difference(&other.results).cloned().collect();
        if !other.guessed {
            return lacking;
        }
        lacking.retain(has_small_values);
        if lacking.is_empty() {
            return lacking;
        }
        match other_rules.run(&question.start, self.semantics, Effort::WIDE, self.monitor) {
            Some(wide) if wide.cut_short.is_none() => lacking.retain(|ending| !wide.results.contains(ending)),
            _ => lacking.clear(),
        }
        lacking
    }
}

fn has_small_values(ending: &Ending) -> bool {
    let is_small = |value: &Value| match value.as_int() {
        Some(int) => int.to_i64().is_some_and(|int| (-LARGEST_GUESSED..=LARGEST_GUESSED).contains(&int)),
        None => true,
    };
    ending.store.values().chain(&ending.value).all(is_small)
}
