//! The stack of premises that a proof has yet to prove.

use whilst_core::{Ignored, Slot, Stack};

use crate::interface::Ended;
use crate::scope::Scope;
use crate::tree::StmtId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    /// Prove the premise `⟨S, s⟩ → s′`, where `s` is the store when its turn comes.
    Prove(StmtId, Scope),
    /// Pick the rule for a statement such as `repeat`, now that its first premise is proved.
    Resume(StmtId, Scope),
    /// Pick the rule for a `try`, now that its body has ended by an exception.
    Catch(StmtId, Scope),
    /// End a block, now that its body is proved. Its variable vanishes, if it has one.
    Leave(Option<Slot>),
}

impl Goal {
    /// How the first premise has ended, if this goal has waited for one.
    #[inline(always)]
    pub(super) fn first_premise(self) -> Option<Ended> {
        match self {
            Goal::Resume(..) => Some(Ended::Normally),
            Goal::Catch(..) => Some(Ended::Throwing),
            Goal::Prove(..) | Goal::Leave(_) => None,
        }
    }
}

/// How many goals are kept together. Few programs have more at once, and so many are still cheap to copy.
const CHUNK: usize = 16;

/// A stack that is quick to change at the top, and quick to copy and hash at any depth.
///
/// The top is a plain vector. Below that are full chunks, which all copies of the stack share.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Goals {
    /// It holds at most a chunk, and is empty only if the whole stack is. So equal stacks are split alike.
    top: Vec<Goal>,
    below: Stack<[Goal; CHUNK]>,
    len: usize,
    /// For each open judgement of a recorded tree, how many goals will be left once it is proved.
    open: Ignored<Vec<usize>>,
}

impl Goals {
    pub(super) fn to_prove(stmt: StmtId, scope: Scope) -> Goals {
        Goals { top: vec![Goal::Prove(stmt, scope)], len: 1, ..Goals::default() }
    }

    /// The goal on top.
    #[inline]
    pub(super) fn next(&self) -> Option<Goal> {
        self.top.last().copied()
    }

    /// The goals from the top down.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Goal> {
        let below = self.below.iter().flat_map(|chunk| chunk.iter().rev());
        self.top.iter().rev().chain(below)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, goal: Goal) {
        if self.top.len() == CHUNK {
            self.put_chunk_below();
        }
        self.top.push(goal);
        self.len += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Goal> {
        let goal = self.top.pop()?;
        self.len -= 1;
        if self.top.is_empty() && self.len > 0 {
            self.take_chunk_from_below();
        }
        Some(goal)
    }

    #[cold]
    fn put_chunk_below(&mut self) {
        if let Some(&chunk) = self.top.first_chunk() {
            self.below.push(chunk);
        }
        self.top.clear();
    }

    #[cold]
    fn take_chunk_from_below(&mut self) {
        if let Some(chunk) = self.below.pop() {
            self.top.extend(chunk);
        }
    }

    /// Notes that a judgement of the tree begins. It is proved when the stack is back at its present height.
    #[inline]
    pub(super) fn open_judgement(&mut self) {
        self.open.0.push(self.len);
    }

    /// How many judgements about statements are open.
    pub(super) fn open_judgements(&self) -> usize {
        self.open.0.len()
    }

    /// Forgets the innermost open judgement if it has no premise left, and tells whether that was so.
    #[inline(always)]
    pub(super) fn take_proved_judgement(&mut self) -> bool {
        self.open.0.pop_if(|height| *height == self.len).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn goal(number: u32) -> Goal {
        Goal::Prove(StmtId(number), Scope::default())
    }

    fn stack(height: u32) -> Goals {
        let mut goals = Goals::default();
        for number in 0..height {
            goals.push(goal(number));
        }
        goals
    }

    #[test]
    fn goals_come_off_in_reverse_order_across_chunks() {
        let mut goals = stack(40);
        assert!(goals.iter().copied().eq((0..40).rev().map(goal)));
        for number in (0..40).rev() {
            assert!(goals.pop() == Some(goal(number)));
        }
        assert!(goals.pop().is_none());
    }

    #[test]
    fn a_stack_that_has_shrunk_equals_one_that_never_grew() {
        let mut shrunk = stack(40);
        for height in (0..40).rev() {
            shrunk.pop();
            assert!(shrunk == stack(height), "at height {height}");
        }
    }
}
