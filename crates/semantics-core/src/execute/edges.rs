//! The edges of the graph of a search, in four bytes each. Vertices are numbered in breadth-first order.

/// A transition, from the vertex under which it is listed.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) target: u32,
    /// The choice that takes it. None for a step that had no alternative, which a schedule leaves out.
    pub(super) pick: Option<u32>,
}

impl Edge {
    /// The edge for the step numbered `choice`, out of so many `choices`.
    pub(super) fn new(target: u32, choice: usize, choices: usize) -> Edge {
        Edge { target, pick: (choices != 1).then_some(choice as u32) }
    }
}

/// The target of a choice that is stuck, or was not tried. It is higher than any vertex.
const NOWHERE: u32 = u32::MAX;

/// The edges of all vertices in one list.
#[derive(Default)]
pub(super) struct Edges {
    /// For each choice of each vertex, its target or [`NOWHERE`].
    list: Vec<u32>,
    /// Where each vertex's edges end in the list.
    ends: Vec<u32>,
}

impl Edges {
    /// Adds the next choice of the vertex that is being expanded, which may lead nowhere.
    pub(super) fn add(&mut self, target: Option<u32>) {
        self.list.push(target.unwrap_or(NOWHERE));
    }

    /// Moves on to the next vertex.
    pub(super) fn close_vertex(&mut self) {
        self.ends.push(self.list.len() as u32);
    }

    /// Whether a position in the list may soon not fit a `u32`.
    pub(super) fn is_nearly_full(&self) -> bool {
        self.list.len() > u32::MAX as usize / 2
    }

    /// The edges from `vertex`; none if it was never expanded.
    pub(super) fn from(&self, vertex: u32) -> impl Iterator<Item = Edge> {
        let targets = self.targets(vertex);
        let edges =
            targets.iter().enumerate().map(|(choice, &target)| Edge::new(target, choice, targets.len()));
        edges.filter(|edge| edge.target != NOWHERE)
    }

    /// For each choice of `vertex`, where it leads. One that leads nowhere has a number that is higher than any vertex.
    pub(super) fn targets(&self, vertex: u32) -> &[u32] {
        let vertex = vertex as usize;
        let Some(&end) = self.ends.get(vertex) else { return &[] };
        let start = if vertex == 0 { 0 } else { self.ends[vertex - 1] };
        &self.list[start as usize..end as usize]
    }

    /// For each vertex, the one from which it was first reached. The start is its own parent.
    pub(super) fn parents(&self) -> Vec<u32> {
        let mut parents: Vec<u32> = vec![0];
        for vertex in 0..self.ends.len() as u32 {
            for &target in self.targets(vertex) {
                // Vertices are numbered as they are found, so a new one has the next number.
                if target as usize == parents.len() {
                    parents.push(vertex);
                }
            }
        }
        parents
    }
}
