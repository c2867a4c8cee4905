//! The Test Anything Protocol: a line for each case, and a block of YAML under each that fails.

use serde_json::json;

use super::ci::{cause, clean, conforms, excuse, verdict};
use crate::{CaseResult, Submission};

/// TAP, under the `version` 13 or 14. The text is valid in both, but Perl's `prove` fails a number that it does not know.
pub fn tap(submission: &Submission, version: u8) -> String {
    let mut text = format!("TAP version {version}\n1..{}\n", submission.cases.len());
    for (case, number) in submission.cases.iter().zip(1..) {
        let name = escaped(&case.name);
        if conforms(case) {
            text += &format!("ok {number} - {name}\n");
            continue;
        }
        text += &match excuse(case) {
            Some(excuse) => format!("not ok {number} - {name} # TODO {excuse}\n"),
            None => format!("not ok {number} - {name}\n"),
        };
        text += &format!("  ---\n  verdict: {}\n", verdict(case));
        if !case.hidden {
            text += &details(case, submission);
        }
        text += "  ...\n";
    }
    text
}

/// A `#` would start a directive, and a line break another case.
fn escaped(name: &str) -> String {
    name.replace('\\', "\\\\").replace('#', "\\#").replace(char::is_control, " ")
}

fn details(case: &CaseResult, submission: &Submission) -> String {
    let fields = [
        ("cause", &cause(case, submission)),
        ("program", &case.program),
        ("input", &case.input),
        ("expected", &case.expected),
        ("actual", &case.actual),
        ("output", &case.output),
    ];
    let mut yaml = String::new();
    for (key, value) in fields {
        if let Some(value) = value {
            // A JSON string is a YAML one.
            yaml += &format!("  {key}: {}\n", json!(clean(value)));
        }
    }
    yaml
}
