//! A configuration, as those who watch a run see it.

use crate::{Names, Sink, SmallStep, Store, Term};

/// A configuration as an observer sees it.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Snapshot<'a> {
    /// The term, or None if the configuration is a bare state.
    pub term: Option<&'a dyn Term>,
    /// The store.
    pub store: &'a Store,
    /// The names of the store's variables.
    pub names: &'a Names,
}

/// A machine's control as a printable term.
pub(super) struct Printable<'a, M: SmallStep> {
    pub(super) machine: &'a M,
    pub(super) control: M::Control,
    /// The step whose redex is to be marked.
    pub(super) redex: Option<usize>,
}

impl<M: SmallStep> Term for Printable<'_, M> {
    fn write(&self, sink: &mut dyn Sink) {
        self.machine.write(&self.control, self.redex, sink);
    }
}

impl<'a, M: SmallStep> Printable<'a, M> {
    pub(super) fn new(machine: &'a M, control: &M::Control, redex: Option<usize>) -> Self {
        Printable { machine, control: control.clone(), redex }
    }

    pub(super) fn snapshot<'s>(&'s self, store: &'s Store, names: &'s Names) -> Snapshot<'s> {
        let term: Option<&dyn Term> =
            if self.machine.is_bare_state(&self.control) { None } else { Some(self) };
        Snapshot { term, store, names }
    }
}
