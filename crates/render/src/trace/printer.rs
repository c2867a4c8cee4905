//! What each format of a trace implements.

use std::io::{self, Write};

use whilst_core::execute::{Snapshot, Step};
use whilst_core::{Run, Value};

pub(super) trait Printer {
    fn start(&mut self, first: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()>;
    fn step(&mut self, step: &Step<'_>, out: &mut dyn Write) -> io::Result<()>;
    fn end(self: Box<Self>, run: &Run, out: &mut dyn Write) -> io::Result<()>;
}

/// The store of a configuration, by the names under which its variables print.
pub(super) fn named<'s>(snapshot: Snapshot<'s>) -> impl Iterator<Item = (bool, String, &'s Value)> {
    let entries = snapshot.store.entries(snapshot.names);
    entries.map(move |(slot, value)| (slot.location.is_some(), slot.text(snapshot.names), value))
}
