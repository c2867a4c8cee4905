//! Making a program and its first state as small as they go, while they still show a difference.

use whilst_conformance::phrase::number;
use whilst_core::signature::{Hole, Kind, Signature, Sort};
use whilst_core::{Int, Tree, Value};

use super::compare::{Difference, Finding, Judge};
use crate::assignment::rules::phrases::{idle, increment};
use crate::assignment::rules::question::Question;
use crate::assignment::rules::runner::{Effort, Start};

/// How many smaller programs are run, at most.
const MOST_TRIES: usize = 400;

pub(super) fn shrink(judge: &Judge<'_>, question: &Question, difference: Difference) -> Question {
    let signature = judge.solution.signature();
    let mut best = question.clone();
    let mut tries = 0;
    'shrinking: loop {
        for start in smaller_starts(&best.start, &signature) {
            tries += 1;
            if tries > MOST_TRIES {
                return best;
            }
            if let Some(next) = Question::new(start, judge.solution, judge.semantics, judge.monitor)
                // A program that has a right result says more than one that should have none.
                && (best.expected.results.is_empty() || !next.expected.results.is_empty())
                && judge.compare(&next, Effort::ANSWER).finding == Finding::Differs(difference)
            {
                best = next;
                continue 'shrinking;
            }
        }
        return best;
    }
}

fn smaller_starts(start: &Start, signature: &Signature) -> Vec<Start> {
    let mut trees = smaller_trees(&start.tree, Sort::Statement, signature);
    trees.sort_by_key(Tree::size);

    let mut starts: Vec<Start> = Vec::new();
    for tree in trees {
        let mut state = start.state.clone();
        state.retain(|name, _| tree.nodes().any(|node| node.text() == name));
        starts.push(Start { tree, state });
    }
    for (name, value) in &start.state {
        for nearer in nearer_zero(value.as_int().and_then(Int::to_i64)) {
            let mut smaller = start.clone();
            smaller.state.insert(name.clone(), Value::from(nearer));
            starts.push(smaller);
        }
    }
    starts
}

fn nearer_zero(value: Option<i64>) -> Vec<i64> {
    match value {
        None | Some(0) => Vec::new(),
        Some(-1 | 1) => vec![0],
        Some(value) => vec![0, value - value.signum()],
    }
}

/// Each tree that has one phrase replaced by a simpler one, or by a phrase within it.
fn smaller_trees(tree: &Tree, sort: Sort, signature: &Signature) -> Vec<Tree> {
    let mut all = simple_phrases(tree, sort, signature);
    for inner in tree.nodes().skip(1) {
        if signature.has_values() || signature.sort(inner) == Some(sort) {
            all.push(inner.clone());
        }
    }
    for (index, part) in tree.parts().iter().enumerate() {
        if let Some(Hole::Phrase(sort)) = signature.hole(tree.head(), index) {
            for smaller in smaller_trees(part, sort, signature) {
                all.push(tree.with_part(index, smaller));
            }
        }
    }
    all
}

fn simple_phrases(tree: &Tree, sort: Sort, signature: &Signature) -> Vec<Tree> {
    if tree.head() == Kind::Number {
        return nearer_zero(tree.text().parse().ok()).into_iter().map(number).collect();
    }
    let mut all = vec![idle(sort, signature)];
    match sort {
        Sort::Number => all.extend([number(0), number(1), number(2)]),
        Sort::Truth => all.push(Tree::boolean(true)),
        Sort::Statement if tree.head() == Kind::Assign => all.push(increment(tree.text())),
        Sort::Statement => {}
    }
    // A numeral is simpler than a variable, though it is no smaller.
    all.retain(|simple| simple.size() < tree.size() || (tree.head() == Kind::Variable && simple.size() == 1));
    all
}
