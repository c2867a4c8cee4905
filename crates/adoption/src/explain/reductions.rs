//! The programs that are one step simpler than another.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use whilst_core::signature::Kind;

use crate::grammar::{Hole, Phrase, Place, Sort};
use crate::vocabulary::Builder;

/// One part of a program, and something simpler for its place.
#[derive(Clone)]
pub(super) struct Reduction {
    pub(super) place: Place,
    pub(super) replacement: Phrase,
}

/// By this a program is simpler: it has fewer nodes, or else fewer names, or else smaller numbers.
fn complexity(phrase: &Phrase) -> (usize, usize, u64) {
    let magnitude = |node: &Phrase| if let Phrase::Number(number) = node { number.unsigned_abs() } else { 0 };
    let names = phrase.nodes().filter(|node| matches!(node, Phrase::Name(_))).count();
    (phrase.size(), names, phrase.nodes().map(magnitude).sum())
}

/// Those that save most come first. But those that may make a loop endless come last, since they are slow to try.
pub(super) fn reductions(builder: Builder<'_>, root: &Phrase) -> Vec<Reduction> {
    let mut all = Vec::new();
    for place in root.places() {
        let node = root.at(&place);
        let mut simpler = simpler_than(builder, node);
        simpler.retain(|replacement| complexity(replacement) < complexity(node));
        simpler.sort();
        simpler.dedup();
        all.extend(simpler.into_iter().map(|replacement| Reduction { place: place.clone(), replacement }));
    }
    all.sort_by_cached_key(|one| {
        let saved = root.at(&one.place).size() - one.replacement.size();
        (may_hang(builder, root, one), Reverse(saved))
    });
    all
}

/// Whether a reduction changes the test of a loop around it, or what happens to a variable of that test.
fn may_hang(builder: Builder<'_>, root: &Phrase, Reduction { place, replacement }: &Reduction) -> bool {
    let ancestors: Vec<&Phrase> = (0..place.len()).map(|depth| root.at(&place[..depth])).collect();
    let test_of = |node| match builder.kind_of(node) {
        Some(Kind::While) => builder.part(node, 0),
        Some(Kind::Repeat) => builder.part(node, 1),
        _ => None,
    };
    let tested: BTreeSet<&str> =
        ancestors.iter().filter_map(|&node| test_of(node)).flat_map(Phrase::names).collect();
    let mentions = |phrase: &Phrase| {
        phrase
            .nodes()
            .filter(|node| matches!(node, Phrase::Name(name) if tested.contains(name.as_str())))
            .count()
    };
    let is_simple = |kind: Kind| kind == Kind::Assign || kind.binary_op().is_some();
    let counts = |node: &&Phrase| builder.kind_of(node).is_some_and(is_simple) && mentions(node) > 0;
    mentions(replacement) < mentions(root.at(place)) || ancestors.iter().any(counts)
}

fn simpler_than(builder: Builder<'_>, node: &Phrase) -> Vec<Phrase> {
    let grammar = builder.grammar;
    match node {
        Phrase::Name(_) => Vec::new(),
        Phrase::Number(number) => [0, 1, number / 2, number - number.signum()].map(Phrase::Number).to_vec(),
        Phrase::List(items) => (0..items.len())
            .map(|index| Phrase::List([&items[..index], &items[index + 1..]].concat()))
            .collect(),
        Phrase::Form(form, _) => {
            let sort = grammar.forms[*form].sort;
            let is_of_the_sort =
                |inner: &&Phrase| inner.form().is_some_and(|form| grammar.forms[form].sort == sort);
            let mut simpler: Vec<Phrase> = node.nodes().skip(1).filter(is_of_the_sort).cloned().collect();
            simpler.extend(leaves(builder, sort));
            simpler
        }
    }
}

/// The smallest phrases of a sort, such as `0`, `1`, `True` and `Skip`. A new one might bring a fault of its own.
pub(super) fn leaves(builder: Builder<'_>, sort: Sort) -> Vec<Phrase> {
    let grammar = builder.grammar;
    let mut leaves = Vec::new();
    for form in grammar.forms_of(sort).into_iter().filter(|&form| !builder.vocabulary.is_added(form)) {
        match grammar.forms[form].holes[..] {
            [] => leaves.push(Phrase::Form(form, Vec::new())),
            [Hole::Number] => {
                leaves.extend([0, 1, 2].map(|number| Phrase::Form(form, vec![Phrase::Number(number)])))
            }
            _ => {}
        }
    }
    leaves
}
