//! From plain text to judgements. Whatever cannot be read is reported once, and is then [`Part::Unknown`].

mod body;
mod claims;
mod form;
mod layout;
mod line;
mod names;
mod parts;
mod prose;
mod reader;
mod schematic;
mod sides;
mod states;
mod terms;
mod values;

pub(crate) use body::{Body, Node, Sequence, WrittenStep};
pub(crate) use claims::{equated, separate};
pub(crate) use layout::Layout;
pub(crate) use line::{grammar_of, labelled};
pub(crate) use parts::{Label, Part, Side, Term};
pub(crate) use reader::Reader;
