//! Marking a written derivation tree or sequence of steps.
//!
//! `whilst_marking` checks the inferences. This file turns its report into cases, or leaves the work to a person.

use std::path::Path;

use whilst_core::Monitor;
use whilst_marking::{FaultKind, Report};
use whilst_render::{Source, View};

use super::marked::{Marked, failure_of};
use super::texts::{Content, MarkedText, read_beside};
use super::view::{language_view, line_of};
use crate::assignment::derivation::DerivationHomework;
use crate::running::log::clipped;
use crate::{Assignment, CaseResult, Cause, Submission, Verdict, scoring};

/// Marks one `source` in the student's `folder`.
pub(super) fn mark(
    homework: &DerivationHomework,
    assignment: &Assignment,
    monitor: &Monitor,
    source: Source<'_>,
    folder: &Path,
) -> MarkedText {
    let included = |name: &str| read_beside(&folder.join(source.name), name);
    let report = match homework.report(source.text, &included, &assignment.language, monitor) {
        Ok(report) => report,
        Err(error) => {
            let why = format!("`{}` must be marked by hand: {error}", source.name);
            return MarkedText { marked: Err(why.into()), content: Content::Unread };
        }
    };

    let content = if report.is_wrong_answer(homework.form()) {
        Content::WrongGuess
    } else if report.is_readable() {
        Content::Other
    } else {
        Content::Unread
    };
    let derivation = Derivation { homework, assignment, report: &report, source };
    MarkedText { marked: derivation.marks(), content }
}

/// One file, and the report on it.
struct Derivation<'a> {
    homework: &'a DerivationHomework,
    assignment: &'a Assignment,
    report: &'a Report,
    source: Source<'a>,
}

impl Derivation<'_> {
    fn marks(&self) -> Marked {
        if let Some(note) = self.note_on_wrong_form() {
            return Ok(scoring::build_failed(self.assignment, vec![note]));
        }
        if let Some(why) = self.rival_answers() {
            return Err(why.into());
        }
        let (earned, inferences) = self.homework.earned(self.report);
        if earned == 0
            && let Some(why) = self.why_unreadable()
        {
            return Err(why.into());
        }

        // The cases stand for shares of the mark, and not for particular inferences. So the first ones pass.
        let view = language_view(self.source, &self.assignment.language);
        let mut cases = scoring::all_cases(self.assignment, Verdict::Pass);
        let mut causes: Vec<Cause> = Vec::new();
        if let Some(failure) = self.first_failure() {
            let failed = &mut cases[earned..];
            for case in failed.iter_mut() {
                *case = failure_of(case, failure.clone());
            }
            let explanation = format!("Inferences that count: {earned} of {inferences}.");
            causes.push(self.cause(failed, explanation, &view));
        }

        let marks = scoring::score(self.assignment, cases, causes, Vec::from_iter(self.note_on_reading()));
        let page = if self.may_show_faults() { Some(self.report.html(&view)) } else { None };
        Ok(Submission { page, ..marks })
    }

    /// Any fault may give away any case, so hiding one case hides them all.
    fn may_show_faults(&self) -> bool {
        self.assignment.hidden.is_empty()
    }

    /// For a tree where a sequence of steps was asked for, or the reverse.
    fn note_on_wrong_form(&self) -> Option<String> {
        if !self.report.is_readable() || self.report.form == self.homework.form() {
            return None;
        }
        let found = self.report.form.summary();
        let wanted = self.homework.form().summary();
        Some(format!("`{}` is {found}, and the assignment asks for {wanted}.", self.source.name))
    }

    fn rival_answers(&self) -> Option<String> {
        let places = self.homework.rival_answers(self.report)?;
        let [first, second] = places.map(|place| line_of(place, self.source));
        let lines =
            if first == second { format!("line {first}") } else { format!("lines {first} and {second}") };
        Some(format!("`{}` has different answers on {lines}, and must be marked by hand", self.source.name))
    }

    fn why_unreadable(&self) -> Option<String> {
        let fault = self.report.faults.iter().find(|fault| fault.kind == FaultKind::Syntax)?;
        let name = self.source.name;
        let line = line_of(fault.diagnostic.span, self.source);
        let why = &fault.diagnostic.message;
        Some(format!("`{name}` cannot be read, and must be marked by hand: on line {line}, {why}"))
    }

    /// A note for the instructor, where points may have been lost to a misreading.
    fn note_on_reading(&self) -> Option<String> {
        let name = self.source.name;
        self.report.faults.iter().find_map(|fault| match fault.kind {
            FaultKind::Syntax => Some(format!("Some of `{name}` cannot be read as a derivation.")),
            FaultKind::WrongStart => {
                Some(format!("`{name}` starts from another program or state than was asked."))
            }
            _ => None,
        })
    }

    fn first_failure(&self) -> Option<CaseResult> {
        let fault = self.report.faults.first()?;
        let span = fault.diagnostic.span;
        Some(CaseResult {
            verdict: Verdict::Wrong,
            program: Some(clipped(&format!("{}, line {}", self.source.name, line_of(span, self.source)))),
            expected: Some(clipped(fault.expected.as_deref().unwrap_or("a valid inference"))),
            actual: Some(clipped(span.text(self.source.text))),
            ..CaseResult::default()
        })
    }

    /// The one cause of all the `failed` cases.
    fn cause(&self, failed: &[CaseResult], explanation: String, view: &View<'_>) -> Cause {
        let mut cause = Cause {
            title: "The derivation is not valid".to_owned(),
            explanation,
            scored: failed.iter().any(|case| case.scored),
            cases: failed.iter().map(|case| case.name.clone()).collect(),
            ..Cause::default()
        };
        if self.may_show_faults() {
            cause.example = failed.first().cloned();
            cause.rule = Some(self.report.text(view));
        }
        cause
    }
}
