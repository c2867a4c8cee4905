//! Abstract syntax in one shape for every dialect, for the tools that generate, shrink and compare programs.

use std::fmt;
use std::sync::Arc;

use crate::deep;
use crate::kind::Kind;

/// A construct, such as `assign` or `add`, and its parts. Cloning takes constant time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree(Arc<Branch>);

#[derive(PartialEq, Eq, Hash)]
struct Branch {
    kind: Kind,
    size: usize,
    text: Box<str>,
    parts: Vec<Tree>,
}

impl Tree {
    /// Trees are for homework-sized programs, and the tools recurse over them. A dialect makes none larger.
    pub const MOST_NODES: usize = 2_000;

    /// A construct with a name or a numeral of its own.
    pub fn named(kind: &'static str, text: impl Into<Box<str>>, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::labelled(Kind::of_name(kind), text, parts)
    }

    /// A construct that has only parts.
    pub fn new(kind: &'static str, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::named(kind, "", parts)
    }

    /// As [`Tree::named`], from a typed kind.
    #[doc(hidden)]
    pub fn labelled(kind: Kind, text: impl Into<Box<str>>, parts: impl Into<Vec<Tree>>) -> Tree {
        let parts: Vec<Tree> = parts.into();
        let size = parts.iter().fold(1usize, |size, part| size.saturating_add(part.size()));
        Tree(Arc::new(Branch { kind, size, text: text.into(), parts }))
    }

    /// As [`Tree::new`], from a typed kind.
    #[doc(hidden)]
    pub fn of(kind: Kind, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::labelled(kind, "", parts)
    }

    /// `true` or `false`.
    pub fn boolean(truth: bool) -> Tree {
        Tree::of(Kind::of_truth(truth), [])
    }

    /// The construct.
    pub fn kind(&self) -> &'static str {
        self.0.kind.name()
    }

    /// As [`Tree::kind`], but typed.
    #[doc(hidden)]
    #[inline]
    pub fn head(&self) -> Kind {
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

    /// As [`Tree::shape`], but typed.
    #[doc(hidden)]
    #[inline]
    pub fn split(&self) -> (Kind, &[Tree]) {
        (self.0.kind, &self.0.parts)
    }

    /// How many nodes it has.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The same construct with other parts.
    pub fn with_parts(&self, parts: impl Into<Vec<Tree>>) -> Tree {
        Tree::labelled(self.head(), self.text(), parts)
    }

    /// The same tree with one part replaced.
    pub fn with_part(&self, index: usize, part: Tree) -> Tree {
        let mut parts = self.parts().to_vec();
        if let Some(old) = parts.get_mut(index) {
            *old = part;
        }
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

/// Dropping recurses into the parts, so it too must go through `deep`.
impl Drop for Branch {
    fn drop(&mut self) {
        let parts = std::mem::take(&mut self.parts);
        if !parts.is_empty() {
            deep(|| drop(parts));
        }
    }
}

/// `(assign x (number 1))`
impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}", self.kind())?;
        if !self.text().is_empty() {
            write!(out, " {}", self.text())?;
        }
        for part in self.parts() {
            deep(|| write!(out, " {part:?}"))?;
        }
        write!(out, ")")
    }
}
