//! Making a failing program as small as it will go.

use whilst_core::{Tree, deep};

use crate::{Exam, Question};

impl Exam {
    /// A smallest question that `still_fails`, which is called at most `budget` times.
    ///
    /// Candidates are made without regard to any dialect. Those that are no program of the assignment,
    /// or do not end, never reach `still_fails`.
    pub fn shrink(
        &self,
        question: &Question,
        mut budget: usize,
        mut still_fails: impl FnMut(&Question) -> bool,
    ) -> Question {
        let mut best = question.clone();
        let mut tried: std::collections::BTreeSet<String> = [best.input.clone()].into();
        while let Some(tree) = best.tree.clone() {
            let mut candidates = smaller(&tree);
            candidates.sort_by_key(Tree::size);
            let posed = candidates.iter().filter_map(|candidate| self.pose_tree(candidate));
            let mut fresh = posed.filter(|candidate| {
                candidate.input.len() <= best.input.len() && tried.insert(candidate.input.clone())
            });
            let Some(next) = fresh.by_ref().take(budget).inspect(|_| budget -= 1).find(&mut still_fails)
            else {
                break;
            };
            best = Question { name: best.name, topic: best.topic, ..next };
        }
        best
    }
}

/// The trees that differ in one place: a node gives way to one of its parts, or to a small constant.
fn smaller(tree: &Tree) -> Vec<Tree> {
    let mut candidates: Vec<Tree> = tree.parts().to_vec();
    let constants = ["0", "1"]
        .map(|digits| Tree::named("number", digits, []))
        .into_iter()
        .chain([true, false].map(Tree::boolean));
    let is_simplest =
        matches!((tree.kind(), tree.text()), ("number", "0" | "1") | ("true" | "false" | "skip", _));
    if !is_simplest {
        candidates.extend(
            constants
                .chain([Tree::new("skip", [])])
                .filter(|constant| constant.kind() != "skip" || !tree.parts().is_empty()),
        );
    }
    for (index, part) in tree.parts().iter().enumerate() {
        candidates
            .extend(deep(|| smaller(part)).into_iter().map(|replacement| tree.with_part(index, replacement)));
    }
    candidates
}
