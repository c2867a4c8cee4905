//! A report as JSON.

use serde_json::{Value, json};
use whilst_render::View;
use whilst_render::json::{self, Object};

use super::verdict::line_of;
use crate::{Ending, Fault, Form, Report};

/// How many faults, and how many derivations, are listed.
const MOST_LISTED: usize = 1_000;

impl Report {
    /// The keys of `whilst mark`.
    pub fn json(&self, view: &View<'_>) -> Object {
        let errors: Vec<Object> =
            self.faults.iter().take(MOST_LISTED).map(|fault| error(fault, view)).collect();
        let derivations: Vec<Value> =
            self.each().iter().take(MOST_LISTED).map(|one| derivation(one, view)).collect();
        json::object(json!({
            "ok": self.is_valid(),
            "errors": errors,
            "form": form_name(self.form),
            "size": self.size,
            "ending": self.ending.map(ending_name),
            "dialect": view.dialect,
            "derivations": derivations,
        }))
    }
}

fn error(fault: &Fault, view: &View<'_>) -> Object {
    let rule = fault.rule.map(|rule| view.notation.rule_name(rule));
    let mut members = json::object(json!({"kind": fault.kind.name()}));
    members.extend(json::object(json::diagnostic(&fault.diagnostic, &view.source)));
    members.extend(json::object(json!({"rule": rule, "expected": fault.expected})));
    members
}

fn derivation(report: &Report, view: &View<'_>) -> Value {
    json!({
        "line": line_of(report.place, view),
        "ok": report.is_valid(),
        "form": form_name(report.form),
        "size": report.size,
        "ending": report.ending.map(ending_name),
        "any_state": report.any_state.as_ref().map(|_| if report.is_proved { "proved" } else { "sampled" }),
        "assumptions": report.assumptions,
    })
}

fn form_name(form: Form) -> &'static str {
    match form {
        Form::Tree => "tree",
        Form::Steps => "steps",
        Form::StepTree => "step-tree",
    }
}

fn ending_name(ending: Ending) -> &'static str {
    match ending {
        Ending::Final => "final",
        Ending::Stuck => "stuck",
        Ending::Repeats => "repeats",
        Ending::Open => "open",
    }
}
