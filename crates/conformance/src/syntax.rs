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
    /// The constructs that the course's solution does not have, whatever `constructs` says.
    #[serde(skip)]
    pub(crate) ruled_out: Vec<String>,
}

impl Syntax {
    /// Keeps a construct out of all programs.
    #[doc(hidden)]
    pub fn rule_out(&mut self, construct: &str) {
        self.ruled_out.push(construct.to_owned());
    }

    fn is_ruled_out(&self, kind: Kind) -> bool {
        self.ruled_out.iter().any(|name| name == kind.name())
    }

    /// Whether it allows every construct of a tree.
    pub(crate) fn covers(&self, tree: &Tree) -> bool {
        tree.nodes().all(|node| self.allows(node.head()))
    }

    /// Whether it does not rule a construct out. The language may still lack it.
    pub(crate) fn allows(&self, kind: Kind) -> bool {
        (self.constructs.is_empty() && !self.is_ruled_out(kind)) || self.lists(kind)
    }

    /// Whether it names a construct, as it must one that other courses add.
    pub(crate) fn lists(&self, kind: Kind) -> bool {
        self.constructs.iter().any(|name| name == kind.name()) && !self.is_ruled_out(kind)
    }
}
