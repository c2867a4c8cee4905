//! A tree as a list of rows, each above its premises.

use std::collections::VecDeque;

use whilst_core::{Derivation, NodeId};

/// From this depth a tree goes on in a part of its own, since a loop is as deep as it is long.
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

/// `fits` tells whether a node has room for its row at some depth.
pub(super) fn rows<'t>(
    tree: &'t Derivation<'_>,
    mut fits: impl FnMut(NodeId, usize) -> bool + 't,
) -> impl Iterator<Item = Row> + 't {
    let root = |node: NodeId, starts: Option<u64>| Row { node, starts, goes_on_in: None, path: Vec::new() };
    let mut parts: VecDeque<Row> = tree.nodes().first().map(|_| root(0, None)).into_iter().collect();
    let (mut pending, mut named): (Vec<Row>, u64) = Default::default();
    std::iter::from_fn(move || {
        let mut row = pending.pop().or_else(|| parts.pop_front())?;
        let premises: Vec<NodeId> = tree.premises(row.node).collect();
        let depth = row.path.len();
        let is_too_deep =
            depth >= DEEPEST && premises.iter().any(|&premise| tree.premises(premise).next().is_some());
        // A new part is of no help to a row that is too wide even there.
        if is_too_deep
            || premises.iter().any(|&premise| !fits(premise, depth + 1) && depth > 0 && fits(premise, 1))
        {
            named += 1;
            row.goes_on_in = Some(named);
            parts.push_back(root(row.node, Some(named)));
        } else {
            for (from_last, &premise) in premises.iter().rev().enumerate() {
                pending
                    .push(Row { path: [&row.path[..], &[from_last == 0]].concat(), ..root(premise, None) });
            }
        }
        Some(row)
    })
}
