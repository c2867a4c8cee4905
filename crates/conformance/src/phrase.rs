//! Building small trees, and finding and replacing their parts.
//!
//! Unlike a dialect's trees, these may keep their brackets, as nodes of the kind `Group`. A student's parser can go
//! wrong on brackets alone, so the cases and the inquiry must be able to add and remove them.

use whilst_core::signature::Kind;
use whilst_core::{Tree, deep};

/// The way from a tree's root to one of its nodes: the index of a part at each level.
pub(crate) type Place = Vec<usize>;

pub fn number(value: i64) -> Tree {
    Tree::labelled(Kind::Number, value.to_string(), [])
}

pub fn variable(name: &str) -> Tree {
    Tree::labelled(Kind::Variable, name, [])
}

pub fn assign(name: &str, value: Tree) -> Tree {
    Tree::labelled(Kind::Assign, name, [value])
}

pub(crate) fn skip() -> Tree {
    Tree::of(Kind::Skip, [])
}

pub(crate) fn unary(kind: Kind, operand: Tree) -> Tree {
    Tree::of(kind, [operand])
}

pub(crate) fn binary(kind: Kind, left: Tree, right: Tree) -> Tree {
    Tree::of(kind, [left, right])
}

pub(crate) fn conditional(test: Tree, then: Tree, otherwise: Tree) -> Tree {
    Tree::of(Kind::If, [test, then, otherwise])
}

pub(crate) fn while_loop(test: Tree, body: Tree) -> Tree {
    Tree::of(Kind::While, [test, body])
}

pub fn seq(first: Tree, rest: Tree) -> Tree {
    Tree::of(Kind::Seq, [first, rest])
}

/// The phrase in brackets or braces.
pub(crate) fn group(inner: Tree) -> Tree {
    Tree::of(Kind::Group, [inner])
}

/// The items in order, grouped to the right. No items give `0`, which is no statement.
pub(crate) fn sequence(items: Vec<Tree>) -> Tree {
    items.into_iter().rev().reduce(|rest, first| seq(first, rest)).unwrap_or_else(|| number(0))
}

/// The items of a [`sequence`].
pub(crate) fn items_of(mut tree: &Tree) -> Vec<Tree> {
    let mut items = Vec::new();
    while let (Kind::Seq, [first, rest]) = tree.split() {
        items.push(first.clone());
        tree = rest;
    }
    items.push(tree.clone());
    items
}

/// Whether any node of the tree is of this kind.
pub(crate) fn contains(tree: &Tree, kind: Kind) -> bool {
    tree.nodes().any(|node| node.head() == kind)
}

/// The node at `place`.
pub(crate) fn at<'t>(tree: &'t Tree, place: &[usize]) -> &'t Tree {
    let mut node = tree;
    for &index in place {
        if let Some(part) = node.parts().get(index) {
            node = part;
        }
    }
    node
}

/// The tree with `replacement` at `place`.
pub(crate) fn replaced(tree: &Tree, place: &[usize], replacement: Tree) -> Tree {
    let Some((&index, further)) = place.split_first() else { return replacement };
    let part = deep(|| replaced(at(tree, &[index]), further, replacement));
    tree.with_part(index, part)
}

/// The place `from` and all those below it, each before its parts.
pub(crate) fn places(tree: &Tree, from: &[usize]) -> Vec<Place> {
    let mut pending = vec![from.to_vec()];
    let mut all = Vec::new();
    while let Some(place) = pending.pop() {
        for index in (0..at(tree, &place).parts().len()).rev() {
            pending.push(below(&place, index));
        }
        all.push(place);
    }
    all
}

/// The place of one part of the node at `place`.
pub(crate) fn below(place: &[usize], index: usize) -> Place {
    [place, &[index]].concat()
}

/// The tree with `change` applied to each node, from the leaves up.
pub(crate) fn mapped(tree: &Tree, change: &dyn Fn(Tree) -> Tree) -> Tree {
    let parts: Vec<Tree> = tree.parts().iter().map(|part| deep(|| mapped(part, change))).collect();
    change(tree.with_parts(parts))
}

/// The tree with none of its brackets.
pub(crate) fn without_brackets(tree: &Tree) -> Tree {
    mapped(tree, &|node| match node.split() {
        (Kind::Group, [inner]) => inner.clone(),
        _ => node,
    })
}

/// How many digits the longest numeral in a text has.
pub(crate) fn most_digits(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap_or(0)
}
