//! From what one run printed, and how it ended, to a verdict.

use whilst_conformance::{Answer, Ending, Output, Question};
use whilst_sandbox::End;

use super::interview::{Attempt, Interview};
use super::log::clipped;
use crate::Verdict;

impl Interview<'_> {
    pub(crate) fn read(&self, question: &Question, stdout: &[u8], stderr: &[u8], status: i32) -> Attempt {
        let printed = String::from_utf8_lossy(stdout);
        let answer = self.exam.read(question, &printed, status == 0);
        let is_right = question.accepts(&answer);
        // A pattern takes whatever it cannot read for a stuck program.
        let is_in_doubt =
            !is_right || (answer.is_silent() && self.exam.specification().protocol.output == Output::Pattern);
        let meant = (is_in_doubt && self.executor.assignment.marks.format.is_some())
            .then(|| self.exam.read_loosely(question, &printed, status == 0))
            .flatten()
            .filter(|meant| *meant != answer);
        let (verdict, why) = match &answer.ending {
            _ if is_right => (Verdict::Pass, None),
            Ending::Misshapen(how) => (Verdict::Wrong, Some(clipped(how))),
            Ending::Crash if status == 0 => {
                (Verdict::Wrong, Some(self.unreadable(stdout, stderr).to_owned()))
            }
            Ending::Crash => (Verdict::Crash, Some(format!("it failed, with exit status {status}"))),
            _ => (Verdict::Wrong, None),
        };
        let loosely = meant.map(|meant| {
            let verdict = if question.accepts(&meant) { Verdict::Pass } else { Verdict::Wrong };
            let mut attempt = self.judged(question, meant, verdict, None);
            attempt.result.reformatted = attempt.result.passed() && !is_right;
            Box::new(attempt)
        });
        Attempt { loosely, ..self.judged(question, answer, verdict, why) }
    }

    pub(crate) fn cut_short(&self, question: &Question, end: End) -> Attempt {
        let limits = &self.executor.assignment.limits;
        let (verdict, why) = match end {
            End::Timeout => (
                Verdict::Timeout,
                format!(
                    "no answer within {} s of processor time, or twice that by the clock",
                    limits.seconds
                ),
            ),
            End::Memory => (Verdict::Memory, format!("it used more than {} MiB", limits.memory_mib)),
            End::Output => (Verdict::OutputLimit, format!("it printed more than {} MiB", limits.output_mib)),
            End::Disk => {
                (Verdict::OutputLimit, format!("its files came to more than {} MiB", limits.disk_mib))
            }
            _ => (Verdict::Crash, format!("it started more than {} processes", limits.processes)),
        };
        self.judged(question, Answer::bare(Ending::Endless), verdict, Some(why))
    }

    /// Without a `why`, a failure is shown by the first line that differs.
    pub(crate) fn judged(
        &self,
        question: &Question,
        answer: Answer,
        verdict: Verdict,
        why: Option<String>,
    ) -> Attempt {
        let mut result = self.unasked(question, verdict, why.clone().unwrap_or_default()).result;
        if verdict == Verdict::Pass {
            (result.program, result.expected, result.actual) = (None, None, None);
        } else if let (Some(expected), None) = (question.expected.first(), why) {
            let line = expected.first_difference(&answer);
            let alternatives: Vec<String> =
                question.expected.iter().map(|expected| expected.line(line)).collect();
            (result.expected, result.actual) =
                (Some(clipped(&alternatives.join(" or "))), Some(clipped(&answer.line(line))));
            result.step = self.exam.specification().protocol.small_step.then_some(line + 1);
            let share = self.executor.assignment.marks.near_trace / 100.0;
            if result.step.is_some() && expected.is_half_of(&answer) {
                result.credit = (share > 0.0).then_some(share);
                result.misprinted = expected.differs_only_in_terms(&answer);
            }
        }
        Attempt { result, answer: Some(answer), ..Attempt::default() }
    }

    /// Why a command that exited with success has given no answer.
    fn unreadable(&self, stdout: &[u8], stderr: &[u8]) -> &'static str {
        match [stdout, stderr].map(|stream| stream.trim_ascii().is_empty()) {
            [true, true] => "it printed nothing",
            [true, false] => "nothing on standard output; what it printed went to standard error",
            _ if self.exam.specification().protocol.output == Output::Json => {
                r#"no JSON object such as {"store": {"x": 1}}, with names in double quotes"#
            }
            _ => "no answer in the form asked for",
        }
    }
}
