//! The tree that justifies one small step.
//!
//! The step is taken again for each subterm on the way to the redex. So each judgement is computed, and none is assumed.

use super::Job;
use super::snapshot::Printable;
use crate::{Config, Derivation, Limits, Meter, Names, Premise, Recorder, Rule, Semantics, SmallStep};

/// One judgement of the tree.
struct Level<C> {
    /// What its term steps to.
    after: Config<C>,
    /// Its rule, if its premise steps to another term, and if that steps to a bare state. An axiom is both.
    if_unfinished: &'static Rule,
    if_finished: &'static Rule,
}

/// The tree of the step numbered `choice` from `before`.
pub(super) fn justify<'a, M: SmallStep>(
    machine: &'a M,
    before: &Config<M::Control>,
    choice: usize,
    names: &Names,
    job: &Job<'_>,
) -> Derivation<'a> {
    if let Some(tree) = machine.justification(before, choice, names) {
        return tree;
    }
    let unbounded = Limits { fuel: u64::MAX, nodes: u64::MAX, memory_bytes: u64::MAX, ..job.limits };
    let mut meter = Meter::new(unbounded, job.monitor);
    let recorder = Recorder::started(names.clone(), &before.store, unbounded);
    let mut step = |control: &M::Control, choice: usize| {
        let mut config = Config { control: control.clone(), store: before.store.clone() };
        let axiom = machine.step(&mut config, choice, &mut meter).ok()?;
        Some((axiom, config))
    };

    // From the conclusion up: open each judgement.
    let mut levels: Vec<Level<M::Control>> = Vec::new();
    let mut control = before.control.clone();
    let mut choice = choice;
    while let Some((axiom, after)) = step(&control, choice) {
        if recorder.open(|| Printable::new(machine, &control, None)).is_err() {
            break;
        }
        // Where a part is stuck and the whole is not, as when an exception is caught, the step has no premise.
        let premise =
            machine.premise(&control, choice).filter(|part| step(&part.control, part.choice).is_some());
        let Some(premise @ Premise { if_unfinished, if_finished, .. }) = premise else {
            levels.push(Level { after, if_unfinished: axiom, if_finished: axiom });
            break;
        };
        levels.push(Level { after, if_unfinished, if_finished });
        control = premise.control;
        choice = premise.choice;
    }

    // From the axiom down: close them. An enclosing block that ends releases its variable, so stores may differ.
    let mut has_finished = false;
    let mut store = before.store.clone();
    while let Some(Level { after, if_unfinished, if_finished }) = levels.pop() {
        for (slot, _) in store.entries(names).chain(after.store.entries(names)) {
            recorder.wrote(slot, after.store.get(slot));
        }
        store = after.store;

        recorder.cite(if has_finished { if_finished } else { if_unfinished });
        has_finished = machine.is_bare_state(&after.control);
        if !has_finished {
            recorder.leaves(Printable::new(machine, &after.control, None));
        }
        recorder.close(None, true);
    }
    recorder.finish(Semantics::SmallStep)
}
