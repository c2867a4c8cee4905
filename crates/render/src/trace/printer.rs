//! What each format of a trace implements.

use std::io::{self, Write};

use whilst_core::execute::{Snapshot, Step};
use whilst_core::{Notation, Run, Value};

use crate::writer::{Markup, Writer};

/// Is told of a trace as it is computed: its start, each step, and how it ends.
pub(super) trait Printer {
    fn start(&mut self, first: Snapshot<'_>, out: &mut dyn Write) -> io::Result<()>;
    fn step(&mut self, step: &Step<'_>, out: &mut dyn Write) -> io::Result<()>;
    fn end(self: Box<Self>, run: &Run, out: &mut dyn Write) -> io::Result<()>;
}

/// A variable of a configuration.
pub(super) struct Variable<'s> {
    /// The name under which it prints, such as `x@1` for a block's own.
    pub(super) name: String,
    pub(super) value: &'s Value,
    pub(super) is_local: bool,
}

pub(super) fn variables<'s>(snapshot: Snapshot<'s>) -> impl Iterator<Item = Variable<'s>> {
    snapshot.store.entries(snapshot.names).map(move |(slot, value)| Variable {
        name: slot.text(snapshot.names),
        value,
        is_local: slot.location.is_some(),
    })
}

/// The term of a configuration, unless that is only a store.
pub(super) fn term_text(snapshot: Snapshot<'_>, markup: Markup, notation: &Notation) -> Option<String> {
    let mut writer = Writer::new(markup, notation);
    snapshot.term?.write(&mut writer);
    Some(writer.take().text)
}
