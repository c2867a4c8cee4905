//! Telling a student what is wrong with a JSON object that the protocol does not describe.

use serde_json::{Map, Value as Json};
use whilst_core::Reason;

use super::report::{ReportedOutcome, objects, plain_reason};
use super::settings::Protocol;

/// A message lists no more of an object's keys than this.
const MOST_KEYS: usize = 8;

type Object = Map<String, Json>;

/// If an object was printed that the protocol does not describe, how it departs from that.
pub(crate) fn departure(printed: &str, protocol: &Protocol) -> Option<String> {
    // A `{}` within a line is more likely part of something that is no JSON.
    let last = objects(printed).filter(|object| object.starts_line || object.text.contains('"')).last()?;
    let object: Object = serde_json::from_str(last.text).ok()?;

    let outcome = match given(&object, "outcome") {
        None => ReportedOutcome::Terminated,
        Some(written) => match written.as_str().and_then(ReportedOutcome::parse) {
            Some(outcome) => outcome,
            None => {
                return Some(format!(
                    r#"`outcome` is {written}; it must be "terminated", "stuck" or "error""#
                ));
            }
        },
    };
    let fault = match outcome {
        ReportedOutcome::Terminated => fault_in_store(&object),
        ReportedOutcome::Stuck => fault_in_reason(&object),
        ReportedOutcome::Error | ReportedOutcome::GaveUp => return None,
    };
    if fault.is_none() && protocol.small_step {
        return fault_in_steps(&object);
    }
    fault
}

fn fault_in_store(object: &Object) -> Option<String> {
    if given(object, "store").is_some_and(Json::is_object) {
        return None;
    }
    Some(lacks(object, "store", r#"{"store": {"x": 1}}, or {"outcome": "stuck"}"#))
}

fn fault_in_reason(object: &Object) -> Option<String> {
    let reason = given(object, "reason")?;
    if let Some(written) = reason.as_str().map(plain_reason)
        && Reason::ALL.iter().any(|known| known.name() == written)
    {
        return None;
    }
    // The later reasons are those of constructs that few assignments have.
    let usual = Reason::ALL.iter().filter(|&&known| known <= Reason::TypeError);
    let names: Vec<&str> = usual.map(|known| known.name()).collect();
    Some(format!("`reason` is {reason}; leave it out, or use one of: {}", names.join(", ")))
}

fn fault_in_steps(object: &Object) -> Option<String> {
    let Some(steps) = given(object, "steps").and_then(Json::as_array) else {
        let example = r#""steps": [{"term": "skip", "store": {"x": 1}}], for a stuck run too"#;
        return Some(lacks(object, "steps", example));
    };
    let is_step =
        |step: &Json| step["store"].is_object() && (step["term"].is_string() || step["term"].is_null());
    let index = steps.iter().position(|step| !is_step(step))?;
    Some(format!("step {} needs a `store`, and a `term` that is text or null", index + 1))
}

/// The value of a key, where `null` counts as none.
fn given<'a>(object: &'a Object, key: &str) -> Option<&'a Json> {
    object.get(key).filter(|value| !value.is_null())
}

fn lacks(object: &Object, key: &str, example: &str) -> String {
    let keys: Vec<String> = object.keys().take(MOST_KEYS).map(|key| format!("`{key}`")).collect();
    let has = if keys.is_empty() { String::new() } else { format!(", only {}", keys.join(", ")) };
    format!("the object has no `{key}`{has}; print {example}")
}
