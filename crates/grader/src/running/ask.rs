//! Putting an exam's questions to an interpreter.

use std::time::{Duration, Instant};

use whilst_conformance::{Ending, Output, Question};
use whilst_sandbox::{Capture, Cell, End, SandboxError};

use super::interview::{Attempt, HOPELESS_AFTER, Interview, hopeless};
use super::log::{ends, own_message, placeless};
use crate::{CaseResult, GradeError, Verdict, files};

impl Interview<'_> {
    pub(crate) fn ask(&self, cell: &Cell, question: &Question) -> Result<Attempt, GradeError> {
        self.put(cell, question, || self.executor.run(cell, self.command, question.input.as_bytes(), false))
    }

    /// As [`Interview::ask`] for a program that counts for nothing: one try, within this much processor time.
    pub(crate) fn probe(
        &self,
        cell: &Cell,
        question: &Question,
        patience: Option<Duration>,
    ) -> Result<Attempt, GradeError> {
        let mut bounds = self.executor.assignment.bounds(false);
        bounds.cpu = bounds.cpu.min(patience.unwrap_or(Duration::MAX));
        let mut attempt = self.put(cell, question, || {
            self.executor.run_once(cell, self.command, question.input.as_bytes(), &bounds)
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
            End::Exited(status) => self.read(question, &capture.stdout, &capture.stderr, status),
            end => self.cut_short(question, end),
        };
        if !attempt.result.passed() {
            // An answer is shown as such, so only what came beside it is a message.
            let is_json = self.exam.specification().protocol.output == Output::Json;
            let is_answered = attempt.answer.as_ref().is_some_and(|answer| {
                !answer.is_silent()
                    || (is_json && matches!(answer.ending, Ending::Stuck(_) | Ending::Rejected))
            });
            let [stdout, stderr] =
                [&capture.stdout, &capture.stderr].map(|bytes| placeless(&ends(bytes), cell.folder()));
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
    pub(crate) fn ask_submission(&self, cell: &Cell, question: &Question) -> Result<Attempt, GradeError> {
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
                let [printed, why] =
                    [format!("{command}: {cause}"), why].map(|text| placeless(&text, cell.folder()));
                Ok(Attempt { printed, ignored_input: true, ..self.unasked(question, Verdict::Crash, why) })
            }
            other => other,
        }
    }

    /// One question after another, since they share a folder. Hidden ones come last, so that an
    /// interpreter cannot keep them and print them where its author will see.
    pub(crate) fn ask_in_turn(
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
