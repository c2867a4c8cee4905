//! From a file to judgements. Whatever cannot be read is reported once, and is then [`Part::Unknown`].

mod body;
mod drawing;
mod form;
mod layout;
mod line;
mod margin;
mod names;
mod parts;
mod prose;
mod reader;
mod shape;
mod sides;
mod states;
mod terms;
mod text;

pub(crate) use body::{Body, Node, Sequence};
pub(crate) use layout::Layout;
pub(crate) use parts::{Label, Part, Side, Term};
pub(crate) use reader::Reader;
