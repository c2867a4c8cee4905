//! Making a program that shows a fault in some rules as small as it will go.

use whilst_core::signature::Kind;
use whilst_core::{Numbers, Tree};

use crate::Exam;
use crate::phrase::{at, number, places, replaced, skip};

/// How many programs are run to shrink one.
const MOST_RUNS: usize = 1_500;

/// How complex a program is. Every step of shrinking lowers this, so shrinking ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    nodes: usize,
    variables: usize,
    sum_of_numerals: u64,
}

impl Weight {
    fn of(tree: &Tree) -> Weight {
        Weight {
            nodes: tree.size(),
            variables: tree.nodes().filter(|node| node.head() == Kind::Variable).count(),
            sum_of_numerals: tree.nodes().filter_map(numeral).map(i64::unsigned_abs).sum(),
        }
    }
}

fn numeral(node: &Tree) -> Option<i64> {
    if node.head() == Kind::Number { node.text().parse().ok() } else { None }
}

/// A smallest program that is made from this one, and for which `still_shows` holds.
pub(super) fn shrink(exam: &Exam, mut best: Tree, still_shows: impl Fn(&Tree) -> bool) -> Tree {
    let mut runs_left = MOST_RUNS;
    loop {
        let weight = Weight::of(&best);
        let mut candidates = [exam.smaller(&best), plainer(exam, &best)].concat();
        candidates.retain(|other| exam.signature.is_program(other) && Weight::of(other) < weight);
        candidates.sort_by_cached_key(Weight::of);
        candidates.dedup();
        candidates.truncate(runs_left);

        let Some(index) = candidates.iter().position(&still_shows) else { return best };
        runs_left -= index + 1;
        best = candidates.swap_remove(index);
    }
}

/// The trees with `skip` for one statement, or with a smaller numeral, or with `-1` for what may be negative.
fn plainer(exam: &Exam, tree: &Tree) -> Vec<Tree> {
    let has_negative_numbers = exam.specification.language.settings.numbers == Numbers::Integers;
    let mut trees = Vec::new();
    for place in places(tree, &[]) {
        let node = at(tree, &place);
        if exam.signature.is_statement(node) && exam.has(Kind::Skip) {
            trees.push(replaced(tree, &place, skip()));
        }
        if let Some(value) = numeral(node) {
            trees.push(replaced(tree, &place, number(value - value.signum())));
        }
        if matches!(node.head(), Kind::Subtract | Kind::Variable) && has_negative_numbers {
            trees.push(replaced(tree, &place, number(-1)));
        }
    }
    trees
}
