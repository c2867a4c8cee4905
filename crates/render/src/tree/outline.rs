//! A tree as a list of rows, each conclusion above its premises.
//!
//! The tree of a loop is as deep as the loop is long, and so would run off the right of the page.
//! Where it gets too deep, a row says "by D₁", and the part `D₁` starts again at the left further down.

use std::collections::VecDeque;

use whilst_core::{Derivation, NodeId};

/// From this depth a tree goes on in a part of its own.
const DEEPEST: usize = 12;

pub(super) struct Row {
    pub(super) node: NodeId,
    /// The number of the part that it starts, unless that is the main one.
    pub(super) starts: Option<u64>,
    /// The number of the part that proves it, if its premises do not follow.
    pub(super) goes_on_in: Option<u64>,
    /// For each step down to it from the root of its part, whether that is to a last premise.
    pub(super) path: Vec<bool>,
}

/// The rows of a tree, from top to bottom.
pub(super) struct Rows<'t, F> {
    tree: &'t Derivation<'t>,
    /// Tells whether a node has room for its row at some depth.
    fits: F,
    /// The rows of the current part that are still to come, the next one last.
    pending: Vec<Row>,
    /// The first rows of the parts that are still to come.
    parts: VecDeque<Row>,
    last_part_number: u64,
}

impl<'t, F: FnMut(NodeId, usize) -> bool> Rows<'t, F> {
    pub(super) fn new(tree: &'t Derivation<'t>, fits: F) -> Self {
        let mut pending: Vec<Row> = Vec::new();
        if !tree.nodes().is_empty() {
            pending.push(Row { node: 0, starts: None, goes_on_in: None, path: Vec::new() });
        }
        Rows { tree, fits, pending, parts: VecDeque::new(), last_part_number: 0 }
    }

    /// Whether the `premises` of a row at `depth` are better shown in a new part.
    fn needs_new_part(&mut self, premises: &[NodeId], depth: usize) -> bool {
        let has_premises = |&node: &NodeId| self.tree.premises(node).next().is_some();
        if depth >= DEEPEST && premises.iter().any(has_premises) {
            return true;
        }
        // A new part is of no help to a row that is too wide even there.
        premises
            .iter()
            .any(|&premise| !(self.fits)(premise, depth + 1) && depth > 0 && (self.fits)(premise, 1))
    }
}

impl<F: FnMut(NodeId, usize) -> bool> Iterator for Rows<'_, F> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let mut row = self.pending.pop().or_else(|| self.parts.pop_front())?;
        let premises: Vec<NodeId> = self.tree.premises(row.node).collect();

        if self.needs_new_part(&premises, row.path.len()) {
            self.last_part_number += 1;
            let part = Some(self.last_part_number);
            row.goes_on_in = part;
            self.parts.push_back(Row { node: row.node, starts: part, goes_on_in: None, path: Vec::new() });
            return Some(row);
        }

        for (index, &premise) in premises.iter().enumerate().rev() {
            let mut path = row.path.clone();
            path.push(index + 1 == premises.len());
            self.pending.push(Row { node: premise, starts: None, goes_on_in: None, path });
        }
        Some(row)
    }
}
