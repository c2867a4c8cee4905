//! An interpreter under examination, and its attempt at each question.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use whilst_conformance::{Answer, Exam, Question};

use super::executor::Executor;
use super::log::clipped;
use crate::{CaseResult, Verdict};

/// The first cases are `x := 1` and the like. An interpreter that hangs on this many is asked no more.
pub(crate) const HOPELESS_AFTER: usize = 6;

/// Nor is one that fails this many in one way without reading them.
const DEAF_AFTER: usize = 3;

pub(crate) struct Interview<'a> {
    pub(crate) executor: &'a Executor<'a>,
    pub(crate) exam: &'a Exam,
    pub(crate) command: &'a [OsString],
    /// The constructs that the interpreter does not have.
    pub(crate) missing: &'a [String],
    /// What the build left in the folder; None where that is the user's own.
    pub(crate) built: Option<&'a BTreeSet<PathBuf>>,
}

#[derive(Clone, Default)]
pub(crate) struct Attempt {
    pub(crate) result: CaseResult,
    /// None if the question was not put.
    pub(crate) answer: Option<Answer>,
    /// How it fares if any format will do, where that differs.
    pub(crate) loosely: Option<Box<Attempt>>,
    /// Where it failed, what it printed.
    pub(crate) printed: String,
    pub(crate) ignored_input: bool,
    pub(crate) took: Duration,
}

impl Attempt {
    pub(crate) fn is_right_somehow(&self) -> bool {
        self.result.passed() || self.loosely.as_ref().is_some_and(|attempt| attempt.result.passed())
    }
}

/// Why there is no point in going on after these first attempts, if there is none.
pub(crate) fn hopeless(first: &[&Attempt]) -> Option<String> {
    // Addresses and process numbers differ from run to run.
    let words = |attempt: &Attempt| attempt.printed.replace(|c: char| c.is_ascii_hexdigit(), "");
    let is_deaf = |attempt: &&Attempt| {
        attempt.ignored_input
            && matches!(attempt.result.verdict, Verdict::Wrong | Verdict::Crash)
            && words(attempt) == words(first[0])
    };
    if first.len() >= DEAF_AFTER && first.iter().all(is_deaf) {
        Some(
            "It fails in the same way each time before it reads its input, so the other cases were not run."
                .to_owned(),
        )
    } else {
        let all_hang = first.len() >= HOPELESS_AFTER
            && first.iter().all(|attempt| attempt.result.verdict == Verdict::Timeout);
        all_hang.then(|| {
            format!("The first {HOPELESS_AFTER} cases all ran out of time, so the rest were not run.")
        })
    }
}

impl Interview<'_> {
    pub(crate) fn unasked(&self, question: &Question, verdict: Verdict, why: String) -> Attempt {
        let assignment = self.executor.assignment;
        let result = CaseResult {
            name: question.name.clone(),
            verdict,
            scored: !question.is_open && assignment.points(&question.name) > 0.0,
            extra: !question.is_open && assignment.is_extra(&question.name),
            hidden: assignment.hides(&question.name, &question.tags),
            program: Some(question.program.clone()),
            expected: question
                .expected
                .first()
                .map(|expected| clipped(&expected.line(expected.lines.len().saturating_sub(1)))),
            actual: Some(why),
            ..CaseResult::default()
        };
        Attempt { result, ..Attempt::default() }
    }

    pub(crate) fn skipped(&self, question: &Question) -> Attempt {
        self.unasked(question, Verdict::Skipped, "not run".to_owned())
    }

    /// A construct of the question that the interpreter does not have.
    pub(crate) fn missing_in(&self, question: &Question) -> Option<&'static str> {
        let mut constructs = question.tree.iter().flat_map(|tree| tree.nodes()).map(|node| node.kind());
        constructs.find(|kind| self.missing.iter().any(|missing| missing == kind))
    }
}
