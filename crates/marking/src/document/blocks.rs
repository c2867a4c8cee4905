//! What the lines of a file are sorted into: derivations, and the meanings of names.

use super::passage::{Passage, squeezed};
use super::rows::ends_with_arrow;
use crate::grammar::lines::LineKind;
use crate::grammar::text::Text;

/// The lines of one derivation.
#[derive(Default)]
pub(super) struct Block {
    pub(super) lines: Passage,
    /// Whether it has a bar or indented premises. Otherwise it is a sequence, or a lone judgement.
    pub(super) is_tree: bool,
    pub(super) arrows: usize,
    pub(super) is_in_sentence: bool,
    /// Whether some line starts with an arrow.
    pub(super) has_steps: bool,
    /// The sequence and the offset in it, if it stands right under a step with the same arrow.
    pub(super) under: Option<(usize, usize)>,
    /// How many definitions came before it.
    pub(super) definitions_before: usize,
    /// The block that was being read before it.
    pub(super) previous: Option<usize>,
    pub(super) section: usize,
    pub(super) indent: usize,
    pub(super) last_arrow: String,
    pub(super) last_side: String,
    pub(super) is_open: bool,
}

/// A definition, or a fact about a state.
pub(super) struct Meaning {
    pub(super) name: String,
    pub(super) line: Passage,
    pub(super) is_fact: bool,
    /// The block that was read last.
    pub(super) after: Option<usize>,
    /// Whether no prose but "where" stands between that and this.
    pub(super) is_direct: bool,
    /// Whether it is introduced by "let", and so is for what follows.
    pub(super) looks_ahead: bool,
    pub(super) section: usize,
}

impl Block {
    /// Adds a `line`, whose content is `text`.
    pub(super) fn add(
        &mut self,
        line: &Passage,
        indent: usize,
        text: Text<'_>,
        kind: &LineKind<'_>,
        arrows: &[&str],
    ) {
        if self.lines.text.is_empty() {
            self.indent = indent;
        }
        self.is_open = ends_with_arrow(text);
        self.has_steps |= self.is_open;
        match kind {
            LineKind::Step(_) => self.has_steps = true,
            LineKind::Bar | LineKind::PartName(_) => self.is_tree = true,
            LineKind::Judgement(_) if indent != self.indent => self.is_tree = true,
            _ => {}
        }
        self.is_tree &= !self.has_steps;

        let mut side = text;
        while let Some((_, arrow, after)) = side.split_at_arrow(arrows) {
            self.arrows += 1;
            self.last_arrow = arrow.text.to_owned();
            side = after;
        }
        self.last_side = squeezed(side.split_once(&["  ["]).map_or(side, |(side, _)| side).text);
        self.lines.append(line);
        self.lines.add("\n");
    }
}
