//! Making a failing program as small as it will go.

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
            let candidates = self.smaller(&tree);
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
