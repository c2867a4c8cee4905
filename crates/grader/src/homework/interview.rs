//! Putting an exam's questions to an interpreter, and judging its answers.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use whilst_conformance::{Answer, Ending, Exam, Output, Question};
use whilst_sandbox::{Capture, Cell, End, SandboxError};

use super::Marker;
use super::log::{clipped, ends, own_message};
use crate::{CaseResult, GradeError, Verdict, files};

/// The first cases are `x := 1` and the like. An interpreter that hangs on this many is asked no more.
pub(super) const HOPELESS_AFTER: usize = 6;

/// Nor is one that fails this many in one way without reading them.
const DEAF_AFTER: usize = 3;

pub(super) struct Interview<'a> {
    pub(super) marker: &'a Marker<'a>,
    pub(super) exam: &'a Exam,
    pub(super) command: &'a [OsString],
    /// The constructs that the interpreter does not have.
    pub(super) missing: &'a [String],
    /// What the build left in the folder; None where that is the user's own.
    pub(super) built: Option<&'a BTreeSet<PathBuf>>,
}

#[derive(Clone, Default)]
pub(super) struct Attempt {
    pub(super) result: CaseResult,
    /// None if the question was not put.
    pub(super) answer: Option<Answer>,
    /// How it fares if any format will do, where that differs.
    pub(super) loosely: Option<Box<Attempt>>,
    /// Where it failed, what it printed.
    pub(super) printed: String,
    pub(super) ignored_input: bool,
    pub(super) took: Duration,
}

impl Attempt {
    pub(super) fn is_right_somehow(&self) -> bool {
        self.result.passed() || self.loosely.as_ref().is_some_and(|attempt| attempt.result.passed())
    }
}

/// Why there is no point in going on after these first attempts, if there is none.
pub(super) fn hopeless(first: &[&Attempt]) -> Option<String> {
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
    pub(super) fn unasked(&self, question: &Question, verdict: Verdict, why: String) -> Attempt {
        let assignment = self.marker.assignment;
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

    pub(super) fn skipped(&self, question: &Question) -> Attempt {
        self.unasked(question, Verdict::Skipped, "not run".to_owned())
    }

    /// A construct of the question that the interpreter does not have.
    pub(super) fn missing_in(&self, question: &Question) -> Option<&'static str> {
        let mut constructs = question.tree.iter().flat_map(|tree| tree.nodes()).map(|node| node.kind());
        constructs.find(|kind| self.missing.iter().any(|missing| missing == kind))
    }

    pub(super) fn ask(&self, cell: &Cell, question: &Question) -> Result<Attempt, GradeError> {
        self.put(cell, question, || self.marker.run(cell, self.command, question.input.as_bytes(), false))
    }

    /// As [`Interview::ask`] for a program that counts for nothing: one try, within this much processor time.
    pub(super) fn probe(
        &self,
        cell: &Cell,
        question: &Question,
        patience: Option<Duration>,
    ) -> Result<Attempt, GradeError> {
        let mut bounds = self.marker.assignment.bounds(false);
        bounds.cpu = bounds.cpu.min(patience.unwrap_or(Duration::MAX));
        let mut attempt = self.put(cell, question, || {
            self.marker.run_once(cell, self.command, question.input.as_bytes(), &bounds)
        })?;
        if attempt.result.verdict == Verdict::Timeout {
            attempt.result.actual = Some("no answer in many times what other programs take".to_owned());
        }
        Ok(attempt)
    }

    fn put(
        &self,
        cell: &Cell,
        question: &Question,
        run: impl FnOnce() -> Result<Capture, GradeError>,
    ) -> Result<Attempt, GradeError> {
        if let Some(construct) = self.missing_in(question) {
            return Ok(self.unasked(question, Verdict::Wrong, format!("`{construct}` is not implemented")));
        }
        let started = Instant::now();
        let capture = run()?;
        let took = started.elapsed();
        // So that one case that fills the folder does not cost the others.
        if let (End::Disk, Some(built)) = (capture.end, self.built) {
            files::remove_all_but(built, cell.folder());
        }
        let mut attempt = match capture.end {
            End::Exited(status) => self.read(question, &capture, status),
            end => self.cut_short(question, end),
        };
        if !attempt.result.passed() {
            // An answer is shown as such, so only what came beside it is a message.
            let is_json = self.exam.specification().protocol.output == Output::Json;
            let is_answered = attempt.answer.as_ref().is_some_and(|answer| {
                !answer.is_silent()
                    || (is_json && matches!(answer.ending, Ending::Stuck(_) | Ending::Rejected))
            });
            let placeless =
                |bytes: &[u8]| ends(bytes).replace(&format!("{}/", cell.folder().display()), "./");
            let (stdout, stderr) = (placeless(&capture.stdout), placeless(&capture.stderr));
            attempt.printed = format!("{}\n{stderr}", stdout.trim_end());
            let message = own_message(if is_answered { &stderr } else { &attempt.printed });
            attempt.result.output =
                Some(message).filter(|message| !message.is_empty() && matches!(capture.end, End::Exited(_)));
            if let Some(loose) = attempt.loosely.as_mut().filter(|loose| !loose.result.passed()) {
                (loose.printed, loose.result.output) =
                    (attempt.printed.clone(), attempt.result.output.clone());
            }
        }
        attempt.loosely.iter_mut().for_each(|loose| loose.took = took);
        Ok(Attempt { ignored_input: capture.ignored_input, took, ..attempt })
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
                let printed =
                    format!("{command}: {cause}").replace(&format!("{}/", cell.folder().display()), "./");
                let why = why.replace(&format!("{}/", cell.folder().display()), "./");
                Ok(Attempt { printed, ignored_input: true, ..self.unasked(question, Verdict::Crash, why) })
            }
            other => other,
        }
    }

    /// One question after another, since they share a folder. Hidden ones come last, so that an
    /// interpreter cannot keep them and print them where its author will see.
    pub(super) fn ask_in_turn(
        &self,
        cell: &Cell,
        notes: &mut Vec<String>,
        so_far: &dyn Fn(&[CaseResult]),
    ) -> Result<Vec<Attempt>, GradeError> {
        let questions = self.exam.questions();
        let mut attempts: Vec<Attempt> = questions.iter().map(|question| self.skipped(question)).collect();
        let mut results: Vec<CaseResult> = attempts.iter().map(|attempt| attempt.result.clone()).collect();
        let mut order: Vec<usize> = (0..questions.len()).collect();
        order.sort_by_key(|&index| results[index].hidden);
        for (position, &index) in order.iter().enumerate() {
            let first: Vec<&Attempt> =
                order[..position.min(HOPELESS_AFTER)].iter().map(|&index| &attempts[index]).collect();
            if let Some(why) = (position <= HOPELESS_AFTER).then(|| hopeless(&first)).flatten() {
                notes.push(why);
                break;
            }
            attempts[index] = self.ask_submission(cell, &questions[index])?;
            results[index] = attempts[index].result.clone();
            so_far(&results);
        }
        Ok(attempts)
    }
}
