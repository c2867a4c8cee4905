//! From what one run of an interpreter printed, and how it ended, to a verdict.
//!
//! Nothing here starts a process, so the same code can mark answers that a test has made up.

use whilst_conformance::{Answer, Ending, Exam, Output, Question};
use whilst_sandbox::End;

use super::attempt::Attempt;
use super::log::clipped;
use crate::{Assignment, CaseResult, Verdict};

#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) assignment: &'a Assignment,
    pub(crate) exam: &'a Exam,
}

impl Judge<'_> {
    /// Judges a run that exited by itself, with this `status`.
    pub(crate) fn exited(&self, question: &Question, stdout: &[u8], stderr: &[u8], status: i32) -> Attempt {
        let printed = String::from_utf8_lossy(stdout);
        let succeeded = status == 0;
        let answer = self.exam.read(question, &printed, succeeded);
        let is_right = question.accepts(&answer);

        // A pattern takes whatever it cannot read for a stuck program, so such an answer may be right by luck.
        let is_in_doubt = !is_right || (answer.is_silent() && self.output() == Output::Pattern);
        let mut in_any_format = None;
        if is_in_doubt
            && self.assignment.marks.format.is_some()
            && let Some(meant) = self.exam.read_loosely(question, &printed, succeeded)
            && meant != answer
        {
            let mut attempt = self.answered(question, meant);
            attempt.result.reformatted = attempt.result.passed() && !is_right;
            in_any_format = Some(Box::new(attempt));
        }

        let attempt = match &answer.ending {
            _ if is_right => self.passed(question, answer),
            Ending::Misshapen(how) => {
                let why = clipped(how);
                self.failed(question, answer, Verdict::Wrong, why)
            }
            Ending::Crash if succeeded => {
                self.failed(question, answer, Verdict::Wrong, self.why_unreadable(stdout, stderr).to_owned())
            }
            Ending::Crash => {
                self.failed(question, answer, Verdict::Crash, format!("it failed, with exit status {status}"))
            }
            _ => self.differing(question, answer),
        };
        Attempt { in_any_format, ..attempt }
    }

    /// Judges a run that one of the limits has stopped.
    pub(super) fn stopped(&self, question: &Question, end: End) -> Attempt {
        let limits = &self.assignment.limits;
        let (verdict, why) = match end {
            End::Timeout => {
                let seconds = limits.seconds;
                let why =
                    format!("no answer within {seconds} s of processor time, or twice that by the clock");
                (Verdict::Timeout, why)
            }
            End::Memory => (Verdict::Memory, format!("it used more than {} MiB", limits.memory_mib)),
            End::Output => (Verdict::OutputLimit, format!("it printed more than {} MiB", limits.output_mib)),
            End::Disk => {
                (Verdict::OutputLimit, format!("its files came to more than {} MiB", limits.disk_mib))
            }
            _ => (Verdict::Crash, format!("it started more than {} processes", limits.processes)),
        };
        self.failed(question, Answer::bare(Ending::Endless), verdict, why)
    }

    /// Judges an answer that has already been read.
    pub(crate) fn answered(&self, question: &Question, answer: Answer) -> Attempt {
        if question.accepts(&answer) {
            self.passed(question, answer)
        } else {
            self.differing(question, answer)
        }
    }

    /// A failure without an answer. `why` is shown in the place of one.
    pub(crate) fn unanswered(&self, question: &Question, verdict: Verdict, why: String) -> Attempt {
        let last_line = |answer: &Answer| clipped(&answer.line(answer.lines.len().saturating_sub(1)));
        let result = CaseResult {
            program: Some(question.program.clone()),
            expected: question.expected.first().map(last_line),
            actual: Some(why),
            ..self.case(question, verdict)
        };
        Attempt { result, ..Attempt::default() }
    }

    pub(crate) fn skipped(&self, question: &Question) -> Attempt {
        self.unanswered(question, Verdict::Skipped, "not run".to_owned())
    }

    fn passed(&self, question: &Question, answer: Answer) -> Attempt {
        Attempt { result: self.case(question, Verdict::Pass), answer: Some(answer), ..Attempt::default() }
    }

    fn failed(&self, question: &Question, answer: Answer, verdict: Verdict, why: String) -> Attempt {
        Attempt { answer: Some(answer), ..self.unanswered(question, verdict, why) }
    }

    /// A wrong answer, which is shown by the first line that differs.
    fn differing(&self, question: &Question, answer: Answer) -> Attempt {
        let Some(expected) = question.expected.first() else {
            return self.failed(question, answer, Verdict::Wrong, String::new());
        };
        let line = expected.first_difference(&answer);
        let alternatives: Vec<String> = question.expected.iter().map(|right| right.line(line)).collect();
        let mut result = CaseResult {
            program: Some(question.program.clone()),
            expected: Some(clipped(&alternatives.join(" or "))),
            actual: Some(clipped(&answer.line(line))),
            ..self.case(question, Verdict::Wrong)
        };

        if self.exam.specification().protocol.small_step && !question.by_result {
            result.step = Some(line + 1);
            if expected.is_half_of(&answer) {
                result.credit = self.credit_for_near_trace();
                result.misprinted = expected.differs_only_in_terms(&answer);
            }
        }

        let is_wrongly_rejected = answer.ending == Ending::Rejected && line == answer.lines.len();
        Attempt { result, answer: Some(answer), is_wrongly_rejected, ..Attempt::default() }
    }

    /// The share of a case that a nearly right trace earns, if any.
    fn credit_for_near_trace(&self) -> Option<f64> {
        let percent = self.assignment.marks.near_trace;
        if percent > 0.0 { Some(percent / 100.0) } else { None }
    }

    /// A result with the verdict and what the assignment says of the case, and nothing to show.
    fn case(&self, question: &Question, verdict: Verdict) -> CaseResult {
        CaseResult {
            name: question.name.clone(),
            verdict,
            scored: !question.is_open && self.assignment.points(&question.name) > 0.0,
            extra: !question.is_open && self.assignment.is_extra(&question.name),
            hidden: self.assignment.hides(&question.name, &question.tags),
            ..CaseResult::default()
        }
    }

    /// Why a command that exited with success has given no answer.
    fn why_unreadable(&self, stdout: &[u8], stderr: &[u8]) -> &'static str {
        let is_blank = |stream: &[u8]| stream.trim_ascii().is_empty();
        if is_blank(stdout) && is_blank(stderr) {
            "it printed nothing"
        } else if is_blank(stdout) {
            "nothing on standard output; what it printed went to standard error"
        } else if self.output() == Output::Json {
            r#"no JSON object such as {"store": {"x": 1}}, with names in double quotes"#
        } else {
            "no answer in the form asked for"
        }
    }

    /// The form in which answers are to be printed.
    pub(super) fn output(&self) -> Output {
        self.exam.specification().protocol.output
    }
}
