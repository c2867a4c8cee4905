//! What the model is told of an assignment.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use whilst_core::{Settings, Tree};

use crate::Syntax;

/// The terms that have been printed. Runs of one program with different flaws pass through mostly the same ones.
pub(crate) type PrintedTerms = RefCell<FxHashMap<Tree, String>>;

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
    pub(crate) printed: Option<&'a PrintedTerms>,
}
