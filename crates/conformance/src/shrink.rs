//! Making a failing program as small as it will go, so that a person can see what is wrong with it.

use std::collections::BTreeSet;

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
        let mut tried = BTreeSet::from([best.input.clone()]);
        'shrinking: while let Some(tree) = &best.tree {
            for candidate in self.smaller(tree) {
                if budget == 0 {
                    break;
                }
                let Some(next) = self.pose_tree(&candidate) else { continue };
                if next.input.len() > best.input.len() || !tried.insert(next.input.clone()) {
                    continue;
                }
                budget -= 1;
                if still_fails(&next) {
                    best = Question { name: best.name, topic: best.topic, ..next };
                    continue 'shrinking;
                }
            }
            break;
        }
        best
    }
}
