//! A tree drawn as in a textbook: premises above a line, the conclusion below.

use whilst_core::NodeId;

use super::judgements::Judgements;
use crate::View;
use crate::writer::Line;

/// The columns between neighbours.
const GAP: isize = 3;

/// Rows count upward from the conclusion, which is row 0.
#[derive(Default)]
struct Picture {
    /// Each has its row and its column.
    pieces: Vec<(usize, isize, Line)>,
    /// The columns that each row takes up.
    extents: Vec<(isize, isize)>,
}

impl Picture {
    fn put(&mut self, row: usize, column: isize, line: Line) {
        let extent = (column, column + line.width as isize);
        match self.extents.get_mut(row) {
            Some((start, end)) => (*start, *end) = (extent.0.min(*start), extent.1.max(*end)),
            None => self.extents.push(extent),
        }
        self.pieces.push((row, column, line));
    }

    /// Adds another picture, whose rows must not leave a gap above this one's.
    fn paste(&mut self, mut other: Picture, rows: usize, columns: isize) {
        other.pieces.sort_by_key(|&(row, column, _)| (row, column));
        other.pieces.into_iter().for_each(|(row, column, line)| self.put(row + rows, column + columns, line));
    }

    /// Adds another as far left as it goes. A tall tree can reach over a short neighbour.
    fn beside(&mut self, other: Picture) {
        let clearances =
            self.extents.iter().zip(&other.extents).map(|(mine, theirs)| mine.1 + GAP - theirs.0);
        let shift = clearances.max().unwrap_or(0);
        self.paste(other, 0, shift);
    }
}

pub(super) struct Stacker<'a, 'j> {
    pub(super) judgements: &'a mut Judgements<'j>,
    pub(super) view: &'a View<'a>,
    pub(super) failure: &'a str,
    /// Side conditions go here and get a number, if they are not to stand beside their rules.
    pub(super) notes: Option<Vec<Line>>,
}

impl Stacker<'_, '_> {
    /// The lines from top to bottom, unless they are wider than `width`.
    pub(super) fn draw(&mut self, width: usize) -> Option<Vec<String>> {
        let Picture { mut pieces, extents } = self.picture(0);
        let left = extents.iter().map(|extent| extent.0).min()?;
        if extents.iter().any(|extent| (extent.1 - left) as usize > width) {
            return None;
        }
        pieces.sort_by_key(|&(row, column, _)| (row, column));
        let mut rows: Vec<Line> = vec![Line::default(); extents.len()];
        for (row, column, line) in pieces {
            let (row, column) = (&mut rows[row], (column - left) as usize);
            row.text += &(" ".repeat(column.saturating_sub(row.width)) + &line.text);
            row.width = column + line.width;
        }
        Some(rows.into_iter().rev().map(|row| row.text).collect())
    }

    fn picture(&mut self, node: NodeId) -> Picture {
        let conclusion = self.judgements.conclusion(node);
        let label = self.label(node);
        // The line spans the premises' conclusions; their own labels may stick out.
        let mut premises = Picture::default();
        for premise in self.judgements.tree.premises(node) {
            premises.beside(self.picture(premise));
        }
        let (start, end) = premises.extents.first().copied().unwrap_or((0, 0));
        let width = conclusion.width.max((end - start) as usize);
        let bar = Line { text: if self.view.ascii { "-" } else { "─" }.repeat(width), width };

        let mut picture = Picture::default();
        picture.put(0, (width - conclusion.width) as isize / 2, conclusion);
        picture.put(1, 0, bar);
        picture.put(1, width as isize + 1, label);
        picture.paste(premises, 2, (width as isize - (end - start)) / 2 - start);
        picture
    }

    fn label(&mut self, node: NodeId) -> Line {
        let mut label = self.judgements.label(node, self.failure);
        if let Some(condition) = self.judgements.condition(node) {
            let addition = match &mut self.notes {
                None => Line { text: format!(" if {}", condition.text), width: condition.width + 4 },
                Some(notes) => {
                    notes.push(condition);
                    let text = format!("({})", notes.len());
                    Line { width: text.len(), text }
                }
            };
            label.text += &addition.text;
            label.width += addition.width;
        }
        label
    }
}
