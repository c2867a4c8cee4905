//! Putting an exam's questions to an interpreter, and judging its answers.

use std::ffi::OsString;

use whilst_conformance::{Answer, Ending, Exam, Output, Question};
use whilst_sandbox::{Capture, Cell, End, SandboxError};

use super::{Marker, causes, clipped, excerpt};
use crate::{CaseResult, GradeError, Submission, Verdict, scoring};

/// The first cases are `x := 1` and the like. An interpreter that hangs on this many is asked no more.
pub(super) const HOPELESS_AFTER: usize = 6;

pub(super) struct Interview<'a> {
    pub(super) marker: &'a Marker<'a>,
    pub(super) exam: &'a Exam,
    pub(super) command: &'a [OsString],
    /// The constructs that the interpreter does not have.
    pub(super) missing: &'a [String],
}

pub(super) struct Attempt {
    pub(super) result: CaseResult,
    /// None if the question was not put.
    pub(super) answer: Option<Answer>,
}

impl Interview<'_> {
    pub(super) fn unasked(&self, question: &Question, verdict: Verdict, why: String) -> Attempt {
        let assignment = self.marker.assignment;
        let result = CaseResult {
            name: question.name.clone(),
            verdict,
            scored: !question.is_open && assignment.points(&question.name) > 0.0,
            hidden: assignment.hides(&question.name, &question.tags),
            program: Some(question.program.clone()),
            expected: question
                .expected
                .first()
                .map(|expected| clipped(&expected.line(expected.lines.len().saturating_sub(1)))),
            actual: Some(why),
            ..CaseResult::default()
        };
        Attempt { result, answer: None }
    }

    pub(super) fn skipped(&self, question: &Question) -> Attempt {
        self.unasked(question, Verdict::Skipped, "not run".to_owned())
    }

    pub(super) fn ask(&self, cell: &Cell, question: &Question) -> Result<Attempt, GradeError> {
        let mut constructs = question.tree.iter().flat_map(|tree| tree.nodes()).map(|node| node.kind());
        if let Some(construct) = constructs.find(|kind| self.missing.iter().any(|missing| missing == kind)) {
            return Ok(self.unasked(question, Verdict::Wrong, format!("`{construct}` is not implemented")));
        }
        let capture = self.marker.run(cell, self.command, question.input.as_bytes(), false)?;
        let limits = &self.marker.assignment.limits;
        let endless = |verdict: Verdict, why: String| (Answer::bare(Ending::Endless), verdict, Some(why));
        let (answer, verdict, why) = match capture.end {
            End::Exited(status) => {
                let answer = self.exam.read(question, &String::from_utf8_lossy(&capture.stdout), status == 0);
                let (verdict, why) = match &answer.ending {
                    _ if question.accepts(&answer) => (Verdict::Pass, None),
                    Ending::Misshapen(how) => (Verdict::Wrong, Some(clipped(how))),
                    Ending::Crash if status == 0 => {
                        (Verdict::Wrong, Some(self.unreadable(&capture).to_owned()))
                    }
                    Ending::Crash => (Verdict::Crash, Some(format!("it failed, with exit status {status}"))),
                    _ => (Verdict::Wrong, None),
                };
                (answer, verdict, why)
            }
            End::Timeout => endless(
                Verdict::Timeout,
                format!(
                    "no answer within {} s of processor time, or twice that by the clock",
                    limits.seconds
                ),
            ),
            End::Memory => endless(Verdict::Memory, format!("it used more than {} MiB", limits.memory_mib)),
            End::Output => {
                endless(Verdict::OutputLimit, format!("it printed more than {} MiB", limits.output_mib))
            }
            _ => endless(Verdict::Crash, format!("it started more than {} processes", limits.processes)),
        };
        let mut result = self.unasked(question, verdict, why.clone().unwrap_or_default()).result;
        if verdict == Verdict::Pass {
            (result.program, result.expected, result.actual) = (None, None, None);
            return Ok(Attempt { result, answer: Some(answer) });
        }
        if let (Some(expected), None) = (question.expected.first(), why) {
            let line = expected.first_difference(&answer);
            let alternatives: Vec<String> =
                question.expected.iter().map(|expected| expected.line(line)).collect();
            (result.expected, result.actual) =
                (Some(clipped(&alternatives.join(" or "))), Some(clipped(&answer.line(line))));
            result.step = self.exam.specification().protocol.small_step.then_some(line + 1);
        }
        if answer.is_silent() && matches!(capture.end, End::Exited(_)) {
            result.output = Some(excerpt(&[capture.stdout, capture.stderr].concat(), 6))
                .filter(|output| !output.is_empty());
        }
        Ok(Attempt { result, answer: Some(answer) })
    }

    /// Why a command that exited with success has given no answer.
    fn unreadable(&self, capture: &Capture) -> &'static str {
        match [&capture.stdout, &capture.stderr].map(|stream| stream.trim_ascii().is_empty()) {
            [true, true] => "it printed nothing",
            [true, false] => "nothing on standard output; what it printed went to standard error",
            _ if self.exam.specification().protocol.output == Output::Json => {
                r#"no JSON object such as {"store": {"x": 1}}, with names in double quotes"#
            }
            _ => "no answer in the form asked for",
        }
    }

    /// As [`Interview::ask`], where a program that cannot start is the submission's own fault.
    pub(super) fn ask_submission(&self, cell: &Cell, question: &Question) -> Result<Attempt, GradeError> {
        use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
        const ENOEXEC: i32 = 8;
        match self.ask(cell, question) {
            Err(GradeError::Sandbox(SandboxError::Start { command, cause }))
                if matches!(cause.kind(), NotFound | NotADirectory | PermissionDenied)
                    || cause.raw_os_error() == Some(ENOEXEC) =>
            {
                let why = format!(
                    "`{command}` cannot start: {cause}. If it is a script, check its `#!` line and its line endings."
                );
                Ok(self.unasked(question, Verdict::Crash, why))
            }
            other => other,
        }
    }

    /// One question after another, since they share a folder. Hidden ones come last, so that an
    /// interpreter cannot keep them and print them where its author will see.
    pub(super) fn ask_in_turn(
        &self,
        cell: &Cell,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Vec<Attempt>, GradeError> {
        let questions = self.exam.questions();
        let mut results: Vec<CaseResult> =
            questions.iter().map(|question| self.skipped(question).result).collect();
        let mut answers: Vec<Option<Answer>> = vec![None; questions.len()];
        let mut order: Vec<usize> = (0..questions.len()).collect();
        order.sort_by_key(|&index| results[index].hidden);
        for (position, &index) in order.iter().enumerate() {
            if position == HOPELESS_AFTER
                && order[..position].iter().all(|&earlier| results[earlier].verdict == Verdict::Timeout)
            {
                break;
            }
            let attempt = self.ask_submission(cell, &questions[index])?;
            (results[index], answers[index]) = (attempt.result, attempt.answer);
            so_far(&results);
        }
        Ok(results.into_iter().zip(answers).map(|(result, answer)| Attempt { result, answer }).collect())
    }

    /// Scores the attempts and explains the failures. `shrunk` are smaller forms of some failures.
    pub(super) fn conclude(
        &self,
        mut attempts: Vec<Attempt>,
        mut notes: Vec<String>,
        shrunk: &[CaseResult],
    ) -> Submission {
        let questions = self.exam.questions();
        // Failing is the right answer to some questions, but not from an interpreter that does nothing else.
        let is_silent = |question: &Question| question.expected.iter().all(Answer::is_silent);
        let answers_nothing = !attempts
            .iter()
            .zip(questions)
            .any(|(attempt, question)| attempt.result.passed() && !is_silent(question));
        if answers_nothing && !questions.iter().all(is_silent) {
            for (attempt, question) in
                attempts.iter_mut().zip(questions).filter(|(attempt, _)| attempt.result.passed())
            {
                *attempt = self.unasked(
                    question,
                    Verdict::Wrong,
                    "it gives no right result for any program".to_owned(),
                );
            }
        }
        if attempts.iter().any(|attempt| attempt.result.verdict == Verdict::Skipped) {
            notes.push(format!(
                "The first {HOPELESS_AFTER} cases all ran out of time, so the rest were not run."
            ));
        }
        let (results, answers): (Vec<CaseResult>, Vec<Option<Answer>>) =
            attempts.into_iter().map(|attempt| (attempt.result, attempt.answer)).unzip();
        let answers: Vec<Option<&Answer>> = answers.iter().map(Option::as_ref).collect();
        let smallest = |result: CaseResult| {
            shrunk.iter().find(|smaller| smaller.name == result.name).cloned().unwrap_or(result)
        };
        let cases: Vec<CaseResult> = results.into_iter().map(smallest).collect();
        let causes = causes::group(self.exam, &cases, &answers);
        scoring::score(self.marker.assignment, cases, causes, notes)
    }
}
