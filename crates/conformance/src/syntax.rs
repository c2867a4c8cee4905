//! The `[syntax]` of an assignment: which constructs its programs may use, and how they are spelt.

use std::collections::BTreeMap;

use serde::Deserialize;
use whilst_core::Tree;
use whilst_core::signature::Kind;

/// The part of a dialect that an assignment covers, and how it is spelt.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Syntax {
    /// The constructs that programs may use. If this is empty, all but those that other courses add.
    pub(crate) constructs: Vec<String>,
    /// Spellings of operators in place of the usual ASCII ones, by construct.
    pub(crate) spellings: BTreeMap<String, String>,
    /// Whether brackets and `;` go without blanks around them.
    pub(crate) tight: bool,
    /// Whether bodies end with `endif` and `endwhile`.
    pub(crate) closers: bool,
    /// Whether every operation inside another is in parentheses, so that precedence does not matter.
    pub(crate) parenthesise: bool,
}

impl Syntax {
    /// Whether it allows every construct of a tree.
    pub(crate) fn covers(&self, tree: &Tree) -> bool {
        tree.nodes().all(|node| self.allows(node.head()))
    }

    /// Whether it does not rule a construct out. The language may still lack it.
    pub(crate) fn allows(&self, kind: Kind) -> bool {
        self.constructs.is_empty() || self.lists(kind)
    }

    /// Whether it names a construct, as it must one that other courses add.
    pub(crate) fn lists(&self, kind: Kind) -> bool {
        self.constructs.iter().any(|name| name == kind.name())
    }
}
