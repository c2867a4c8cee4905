//! From plain text to judgements. Whatever cannot be read is reported once, and is then [`Part::Unknown`].

mod any_state;
mod body;
mod claims;
pub(crate) mod definitions;
pub(crate) mod drawing;
mod form;
mod layout;
mod line;
pub(crate) mod margin;
mod names;
mod parts;
mod prose;
mod reader;
pub(crate) mod rows;
mod shape;
mod sides;
mod states;
mod terms;
pub(crate) mod text;
mod values;

pub(crate) use body::{Body, Node, Sequence, WrittenStep};
pub(crate) use layout::Layout;
pub(crate) use line::{labelled, own_arrows};
pub(crate) use parts::{Label, Part, Side, Term};
pub(crate) use reader::Reader;
