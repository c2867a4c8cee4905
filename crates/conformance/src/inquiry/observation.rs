//! One question, and what an interpreter made of it.

use whilst_core::Tree;

use crate::{Answer, Question};

/// What an interpreter made of a question.
#[derive(Clone, Debug)]
pub struct Reply {
    /// Its answer.
    pub answer: Answer,
    /// All that it printed, if the answer is wrong.
    pub printed: String,
}

pub(super) struct Observation {
    pub(super) question: Question,
    /// With its brackets, if the interpreter saw any. None if the program is malformed or cannot be rewritten.
    pub(super) tree: Option<Tree>,
    pub(super) reply: Reply,
    pub(super) is_a_trace: bool,
}

impl Observation {
    pub(super) fn passed(&self) -> bool {
        self.question.accepts(&self.reply.answer)
    }

    pub(super) fn is_long(&self) -> bool {
        self.question.is_long()
    }

    pub(super) fn should_end_well(&self) -> bool {
        self.question.ends_well()
    }

    /// Every node of its tree, if it has one.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Tree> {
        self.tree.iter().flat_map(Tree::nodes)
    }

    /// The index of the first line of the answer that is wrong.
    pub(super) fn first_wrong_line(&self) -> Option<usize> {
        Some(self.question.expected.first()?.first_difference(&self.reply.answer))
    }
}
