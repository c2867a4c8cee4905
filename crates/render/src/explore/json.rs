//! The results of a search as JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value as Json, json};
use whilst_core::Limit;
use whilst_core::execute::{Ending, Exploration, Witness};

use crate::View;
use crate::json::{self, Object};

/// As JSON.
pub fn json(found: &Exploration<'_>, view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let outputs: BTreeSet<&str> = found.finals.iter().filter_map(|ending| ending.output.as_deref()).collect();
    let members = json!({
        "finals": final_stores(&found.finals),
        "outputs": outputs,
        "stuck": !found.stuck.is_empty(),
        "diverges": found.endless.is_some(),
        "complete": found.cut_short.is_none(),
        "configurations": found.configurations,
        "reduced": found.reduced,
        "omitted": found.omitted,
        "limit": found.cut_short.map(Limit::name),
        "executions": executions(found, view),
    });
    json::write(&json::object(members), out)
}

/// Endings that differ only in their output stand next to each other, and are listed once.
fn final_stores(finals: &[Ending]) -> Json {
    let have_one_result = |a: &Ending, b: &Ending| a.store == b.store && a.value == b.value;
    finals.chunk_by(have_one_result).map(|alike| json::store(&alike[0].store)).collect()
}

/// One execution for each way of ending, with the schedule that replays it.
fn executions(found: &Exploration<'_>, view: &View<'_>) -> Vec<Object> {
    let mut executions: Vec<Object> = Vec::new();
    for ending in &found.finals {
        if ending.execution().is_some() {
            executions.push(finite_execution("terminated", ending));
        }
    }
    for (stuck, ending) in &found.stuck {
        let mut members = finite_execution("stuck", ending);
        members.insert("reason".to_owned(), stuck.reason.name().into());
        members.extend(json::place(stuck.place, &view.source));
        executions.push(members);
    }
    if let Some((witness, _)) = &found.endless {
        executions.push(execution("diverges", witness));
    }
    if found.by_big_steps {
        // The choices of a search for a tree are no schedule for a trace.
        for members in &mut executions {
            members.extend([("steps".to_owned(), Json::Null), ("schedule".to_owned(), Json::Null)]);
        }
    }
    executions
}

fn execution(outcome: &str, witness: &Witness) -> Object {
    json::object(json!({"outcome": outcome, "steps": witness.steps, "schedule": witness.schedule}))
}

fn finite_execution(outcome: &str, ending: &Ending) -> Object {
    let mut members = execution(outcome, &ending.witness);
    members.insert("store".to_owned(), json::store(&ending.store));
    members.insert("value".to_owned(), ending.value.as_ref().map(json::value).into());
    if let Some(output) = ending.output.as_deref() {
        members.insert("output".to_owned(), output.into());
    }
    members
}
