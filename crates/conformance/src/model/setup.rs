//! What the model is told of an assignment.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use whilst_core::signature::Signature;
use whilst_core::{Settings, Tree};

use crate::Syntax;

/// The terms that have been printed. Runs of one program with different flaws pass through mostly the same ones.
pub(crate) type PrintedTerms = RefCell<FxHashMap<Tree, String>>;

/// How the terms of a trace are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TermStyle {
    /// With brackets around every operation and braces around every body.
    FullyBracketed,
    /// With only the brackets that are needed.
    Usual,
    /// In the form in which the terms in JSON are compared.
    Canonical,
}

/// An assignment, as far as the model needs to know it.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub(crate) settings: Settings,
    /// Only for sorts, spellings and printing. What a construct means is the model's own business.
    pub(crate) signature: &'a Signature,
    pub(crate) syntax: &'a Syntax,
    /// How many steps a trace may have. None if only the result is wanted.
    pub(crate) most_steps: Option<u64>,
    pub(crate) term_style: TermStyle,
    pub(crate) printed: Option<&'a PrintedTerms>,
}

impl Model<'_> {
    /// Whether the dialect is WHILE, and not imp.
    pub(super) fn has_values(&self) -> bool {
        self.signature.has_values()
    }
}
