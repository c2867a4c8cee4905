//! A graph of imports between files or folders, and the search for a circle in it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::resolve::Import;

/// For each file or folder, those that it imports from, each with one import as an example.
#[derive(Default)]
pub(super) struct Graph<'i> {
    arrows: BTreeMap<String, BTreeMap<String, &'i Import>>,
}

/// One step along the arrows of a graph.
#[derive(Clone, Copy)]
struct Arrow<'g> {
    from: &'g str,
    to: &'g str,
    example: &'g Import,
}

impl<'i> Graph<'i> {
    /// The first import that is added for an arrow stays its example.
    pub(super) fn add(&mut self, from: String, to: String, import: &'i Import) {
        if from != to {
            self.arrows.entry(from).or_default().entry(to).or_insert(import);
        }
    }

    /// Describes a shortest circle: first as `a/ → b/ → a/`, and then with an import for each arrow.
    pub(super) fn shortest_circle(&self) -> Option<String> {
        let circles = self.arrows.keys().filter_map(|start| self.circle_through(start));
        let circle = circles.min_by_key(Vec::len)?;

        let mut description = circle.first()?.from.to_owned();
        for arrow in &circle {
            description += &format!(" → {}", arrow.to);
        }
        for arrow in &circle {
            description += &format!("\n  {}", arrow.example);
        }
        Some(description)
    }

    /// The search is breadth-first, so the first walk that comes back to `start` is a shortest one.
    fn circle_through<'g>(&'g self, start: &'g str) -> Option<Vec<Arrow<'g>>> {
        let mut reached: BTreeSet<&str> = BTreeSet::new();
        let mut walks: VecDeque<Vec<Arrow<'g>>> = VecDeque::from([Vec::new()]);
        while let Some(walk) = walks.pop_front() {
            let from = walk.last().map_or(start, |arrow| arrow.to);
            let Some(arrows) = self.arrows.get(from) else { continue };
            for (to, example) in arrows {
                if !reached.insert(to) {
                    continue;
                }
                let mut longer = walk.clone();
                longer.push(Arrow { from, to, example });
                if to == start {
                    return Some(longer);
                }
                walks.push_back(longer);
            }
        }
        None
    }
}
