//! Collecting the rules that a program's tree and steps cite, to measure coverage and to find the rule at fault.

use std::ops::ControlFlow;

use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Derivation, Rule};

/// The rules seen so far, once each. As an observer of a trace, it adds those of every step.
#[derive(Default)]
pub(crate) struct Citations {
    pub(crate) rules: Vec<&'static Rule>,
}

impl Citations {
    pub(crate) fn add(&mut self, tree: &Derivation<'_>) {
        for rule in tree.nodes().iter().filter_map(|node| node.rule) {
            if !self.rules.contains(&rule) {
                self.rules.push(rule);
            }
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
