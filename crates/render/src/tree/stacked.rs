//! A tree drawn as in a textbook: premises above a line, the conclusion below.

use whilst_core::NodeId;

use super::judgements::Judgements;
use crate::View;
use crate::writer::Line;

/// The columns between neighbours.
const GAP: isize = 3;

/// The rows of one inference, counting upward.
const CONCLUSION_ROW: usize = 0;
const BAR_ROW: usize = 1;
const PREMISES_ROW: usize = 2;

/// A subtree as pieces of text on a grid. A column may be negative, since premises can stick out to the left.
#[derive(Default)]
struct Picture {
    pieces: Vec<Placed>,
    /// The columns that each row takes up.
    extents: Vec<Extent>,
}

struct Placed {
    row: usize,
    column: isize,
    line: Line,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    start: isize,
    end: isize,
}

impl Picture {
    /// The row must be one that the picture has, or the next above those.
    fn put(&mut self, row: usize, column: isize, line: Line) {
        let end = column + line.width as isize;
        match self.extents.get_mut(row) {
            Some(extent) => {
                extent.start = extent.start.min(column);
                extent.end = extent.end.max(end);
            }
            None => self.extents.push(Extent { start: column, end }),
        }
        self.pieces.push(Placed { row, column, line });
    }

    /// From the bottom up, and from left to right.
    fn into_pieces(mut self) -> Vec<Placed> {
        self.pieces.sort_by_key(|piece| (piece.row, piece.column));
        self.pieces
    }

    /// Adds another picture, moved up by `rows` and to the right by `columns`.
    fn paste(&mut self, other: Picture, rows: usize, columns: isize) {
        for piece in other.into_pieces() {
            self.put(piece.row + rows, piece.column + columns, piece.line);
        }
    }

    /// Adds another on the right, as near as its rows allow. So a tall tree can reach over a short neighbour.
    fn paste_beside(&mut self, other: Picture) {
        let shared_rows = self.extents.iter().zip(&other.extents);
        let shift = shared_rows.map(|(left, right)| left.end + GAP - right.start).max().unwrap_or(0);
        self.paste(other, 0, shift);
    }
}

/// Draws one tree.
pub(super) struct Stacker<'a, 'j> {
    pub(super) judgements: &'a mut Judgements<'j>,
    pub(super) view: &'a View<'a>,
    /// What stands in place of a rule where the run halted.
    pub(super) failure: &'a str,
    /// Side conditions go here and get a number, if they are not to stand beside their rules.
    pub(super) notes: Option<Vec<Line>>,
}

impl Stacker<'_, '_> {
    /// The lines from top to bottom, unless they are wider than `width`.
    pub(super) fn draw(&mut self, width: usize) -> Option<Vec<String>> {
        let picture = self.picture(0);
        let left = picture.extents.iter().map(|extent| extent.start).min()?;
        let right = picture.extents.iter().map(|extent| extent.end).max()?;
        if (right - left) as usize > width {
            return None;
        }

        let mut rows: Vec<Line> = vec![Line::default(); picture.extents.len()];
        for piece in picture.into_pieces() {
            let row = &mut rows[piece.row];
            let column = (piece.column - left) as usize;
            row.text += &" ".repeat(column.saturating_sub(row.width));
            row.text += &piece.line.text;
            row.width = column + piece.line.width;
        }
        Some(rows.into_iter().rev().map(|row| row.text).collect())
    }

    fn picture(&mut self, node: NodeId) -> Picture {
        let conclusion = self.judgements.conclusion(node);
        let label = self.label(node);
        let mut premises = Picture::default();
        for premise in self.judgements.tree.premises(node) {
            premises.paste_beside(self.picture(premise));
        }

        // The bar spans the premises' conclusions. What is above those may stick out.
        let above = premises.extents.get(CONCLUSION_ROW).copied().unwrap_or_default();
        let width_above = (above.end - above.start) as usize;
        let width = conclusion.width.max(width_above);
        let centred = |inner_width: usize| ((width - inner_width) / 2) as isize;

        let mut picture = Picture::default();
        picture.put(CONCLUSION_ROW, centred(conclusion.width), conclusion);
        picture.put(BAR_ROW, 0, Line { text: self.view.bar(width), width });
        picture.put(BAR_ROW, width as isize + 1, label);
        picture.paste(premises, PREMISES_ROW, centred(width_above) - above.start);
        picture
    }

    fn label(&mut self, node: NodeId) -> Line {
        let Some(notes) = &mut self.notes else {
            return self.judgements.label_with_condition(node, self.failure);
        };
        let mut label = self.judgements.label(node, self.failure);
        if let Some(condition) = self.judgements.condition(node) {
            notes.push(condition);
            let reference = format!("({})", notes.len());
            label.text += &reference;
            label.width += reference.len();
        }
        label
    }
}
