//! Which tokens may be changed, and which variables they can see.

use std::ops::Range;

/// What is known about a run of tokens. Each is given by where it starts in the file.
#[derive(Default)]
pub(super) struct Roles<'a> {
    /// The tokens of expressions, as opposed to those of patterns, types and declarations.
    pub(super) in_expression: Vec<usize>,
    pub(super) binders: Vec<Binder<'a>>,
}

/// A variable that a pattern binds.
pub(super) struct Binder<'a> {
    pub(super) name: &'a str,
    /// Where its pattern starts.
    pub(super) pattern: usize,
    /// The bytes of the file in which it can be used.
    pub(super) scope: Range<usize>,
}
