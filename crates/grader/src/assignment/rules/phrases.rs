//! Small trees that only homework on rules needs.

use whilst_conformance::phrase::{assign, number, variable};
use whilst_core::Tree;
use whilst_core::signature::{Kind, Signature, Sort};

pub(crate) fn increment(name: &str) -> Tree {
    assign(name, Tree::of(Kind::Add, [variable(name), number(1)]))
}

/// The phrase of this sort that does least: `skip`, `0` or `false`. Where all have values, it is `false`, as a loop gives.
pub(crate) fn idle(sort: Sort, signature: &Signature) -> Tree {
    match sort {
        Sort::Statement if signature.get(Kind::Skip).is_some() => Tree::of(Kind::Skip, []),
        Sort::Number if !signature.has_values() => number(0),
        _ => Tree::boolean(false),
    }
}
