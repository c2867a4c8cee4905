//! The JSON object of the native protocol, and finding it among whatever else an interpreter printed.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Deserializer;
use serde_json::value::RawValue;

/// The `outcome` of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReportedOutcome {
    Terminated,
    Stuck,
    Error,
    /// `limit` or `diverges`.
    GaveUp,
}

impl ReportedOutcome {
    pub(super) fn parse(word: &str) -> Option<ReportedOutcome> {
        match word {
            "terminated" => Some(ReportedOutcome::Terminated),
            "stuck" => Some(ReportedOutcome::Stuck),
            "error" => Some(ReportedOutcome::Error),
            "limit" | "diverges" => Some(ReportedOutcome::GaveUp),
            _ => None,
        }
    }
}

pub(super) type RawStore<'a> = BTreeMap<String, &'a RawValue>;

/// Numbers stay text, since a JSON reader would round the long ones.
#[derive(Deserialize)]
pub(super) struct Report<'a> {
    outcome: Option<String>,
    pub(super) reason: Option<String>,
    #[serde(borrow)]
    pub(super) store: Option<RawStore<'a>>,
    pub(super) value: Option<&'a RawValue>,
    pub(super) output: Option<&'a RawValue>,
    pub(super) steps: Option<Vec<ReportedStep<'a>>>,
}

#[derive(Deserialize)]
pub(super) struct ReportedStep<'a> {
    pub(super) term: Option<String>,
    #[serde(borrow)]
    pub(super) store: RawStore<'a>,
}

impl<'a> Report<'a> {
    /// The last report that starts a line, or else the last of any.
    pub(super) fn find(printed: &'a str) -> Option<Report<'a>> {
        let mut last_at_line_start = None;
        let mut last_within_line = None;
        for object in objects(printed) {
            let Some(report) = Report::parse(object.text) else { continue };
            if object.starts_line {
                last_at_line_start = Some(report);
            } else {
                last_within_line = Some(report);
            }
        }
        // An object that was never finished swallows the one after it, so the last line gets a try of its own.
        last_at_line_start
            .or(last_within_line)
            .or_else(|| Report::parse(printed.trim_end().lines().next_back()?))
    }

    fn parse(object: &'a str) -> Option<Report<'a>> {
        let report: Report<'a> = serde_json::from_str(object).ok()?;
        report.outcome()?;
        Some(report)
    }

    /// A report that has a store may leave its outcome out.
    pub(super) fn outcome(&self) -> Option<ReportedOutcome> {
        match &self.outcome {
            Some(word) => ReportedOutcome::parse(word),
            None if self.store.is_some() => Some(ReportedOutcome::Terminated),
            None => None,
        }
    }
}

/// A JSON object within a longer text.
pub(super) struct Object<'a> {
    pub(super) text: &'a str,
    pub(super) starts_line: bool,
}

/// The outermost objects. Students leave prompts and debugging output in, so anything may stand around them.
pub(super) fn objects(printed: &str) -> impl Iterator<Item = Object<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at += printed[at..].find('{')?;
            let (before, rest) = printed.split_at(at);
            match Deserializer::from_str(rest).into_iter::<&RawValue>().next()? {
                Ok(object) => {
                    at += object.get().len();
                    let starts_line = before.is_empty() || before.ends_with('\n');
                    return Some(Object { text: object.get(), starts_line });
                }
                Err(error) if error.is_eof() => return None,
                // Going on from the fault, and not from the next brace, keeps this linear.
                Err(error) => at += offset_of(&error, rest).max(1),
            }
        }
    })
}

/// Where in `text` an error is. The error itself has only a line and a column, which count from 1.
fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let start_of_line: usize = lines_before.map(str::len).sum();
    text.floor_char_boundary((start_of_line + error.column()).saturating_sub(1))
}

/// `Division by zero` is `division-by-zero`.
pub(super) fn plain_reason(reason: &str) -> String {
    reason.trim().to_lowercase().replace([' ', '_'], "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_report_is_found_among_other_output() {
        let pretty = "{\n \"steps\": [\n{\"store\": {\"x\": 0}}\n ],\n \"store\": {\"x\": 1}\n}";
        let around = [
            ("> ", "\ndone"),
            ("{'x': 0}\n{\n", "\n{}"),
            ("{\"parts\": [\n", ""),
            ("{ x := 1 } => ", ""),
            ("", "\nwas {\"store\": {}}\n{\"outcome\": \"done\"}"),
        ];
        let framed = around.map(|(before, after)| format!("{before}{{\"store\": {{\"x\": 1}}}}{after}"));
        for printed in framed.iter().map(String::as_str).chain([pretty]) {
            let store = Report::find(printed).and_then(|report| report.store);
            assert_eq!(store.map(|store| store["x"].get()), Some("1"), "{printed}");
        }
        assert!(Report::find(&pretty[..pretty.len() - 1]).is_none());
    }
}
