//! The source that is being formatted, with the comments and labels that have not yet been put back.
//!
//! A formatter goes through a program from its start to its end, so these are handed out in that order.

use whilst_core::Span;

use crate::passes::Prepared;
use crate::sugar::Label;
use crate::token::{Kind, Token};

pub(super) struct Original<'s> {
    pub(super) source: &'s str,
    tokens: Vec<Token>,
    /// The comments still to place, last first.
    comments: Vec<Span>,
    /// The labels still to place, last first.
    labels: Vec<Label>,
}

impl<'s> Original<'s> {
    pub(super) fn new(source: &'s str, prepared: Prepared) -> Self {
        let Prepared { tokens, mut comments, decorations } = prepared;
        let mut labels = decorations.labels;
        comments.reverse();
        labels.reverse();
        Original { source, tokens, comments, labels }
    }

    /// The index of the first token that starts at or after `position`.
    fn index_at(&self, position: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < position)
    }

    pub(super) fn tokens_from(&self, position: u32) -> &[Token] {
        &self.tokens[self.index_at(position)..]
    }

    /// The blanks and line breaks that come directly before `position`.
    pub(super) fn blanks_before(&self, position: u32) -> &'s str {
        let before = self.source.get(..position as usize).unwrap_or("");
        &before[before.trim_end().len()..]
    }

    pub(super) fn take_comment_before(&mut self, position: u32) -> Option<Span> {
        self.comments.pop_if(|comment| comment.start < position)
    }

    /// The label whose brackets hold `position`. Any that end before it are given up.
    pub(super) fn label_around(&mut self, position: u32) -> Option<Label> {
        while self.labels.last().is_some_and(|label| label.whole.end <= position) {
            self.labels.pop();
        }
        self.labels.last().copied().filter(|label| label.whole.start <= position)
    }

    /// The closing bracket and the text of the next label.
    pub(super) fn take_label(&mut self) -> Option<&'s str> {
        Some(self.labels.pop()?.closer.text(self.source))
    }

    /// Where the text of a phrase starts whose span starts at `position`. A span leaves out the bracket of a label,
    /// and the `int` before a declared name.
    pub(super) fn start_of_phrase(&mut self, position: u32) -> u32 {
        if let Some(label) = self.label_around(position) {
            return label.whole.start;
        }
        match self.tokens[..self.index_at(position)].last() {
            Some(before) if before.kind == Kind::Int => before.span.start,
            _ => position,
        }
    }

    /// How far the comments of a block reach whose contents end at `position`.
    pub(super) fn end_of_block(&self, position: u32) -> u32 {
        let next = self.tokens_from(position).iter().find(|token| token.kind != Kind::Semicolon);
        let next_start = match next {
            Some(closer) if closer.kind.ends_sequence() => return closer.span.start,
            Some(token) => token.span.start,
            None => self.source.len() as u32,
        };

        // Without a closer, only a comment on the last line is the block's, and only if no code follows it there.
        match Span::new(position, next_start).text(self.source).find('\n') {
            Some(line_end) => position + line_end as u32,
            None if next.is_none() => next_start.max(position),
            None => position,
        }
    }
}
