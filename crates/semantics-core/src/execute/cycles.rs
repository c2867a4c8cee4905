//! Cycles in the graph of a search. A cycle is an execution that never ends.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::edges::{Edge, Edges};

/// The lowest vertex on a cycle among the first so many `vertices`.
pub(super) fn first_on_cycle(edges: &Edges, vertices: usize) -> Option<u32> {
    // Every cycle has an edge that goes back. Most graphs have none, and need no memory for the walk.
    let goes_back = |vertex: u32| edges.targets(vertex).iter().any(|&target| target <= vertex);
    if !(0..vertices as u32).any(goes_back) {
        return None;
    }

    let mut walk = Tarjan {
        edges,
        low: vec![UNSEEN; vertices],
        seen: 0,
        path: Vec::new(),
        open: Vec::new(),
        first: None,
    };
    walk.enter(0);
    walk.run();
    walk.first
}

/// Values of [`Tarjan::low`] for a vertex that the walk has not come to, and for one whose component is complete.
const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Tarjan's depth-first walk, which finds the strongly connected components. Its stack is on the heap.
struct Tarjan<'e> {
    edges: &'e Edges,
    /// For each vertex, the lowest number in this walk of an open vertex that it is known to reach.
    low: Vec<u32>,
    seen: u32,
    path: Vec<Visit>,
    /// The vertices whose component is not complete yet, in the order of the walk.
    open: Vec<u32>,
    /// The lowest vertex so far that is on a cycle.
    first: Option<u32>,
}

/// A vertex on the path from the start.
struct Visit {
    vertex: u32,
    /// Its number in this walk, counting from 1.
    number: u32,
    edges_done: usize,
}

impl Tarjan<'_> {
    fn enter(&mut self, vertex: u32) {
        self.seen += 1;
        self.low[vertex as usize] = self.seen;
        self.open.push(vertex);
        self.path.push(Visit { vertex, number: self.seen, edges_done: 0 });
    }

    fn run(&mut self) {
        while let Some(visit) = self.path.last_mut() {
            let vertex = visit.vertex;
            let Some(&target) = self.edges.targets(vertex).get(visit.edges_done) else {
                if self.low[vertex as usize] == visit.number {
                    self.close_component(vertex);
                }
                self.path.pop();
                continue;
            };

            match self.low.get(target as usize) {
                // The edge leads nowhere, or beyond the vertices that are asked about.
                None => visit.edges_done += 1,
                // This edge comes up again once the walk is back.
                Some(&UNSEEN) => self.enter(target),
                Some(&low) => {
                    self.low[vertex as usize] = self.low[vertex as usize].min(low);
                    visit.edges_done += 1;
                }
            }
        }
    }

    /// `root` and the open vertices after it all reach each other.
    fn close_component(&mut self, root: u32) {
        let start = self.open.iter().rposition(|&member| member == root).unwrap_or(0);
        let is_cycle = start + 1 < self.open.len() || self.edges.targets(root).contains(&root);
        for member in self.open.drain(start..) {
            self.low[member as usize] = DONE;
            if is_cycle && self.first.is_none_or(|first| member < first) {
                self.first = Some(member);
            }
        }
    }
}

/// The edges of a shortest way from `start` back to itself.
pub(super) fn shortest_cycle(edges: &Edges, start: u32) -> Vec<Edge> {
    // For each vertex, the source of the edge that first reached it, and that edge.
    let mut reached_by: FxHashMap<u32, (u32, Edge)> = FxHashMap::default();
    let mut queue = VecDeque::from([start]);
    while !reached_by.contains_key(&start)
        && let Some(vertex) = queue.pop_front()
    {
        for edge in edges.from(vertex) {
            if let Entry::Vacant(new) = reached_by.entry(edge.target) {
                new.insert((vertex, edge));
                queue.push_back(edge.target);
            }
        }
    }

    let mut cycle = Vec::new();
    let mut vertex = start;
    while let Some(&(source, edge)) = reached_by.get(&vertex) {
        cycle.push(edge);
        if source == start {
            break;
        }
        vertex = source;
    }
    cycle.reverse();
    cycle
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The distance between two vertices that no path joins.
    const FAR: usize = 99;

    #[test]
    fn agrees_with_the_transitive_closure_on_random_graphs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let size = random.usize(1..8);
            let mut edges = Edges::default();
            let mut distance = vec![vec![FAR; size]; size];
            for row in &mut distance {
                for _ in 0..random.usize(..3) {
                    let target = random.usize(..size);
                    edges.add(None);
                    edges.add(Some(target as u32));
                    row[target] = 1;
                }
                edges.close_vertex();
            }
            for via in 0..size {
                for from in 0..size {
                    for to in 0..size {
                        distance[from][to] = distance[from][to].min(distance[from][via] + distance[via][to]);
                    }
                }
            }
            let expected = (0..size).find(|&v| (v == 0 || distance[0][v] < FAR) && distance[v][v] < FAR);
            assert_eq!(first_on_cycle(&edges, size), expected.map(|vertex| vertex as u32));
            if let Some(vertex) = expected {
                assert_eq!(shortest_cycle(&edges, vertex as u32).len(), distance[vertex][vertex]);
            }
        }
    }
}
