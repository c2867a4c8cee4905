//! The JSON of results. Integers are decimal strings, since many readers would round them.

use std::io::{self, Write};

use serde_json::{Map, Value as Json, json};
use whilst_core::{Bindings, Diagnostic, Halt, Run, Severity, Span, Value};

use crate::{Source, View, outcome};

/// A JSON object.
pub type Object = Map<String, Json>;

/// A value.
pub fn value(value: &Value) -> Json {
    match value.as_bool() {
        Some(truth) => Json::Bool(truth),
        None => Json::String(value.to_string()),
    }
}

/// A store.
pub fn store(store: &Bindings) -> Json {
    store.iter().map(|(name, held)| (name.clone(), value(held))).collect()
}

/// The members of a `json!({…})`.
pub fn object(json: Json) -> Object {
    if let Json::Object(members) = json { members } else { Object::new() }
}

pub(crate) fn place(span: Span, source: &Source<'_>) -> Object {
    let (line, column) = source.position(span);
    object(json!({"line": line, "column": column}))
}

/// The keys of `whilst run`.
pub fn run(run: &Run, view: &View<'_>) -> Object {
    let result = match &run.outcome {
        Ok(Some(result)) => value(result),
        _ => Json::Null,
    };
    let mut members = object(json!({
        "outcome": outcome::name(run),
        "store": last_store(run),
        "value": result,
        "reason": null,
        "dialect": view.dialect,
        "fuel": run.fuel_used,
    }));
    if let Some(output) = run.output.as_deref() {
        members.insert("output".to_owned(), output.into());
    }

    match &run.outcome {
        Ok(_) => {}
        Err(Halt::Stuck(stuck)) => {
            let rule = stuck.rule.map(|rule| view.notation.rule_name(rule));
            members.insert("reason".to_owned(), stuck.reason.name().into());
            members.insert("rule".to_owned(), rule.into());
            members.insert("message".to_owned(), stuck.message.clone().into());
            members.extend(place(stuck.place, &view.source));
            if !run.locals.is_empty() {
                members.insert("locals".to_owned(), store(&run.locals));
            }
        }
        Err(Halt::Diverges) => members.extend(place(run.last_iteration.unwrap_or_default(), &view.source)),
        Err(Halt::Limit(limit)) => {
            members.insert("limit".to_owned(), limit.name().into());
            members.insert("message".to_owned(), outcome::limit_reached(*limit, view).into());
        }
    }
    members
}

/// The store in which a run ended or stopped.
fn last_store(run: &Run) -> Object {
    /// After a limit, an integer with more bits is null: its digits would take far longer than the run did.
    const MOST_BITS_AT_A_LIMIT: u64 = 1 << 20;

    let is_at_limit = matches!(run.outcome, Err(Halt::Limit(_)));
    let mut members = Object::new();
    for (name, held) in &run.store {
        let is_huge = held.as_int().is_some_and(|int| int.bits() > MOST_BITS_AT_A_LIMIT);
        let shown = if is_at_limit && is_huge { Json::Null } else { value(held) };
        members.insert(name.clone(), shown);
    }
    members
}

/// An error or a warning.
pub fn diagnostic(diagnostic: &Diagnostic, source: &Source<'_>) -> Json {
    let mut members = object(json!({"message": diagnostic.message}));
    members.extend(place(diagnostic.span, source));
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    members.extend(object(json!({"severity": severity, "help": diagnostic.help})));
    members.into()
}

/// Writes an object on one line.
pub fn write(members: &Object, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, members)?;
    writeln!(out)
}

/// Ends an object whose first members were streamed.
pub(crate) fn close_with(members: &Object, out: &mut dyn Write) -> io::Result<()> {
    for (key, member) in members {
        write!(out, ",\"{key}\":")?;
        serde_json::to_writer(&mut *out, member)?;
    }
    writeln!(out, "}}")
}
