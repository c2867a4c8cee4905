//! Abstract syntax in one shape for every dialect, for the tools that generate, shrink and compare programs.

use std::fmt;
use std::sync::Arc;

use crate::{BinaryOp, Connective, deep};

/// A construct, such as `assign` or `add`, and its parts. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree(Arc<Branch>);

#[derive(PartialEq, Eq, Hash)]
struct Branch {
    kind: &'static str,
    size: usize,
    text: Box<str>,
    parts: Vec<Tree>,
}

impl Tree {
    /// Trees are for homework-sized programs, and the tools recurse over them. A dialect makes none larger.
    pub const MOST_NODES: usize = 2_000;

    /// A construct with a name or a numeral of its own.
    pub fn named(kind: &'static str, text: impl Into<Box<str>>, parts: impl Into<Vec<Tree>>) -> Tree {
        let parts: Vec<Tree> = parts.into();
        let size = parts.iter().fold(1usize, |size, part| size.saturating_add(part.size()));
        Tree(Arc::new(Branch { kind, size, text: text.into(), parts }))
    }

    /// A construct that has only parts.
    pub fn new(kind: &'static str, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::named(kind, "", parts)
    }

    /// `true` or `false`.
    pub fn boolean(truth: bool) -> Tree {
        Tree::new(if truth { "true" } else { "false" }, [])
    }

    /// The construct.
    pub fn kind(&self) -> &'static str {
        self.0.kind
    }

    /// Its name or numeral; empty if it has none.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Its parts, from left to right.
    pub fn parts(&self) -> &[Tree] {
        &self.0.parts
    }

    /// The construct and the parts, to match on.
    pub fn shape(&self) -> (&'static str, &[Tree]) {
        (self.kind(), self.parts())
    }

    /// How many nodes it has.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The same construct with other parts.
    pub fn with_parts(&self, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::named(self.kind(), self.text(), parts)
    }

    /// The same tree with one part replaced.
    pub fn with_part(&self, index: usize, part: Tree) -> Tree {
        let mut parts = self.parts().to_vec();
        parts.get_mut(index).into_iter().for_each(|old| *old = part.clone());
        self.with_parts(parts)
    }

    /// Every node, each before its parts.
    pub fn nodes(&self) -> impl Iterator<Item = &Tree> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.parts().iter().rev());
            Some(node)
        })
    }
}

impl Drop for Branch {
    fn drop(&mut self) {
        let parts = std::mem::take(&mut self.parts);
        if !parts.is_empty() {
            deep(|| drop(parts));
        }
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}{}{}", self.kind(), if self.text().is_empty() { "" } else { " " }, self.text())?;
        self.parts().iter().try_for_each(|part| deep(|| write!(out, " {part:?}")))?;
        write!(out, ")")
    }
}

const OPERATORS: &[(BinaryOp, &str)] = &[
    (BinaryOp::Add, "add"),
    (BinaryOp::Subtract, "subtract"),
    (BinaryOp::Multiply, "multiply"),
    (BinaryOp::Divide, "divide"),
    (BinaryOp::Remainder, "remainder"),
    (BinaryOp::Equal, "equal"),
    (BinaryOp::NotEqual, "not-equal"),
    (BinaryOp::Less, "less"),
    (BinaryOp::LessOrEqual, "less-equal"),
    (BinaryOp::Greater, "greater"),
    (BinaryOp::GreaterOrEqual, "greater-equal"),
];

impl BinaryOp {
    /// Its construct in a [`Tree`].
    pub fn kind(self) -> &'static str {
        OPERATORS.iter().find(|(op, _)| *op == self).map_or("", |(_, kind)| kind)
    }

    /// The operator of a construct, if it is one.
    pub fn of_kind(kind: &str) -> Option<BinaryOp> {
        OPERATORS.iter().find(|(_, known)| *known == kind).map(|&(op, _)| op)
    }
}

impl Connective {
    /// Its construct in a [`Tree`].
    pub fn kind(self) -> &'static str {
        match self {
            Connective::And => "and",
            Connective::Or => "or",
        }
    }
}
