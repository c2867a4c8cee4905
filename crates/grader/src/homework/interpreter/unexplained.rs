//! Grouping the failures that the inquiry has not explained, by what can be seen of them.

use std::collections::BTreeMap;

use whilst_conformance::{Ending, Question};

use super::inquiry::Findings;
use crate::Verdict;
use crate::running::{Attempt, Interpreter};

/// The pattern of a fault that spares no program.
const EVERY_PROGRAM: &str = "every program";

/// Failures that go under one title.
pub(super) struct Group {
    pub(super) title: String,
    /// What the failures have in common, where that is plain without an inquiry.
    pub(super) pattern: Option<String>,
    /// The indices of the cases.
    pub(super) members: Vec<usize>,
}

/// What the failures of one group share. The groups are listed in the order of these fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Heading {
    /// False for failures that cost no points and have no pattern. They are kept apart from those that do.
    matters: bool,
    title: String,
    pattern: Option<String>,
}

pub(super) fn groups(interpreter: &Interpreter<'_>, attempts: &[Attempt], findings: &Findings) -> Vec<Group> {
    let grouping = Grouping {
        interpreter,
        attempts,
        has_one_answer: findings.has_one_answer,
        fails_on_all: !attempts.iter().any(|attempt| attempt.result.passed()),
    };

    let mut groups: BTreeMap<Heading, Vec<usize>> = BTreeMap::new();
    for (index, (attempt, question)) in attempts.iter().zip(interpreter.exam.questions()).enumerate() {
        let is_explained = findings.explanations.iter().any(|found| found.questions.contains(&index));
        if attempt.result.passed() || is_explained {
            continue;
        }
        if let Some(heading) = grouping.heading(attempt, question) {
            groups.entry(heading).or_default().push(index);
        }
    }
    groups
        .into_iter()
        .map(|(Heading { title, pattern, .. }, members)| Group { title, pattern, members })
        .collect()
}

struct Grouping<'a> {
    interpreter: &'a Interpreter<'a>,
    attempts: &'a [Attempt],
    has_one_answer: bool,
    fails_on_all: bool,
}

impl Grouping<'_> {
    /// None for a case that was not run.
    fn heading(&self, attempt: &Attempt, question: &Question) -> Option<Heading> {
        let case = &attempt.result;
        let heading = |title: &str, pattern: Option<&str>| {
            let matters = case.scored || pattern.is_some();
            Some(Heading { matters, title: title.to_owned(), pattern: pattern.map(str::to_owned) })
        };

        if self.has_one_answer {
            return heading("The answer is the same for every program", Some(EVERY_PROGRAM));
        }
        if case.verdict == Verdict::Wrong {
            if let Some(construct) = self.interpreter.missing_in(question) {
                return heading(&format!("`{construct}` is not implemented"), Some(construct));
            }
            if let Some(Ending::Misshapen(how)) = ending(attempt) {
                // That text may quote the answer, and so give a hidden case away.
                let pattern = if case.hidden { None } else { Some(how.as_str()) };
                return heading("Answers that are not in the form asked for", pattern);
            }
        }
        if case.verdict != Verdict::Skipped
            && let Some(construct) = self.own_construct_that_never_works(question)
        {
            return heading(&format!("No program with `{construct}` works"), Some(construct));
        }
        let pattern = if self.fails_on_all { Some(EVERY_PROGRAM) } else { None };
        heading(&self.title_by_verdict(attempt)?, pattern)
    }

    /// One of the course's own constructs in the question, all of whose cases fail.
    fn own_construct_that_never_works(&self, question: &Question) -> Option<&'static str> {
        let exam = self.interpreter.exam;
        let passed = |&index: &usize| self.attempts.get(index).is_some_and(|attempt| attempt.result.passed());
        let never_works = |construct: &&str| {
            exam.groups().uses.get(*construct).is_some_and(|cases| !cases.iter().any(passed))
        };
        exam.own_constructs_in(question).into_iter().find(never_works)
    }

    fn title_by_verdict(&self, attempt: &Attempt) -> Option<String> {
        let case = &attempt.result;
        Some(match case.verdict {
            Verdict::Skipped => return None,
            Verdict::Wrong if ending(attempt) == Some(&Ending::Rejected) => {
                "Programs that parse are reported as errors".to_owned()
            }
            _ if !case.scored && !self.fails_on_all => format!("Failures in the topic `{}`", case.topic()),
            Verdict::Wrong if case.output.is_some() || self.fails_on_all => {
                "Answers that are wrong or cannot be read".to_owned()
            }
            Verdict::Wrong => format!("Wrong answers in the topic `{}`", case.topic()),
            Verdict::Crash => "The interpreter fails".to_owned(),
            Verdict::Timeout => "The interpreter runs out of time".to_owned(),
            Verdict::Memory => "The interpreter runs out of memory".to_owned(),
            Verdict::OutputLimit => "The interpreter writes without end".to_owned(),
            _ => return None,
        })
    }
}

fn ending(attempt: &Attempt) -> Option<&Ending> {
    attempt.answer.as_ref().map(|answer| &answer.ending)
}
