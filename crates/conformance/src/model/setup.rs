//! What the model is told of an assignment.

use whilst_core::Settings;

use crate::Syntax;

/// An assignment, as far as the model needs to know it.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub(crate) settings: Settings,
    pub(crate) syntax: &'a Syntax,
    /// Whether the dialect is WHILE, and not imp.
    pub(crate) expressions: bool,
    /// Whether answers are text, which is compared as it is.
    pub(crate) is_text: bool,
    /// For a trace, how many steps to take at most, and whether to print them fully bracketed.
    pub(crate) trace: Option<(u64, bool)>,
}
