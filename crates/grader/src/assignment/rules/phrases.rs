//! Building small trees.

use whilst_core::Tree;
use whilst_core::signature::{Kind, Signature, Sort};

pub(crate) fn number(value: i64) -> Tree {
    Tree::labelled(Kind::Number, value.to_string(), [])
}

pub(crate) fn variable(name: &str) -> Tree {
    Tree::labelled(Kind::Variable, name, [])
}

pub(crate) fn assign(name: &str, value: Tree) -> Tree {
    Tree::labelled(Kind::Assign, name, [value])
}

pub(crate) fn increment(name: &str) -> Tree {
    assign(name, Tree::of(Kind::Add, [variable(name), number(1)]))
}

pub(crate) fn seq(first: Tree, second: Tree) -> Tree {
    Tree::of(Kind::Seq, [first, second])
}

/// The phrase of this sort that does least: `skip`, `0` or `false`. Where all have values, it is `false`, as a loop gives.
pub(crate) fn idle(sort: Sort, signature: &Signature) -> Tree {
    match sort {
        Sort::Statement if signature.get(Kind::Skip).is_some() => Tree::of(Kind::Skip, []),
        Sort::Number if !signature.has_values() => number(0),
        _ => Tree::boolean(false),
    }
}
