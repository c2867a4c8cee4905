//! The answer in words and as JSON.

use serde_json::{Value as Json, json};
use whilst_core::{Bindings, PlainText, Span, Term};
use whilst_reason::{Condition, Purpose, Status, Text, Validity, Verification};
use whilst_render::report::Line;
use whilst_render::{View, json, outcome};

use crate::reasoning::{self, tried};

pub(super) fn lines<'v>(verification: &'v Verification, view: &View<'_>) -> Vec<Line<'v>> {
    let mut lines = verdict(verification, view);
    if verification.outline.is_empty() {
        return lines;
    }
    lines.push(Line::Heading("Proof outline".to_owned()));
    lines.extend(verification.outline.iter().map(|line| {
        let remark = line.condition.map(|index| format!("by ({})", index + 1));
        Line::Formula(line.depth + 1, &line.text, remark.unwrap_or_default())
    }));
    lines.push(Line::Heading("Verification conditions".to_owned()));
    for (condition, number) in verification.conditions.iter().zip(1..) {
        let (purpose, status) = (purpose(condition.purpose, view), status(&condition.status, view));
        lines.push(Line::Sentence(1, format!("({number}) {purpose}: {status}")));
        lines.push(Line::Formula(3, &condition.formula, String::new()));
    }
    lines
}

fn verdict(verification: &Verification, view: &View<'_>) -> Vec<Line<'static>> {
    let store = |store: &Bindings| outcome::result(None, store, view);
    let (verdict, details) = match &verification.validity {
        Validity::Valid if verification.outline.is_empty() => (
            "valid, by symbolic execution of every run; no outline can be built for this program",
            Vec::new(),
        ),
        Validity::Valid => ("valid: every verification condition holds", Vec::new()),
        Validity::Invalid(run) => {
            let start = format!("it starts in {}, where the precondition is true", store(&run.initial));
            (
                "invalid: a run breaks the triple",
                vec![start, format!("it ends in {}, where the postcondition is false", store(&run.last))],
            )
        }
        Validity::Unknown(attempts) => {
            let open = verification
                .conditions
                .iter()
                .zip(1..)
                .filter(|(condition, _)| condition.status != Status::Holds);
            let open = open.map(|(condition, number)| {
                format!("condition ({number}) {}", status(&condition.status, view))
            });
            (
                "unknown: there is no proof, and no run was found that breaks the triple",
                open.chain(tried(attempts)).collect(),
            )
        }
    };
    reasoning::verdict(verdict.to_owned(), details)
}

fn purpose(purpose: Purpose, view: &View<'_>) -> String {
    let line = |place: Span| view.source.position(place).0;
    match purpose {
        Purpose::Start => "the precondition is strong enough".to_owned(),
        Purpose::Preservation(place) => format!("the loop on line {} keeps its invariant", line(place)),
        Purpose::Exit(place) => {
            format!("the invariant on line {} is strong enough for what follows", line(place))
        }
    }
}

fn status(status: &Status, view: &View<'_>) -> String {
    match status {
        Status::Holds => "holds".to_owned(),
        Status::Fails(state) => format!("fails in {}", outcome::result(None, state, view)),
        Status::Undefined(state) => {
            format!("fails in {}, where it divides by zero", outcome::result(None, state, view))
        }
        Status::Undecided(obstacle) => format!("is undecided, since {obstacle}"),
    }
}

pub(super) fn members(verification: &Verification, view: &View<'_>) -> json::Object {
    let mut members = json::object(match &verification.validity {
        Validity::Valid => json!({"verdict": "valid", "witness": null}),
        Validity::Invalid(run) => {
            json!({"verdict": "invalid", "witness": json::store(&run.initial), "final": json::store(&run.last)})
        }
        Validity::Unknown(attempts) => {
            json!({"verdict": "unknown", "witness": null, "tried": tried(attempts)})
        }
    });
    let outline = verification.outline.iter().map(
        |line| json!({"depth": line.depth, "text": plain(&line.text, view), "condition": line.condition}),
    );
    members.insert(
        "conditions".to_owned(),
        verification.conditions.iter().map(|each| condition(each, view)).collect(),
    );
    members.insert("outline".to_owned(), outline.collect());
    members
}

fn condition(condition: &Condition, view: &View<'_>) -> Json {
    let (kind, place) = match condition.purpose {
        Purpose::Start => ("start", None),
        Purpose::Preservation(place) => ("preservation", Some(place)),
        Purpose::Exit(place) => ("exit", Some(place)),
    };
    let (status, state) = match &condition.status {
        Status::Holds => ("holds", None),
        Status::Fails(state) | Status::Undefined(state) => ("fails", Some(json::store(state))),
        Status::Undecided(_) => ("undecided", None),
    };
    let line = place.map(|place| view.source.position(place).0);
    json!({"kind": kind, "line": line, "formula": plain(&condition.formula, view), "status": status, "state": state})
}

fn plain(text: &Text, view: &View<'_>) -> String {
    let mut sink = PlainText { text: String::new(), ascii: view.ascii };
    text.write(&mut sink);
    sink.text
}
