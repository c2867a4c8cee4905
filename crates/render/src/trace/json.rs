//! A trace as JSON. The steps come first, since the outcome is not known until they are written.

use std::io::{self, Write};

use serde_json::json;
use whilst_core::execute::{Snapshot, Step};
use whilst_core::{Int, Run, Value};

use super::printer::{Printer, Variable, term_text, variables};
use crate::View;
use crate::json::{self, Object};
use crate::tree::{Judgements, WIDEST_IN_JSON, json_legend, json_node};
use crate::writer::Markup;

pub(super) struct Json<'v> {
    view: &'v View<'v>,
    why: bool,
    has_steps: bool,
}

impl<'v> Json<'v> {
    pub(super) fn new(view: &'v View<'v>, why: bool) -> Self {
        Json { view, why, has_steps: false }
    }

    fn configuration(&self, snapshot: Snapshot<'_>) -> Object {
        let mut globals = Object::new();
        let mut locals = Object::new();
        // The input and the output are variables of the state, but have keys of their own.
        let mut streams = Object::new();
        for Variable { name, value, is_local } in variables(snapshot) {
            match value {
                Value::Text(output) => streams.insert("output".to_owned(), output.plain().into()),
                Value::Input(input) => {
                    streams.insert("input".to_owned(), input.numbers().iter().map(Int::to_string).collect())
                }
                _ if is_local => locals.insert(name, json::value(value)),
                _ => globals.insert(name, json::value(value)),
            };
        }

        let term = term_text(snapshot, Markup::uncolored(self.view), self.view.notation);
        let mut members = json::object(json!({"term": term, "store": globals}));
        members.extend(streams);
        if !locals.is_empty() {
            members.insert("locals".to_owned(), locals.into());
        }
        members
    }
}

impl Printer for Json<'_> {
    fn start(&mut self, first: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"start\":{},\"steps\":[", serde_json::Value::from(self.configuration(first)))
    }

    fn step(&mut self, step: &Step<'_>, out: &mut dyn Write) -> io::Result<()> {
        let mut members = json::object(json!({"rule": self.view.notation.rule_name(step.rule)}));
        members.extend(self.configuration(step.after));
        if self.why {
            let tree = step.why();
            let mut judgements =
                Judgements::new(&tree, WIDEST_IN_JSON, Markup::uncolored(self.view), self.view);
            let nodes: serde_json::Value =
                (0..tree.nodes().len()).map(|node| json_node(&mut judgements, node, self.view)).collect();
            members.extend(json::object(json!({"why": nodes, "legend": json_legend(&judgements)})));
        }
        if self.has_steps {
            write!(out, ",")?;
        }
        self.has_steps = true;
        writeln!(out)?;
        Ok(serde_json::to_writer(out, &members)?)
    }

    fn end(self: Box<Self>, run: &Run, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "]")?;
        json::close_with(&json::run(run, self.view), out)
    }
}
