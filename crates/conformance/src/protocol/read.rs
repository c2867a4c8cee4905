//! Reading what an interpreter printed, in the format that the assignment asks for.

use whilst_core::{Int, Value};

use super::report::{RawStore, Report, ReportedOutcome, plain_reason};
use super::settings::{Output, Protocol};
use super::wording::{LONGEST_TEXT, Wording};
use crate::behaviour::TermForm;
use crate::{Answer, Ending};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

impl Wording<'_> {
    /// Reads what an interpreter printed before it exited, with success or not.
    pub(crate) fn read(&self, printed: &str, succeeded: bool) -> Answer {
        let printed = printed.trim_start_matches(BYTE_ORDER_MARK);
        let answer = match self.protocol.output {
            Output::Json => self.read_json(printed),
            Output::Pattern => self.read_pattern(printed, succeeded),
            Output::Text => Some(self.judged_part(read_text(printed))),
        };
        if let Some(answer) = answer {
            let is_spoilt = answer.ending == Ending::Result && self.protocol.has_failed(printed, succeeded);
            if !is_spoilt {
                return answer;
            }
        }
        if !succeeded && self.protocol.stuck_by_exit {
            Answer::bare(Ending::Stuck(None))
        } else {
            Answer::bare(Ending::Crash)
        }
    }

    pub(super) fn read_json(&self, printed: &str) -> Option<Answer> {
        let report = Report::find(printed)?;
        let mut lines = Vec::new();
        if self.protocol.small_step {
            for step in report.steps.iter().flatten() {
                let term = step.term.as_deref().filter(|term| !term.trim().is_empty());
                lines.push(self.step(term, TermForm::Free, &self.raw_store(&step.store)));
            }
        }
        let ending = match report.outcome()? {
            ReportedOutcome::Terminated => {
                lines.push(self.reported_result(&report)?);
                Ending::Result
            }
            ReportedOutcome::Stuck => Ending::Stuck(report.reason.as_deref().map(plain_reason)),
            ReportedOutcome::Error => return Some(Answer::bare(Ending::Rejected)),
            ReportedOutcome::GaveUp if self.protocol.step_limit.is_some() => Ending::Result,
            ReportedOutcome::GaveUp => return Some(Answer::bare(Ending::Endless)),
        };
        Some(self.judged_part(Answer { ending, lines }))
    }

    fn reported_result(&self, report: &Report<'_>) -> Option<String> {
        let store = self.raw_store(report.store.as_ref()?);
        let value = report.value.map(|raw| normalised(raw.get()));
        let output: Option<String> = report.output.and_then(|raw| serde_json::from_str(raw.get()).ok());
        Some(self.result(value, store, &output.unwrap_or_default()))
    }

    fn raw_store(&self, store: &RawStore<'_>) -> String {
        self.store(store.iter().map(|(name, raw)| (name.as_str(), normalised(raw.get()))).collect())
    }

    fn read_pattern(&self, printed: &str, succeeded: bool) -> Option<Answer> {
        let Protocol { result_pattern, entry_pattern, rejection_pattern, .. } = self.protocol;
        if let Some(result) = result_pattern.as_ref()?.0.find_iter(printed).last() {
            let mut entries = Vec::new();
            for entry in entry_pattern.as_ref()?.0.captures_iter(result.as_str()) {
                if let (Some(name), Some(value)) = (entry.name("name"), entry.name("value")) {
                    entries.push((name.as_str(), normalised(value.as_str())));
                }
            }
            return Some(Answer { ending: Ending::Result, lines: vec![self.store(entries)] });
        }

        // Whatever else an interpreter says before it exits with success is taken for an error message.
        if !succeeded || printed.trim().is_empty() {
            return None;
        }
        let rejects = rejection_pattern.as_ref().is_some_and(|rejection| rejection.0.is_match(printed));
        Some(Answer::bare(if rejects { Ending::Rejected } else { Ending::Stuck(None) }))
    }
}

fn read_text(printed: &str) -> Answer {
    let lines = printed.trim_end().lines().map(|line| line.trim_end().to_owned());
    Answer { ending: Ending::Result, lines: lines.collect() }
}

/// A value in any of the ways that languages print it: `5`, `"5"`, `5.0`, `True`.
pub(super) fn parse_value(text: &str) -> Option<Value> {
    // Converting a numeral takes more than linear time.
    if text.len() >= LONGEST_TEXT {
        return None;
    }
    let text = text.trim_matches('"').trim().to_ascii_lowercase();
    if let Some(value) = Value::parse(&text) {
        return Some(value);
    }
    let float: f64 = text.parse().ok()?;
    if !float.is_finite() || float.fract() != 0.0 {
        return None;
    }
    Int::parse(&format!("{float:.0}")).map(Value::Int)
}

/// A value as the reference prints it; or else the text as it is.
fn normalised(text: &str) -> String {
    match parse_value(text) {
        Some(value) => value.to_string(),
        None => text.to_owned(),
    }
}
