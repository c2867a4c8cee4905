//! One question, and what an interpreter made of it.

use whilst_core::Tree;

use crate::behaviour::LONG;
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
    /// With its brackets, if the interpreter saw any. None if the program is malformed or outside the core.
    pub(super) tree: Option<Tree>,
    pub(super) reply: Reply,
    pub(super) is_a_trace: bool,
}

impl Observation {
    pub(super) fn passed(&self) -> bool {
        self.question.accepts(&self.reply.answer)
    }

    pub(super) fn is_long(&self) -> bool {
        self.question.fuel > LONG
    }

    pub(super) fn size(&self) -> (usize, usize) {
        (self.tree.as_ref().map_or(0, Tree::size), self.question.program.len())
    }

    pub(super) fn should_end_well(&self) -> bool {
        self.question.ends_well()
    }
}
