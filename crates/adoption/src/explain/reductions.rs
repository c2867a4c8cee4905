//! The programs that are one step simpler than another.

use crate::grammar::{Grammar, Hole, Phrase, Place, Sort};

/// One part of a program, and something simpler for its place.
#[derive(Clone)]
pub(super) struct Reduction {
    pub(super) place: Place,
    pub(super) replacement: Phrase,
}

/// By this a program is simpler: it has fewer nodes, or else smaller numbers.
pub(super) fn complexity(phrase: &Phrase) -> (usize, u64) {
    let magnitude = |node: &Phrase| if let Phrase::Number(number) = node { number.unsigned_abs() } else { 0 };
    (phrase.size(), phrase.nodes().map(magnitude).sum())
}

/// Those that save most come first.
pub(super) fn reductions(grammar: &Grammar, root: &Phrase) -> Vec<Reduction> {
    let mut all = Vec::new();
    for place in root.places() {
        let node = root.at(&place);
        let mut simpler = simpler_than(grammar, node);
        simpler.retain(|replacement| complexity(replacement) < complexity(node));
        simpler.sort();
        simpler.dedup();
        all.extend(simpler.into_iter().map(|replacement| Reduction { place: place.clone(), replacement }));
    }
    all.sort_by_cached_key(|one| one.replacement.size() as isize - root.at(&one.place).size() as isize);
    all
}

fn simpler_than(grammar: &Grammar, node: &Phrase) -> Vec<Phrase> {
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
            simpler.extend(leaves(grammar, sort));
            simpler
        }
    }
}

/// The smallest phrases of a sort, such as `0`, `1`, `True` and `Skip`.
pub(super) fn leaves(grammar: &Grammar, sort: Sort) -> Vec<Phrase> {
    let mut leaves = Vec::new();
    for form in grammar.forms_of(sort) {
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
