//! The `[syntax]` of an assignment: which constructs its programs may use, and how they are spelt.

use std::collections::BTreeMap;

use serde::Deserialize;
use whilst_core::Tree;
use whilst_core::signature::{Kind, Signature};

/// The part of a dialect that an assignment covers, and how it is spelt.
#[derive(Clone, Debug, Deserialize)]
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
    /// Whether `-3` can be written. If not, programs have `0 - 3`.
    pub(crate) negative_literals: bool,
    /// Whether `x1` is a name.
    pub(crate) digits_in_names: bool,
    pub(crate) block_brackets: BlockBrackets,
    /// The constructs that the course's solution does not have, whatever `constructs` says.
    #[serde(skip)]
    pub(crate) ruled_out: Vec<String>,
}

/// What stands around a statement that is part of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum BlockBrackets {
    #[serde(rename = "{}")]
    Braces,
    #[serde(rename = "()")]
    Parentheses,
}

impl Default for Syntax {
    fn default() -> Syntax {
        Syntax {
            constructs: Vec::new(),
            spellings: BTreeMap::new(),
            tight: false,
            closers: false,
            parenthesise: false,
            negative_literals: true,
            digits_in_names: true,
            block_brackets: BlockBrackets::Braces,
            ruled_out: Vec::new(),
        }
    }
}

impl Syntax {
    /// Whether each numeral and each variable of a tree can be written.
    pub(crate) fn can_spell(&self, tree: &Tree, signature: &Signature) -> bool {
        let is_negative = |node: &Tree| node.head() == Kind::Number && node.text().starts_with('-');
        let has_digit = |node: &Tree| {
            signature.names_variable(node) && node.text().contains(|c: char| c.is_ascii_digit())
        };
        (self.negative_literals || !tree.nodes().any(is_negative))
            && (self.digits_in_names || !tree.nodes().any(has_digit))
    }

    /// A text that is kept as it was written, but with this syntax's brackets around its blocks.
    pub(crate) fn with_block_brackets(&self, text: &str) -> String {
        if self.block_brackets == BlockBrackets::Braces {
            return text.to_owned();
        }
        let mut pieces: Vec<String> = text.split('"').map(str::to_owned).collect();
        // Every other piece is within a string.
        for piece in pieces.iter_mut().step_by(2) {
            *piece = piece.replace('{', "(").replace('}', ")");
        }
        pieces.join("\"")
    }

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
