//! The rules that a program's tree and steps cite.

use std::ops::ControlFlow;

use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Derivation, Rule};

#[derive(Default)]
pub(crate) struct Citations(pub(crate) Vec<&'static Rule>);

impl Citations {
    pub(crate) fn add(&mut self, tree: &Derivation<'_>) {
        for rule in tree.nodes().iter().filter_map(|node| node.rule) {
            self.0.extend((!self.0.contains(&rule)).then_some(rule));
        }
    }
}

impl TraceObserver for Citations {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.add(&step.why());
        ControlFlow::Continue(())
    }
}
