//! A large tree is set in parts. Here they are joined, and the whole is written as an outline.

use rustc_hash::FxHashMap;
use whilst_core::Limit;

use super::{Forest, tree_name};
use crate::document::passage::{Passage, squeezed};
use crate::document::pieces::{Piece, unwrapped};

/// A taller tree would take quadratic room as an outline.
const TALLEST: usize = 1_000;

impl Forest {
    /// Puts each tree that is set apart where another refers to it: by its name, or by its conclusion alone.
    pub(in crate::document) fn join_parts(&mut self, pieces: &[Piece]) {
        // Each root, under its name and under its conclusion, in order.
        let mut roots: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        let mut before = String::new();
        for piece in unwrapped(pieces) {
            match piece {
                Piece::Text(text) | Piece::Listing(text) => before += &text.text,
                Piece::Tree(tree) => {
                    let words = before.trim_end_matches([' ', '\n', ':', '=', '≡']).split_whitespace();
                    let name = words.rev().take(5).find_map(|word| {
                        tree_name(word).filter(|name| name.len() > 1 || name.starts_with(char::is_uppercase))
                    });
                    for key in name.into_iter().chain([squeezed(&self.inferences[*tree].conclusion.text)]) {
                        roots.entry(key).or_default().push(*tree);
                    }
                    before.clear();
                }
                _ => before.push(' '),
            }
        }
        let owners = self.owners();
        // The root of the tree that each root has become part of.
        let mut tops: Vec<usize> = (0..self.inferences.len()).collect();
        for (id, &owner) in owners.iter().enumerate() {
            for index in 0..self.inferences[id].premises.len() {
                let leaf = &self.inferences[self.inferences[id].premises[index]];
                let name = tree_name(&leaf.conclusion.text);
                let key = name.clone().unwrap_or_else(|| squeezed(&leaf.conclusion.text));
                let Some(candidates) = roots.get(&key).filter(|_| !leaf.has_bar) else { continue };
                let top = std::iter::successors(Some(owner), |&root| {
                    Some(tops[root]).filter(|&above| above != root)
                })
                .take(TALLEST)
                .last();
                let is_free = |root: &&usize| {
                    !self.inferences[**root].is_joined
                        && Some(**root) != top
                        && (name.is_some() || !self.inferences[**root].premises.is_empty())
                };
                // A part follows what refers to it more often than not.
                let (earlier, later) = candidates.split_at(candidates.partition_point(|&root| root < id));
                let Some(&part) = later.iter().take(8).chain(earlier.iter().rev().take(8)).find(is_free)
                else {
                    continue;
                };
                (self.inferences[part].is_joined, tops[part]) = (true, owner);
                self.inferences[id].premises[index] = part;
            }
        }
    }

    /// For each inference, the root of its tree. A conclusion is added after its premises.
    fn owners(&self) -> Vec<usize> {
        let mut owners: Vec<usize> = (0..self.inferences.len()).collect();
        for (id, inference) in self.inferences.iter().enumerate().rev() {
            inference.premises.iter().for_each(|&premise| owners[premise] = owners[id]);
        }
        owners
    }

    /// A line for each judgement, with its premises indented under it; and the definitions that its labels have.
    /// None for a tree that is part of another.
    pub(in crate::document) fn outline(&self, root: usize) -> Result<Option<(Passage, Vec<Passage>)>, Limit> {
        let (mut lines, mut definitions, mut pending) = (Passage::default(), Vec::new(), vec![(root, 0, 0)]);
        while let Some((id, depth, visited)) = pending.pop().filter(|_| !self.inferences[root].is_joined) {
            let own = &self.inferences[id];
            if visited > TALLEST {
                return Err(Limit::Expansion);
            }
            // A part may be named above the judgement that it proves.
            if let [part] = own.premises[..]
                && self.inferences[part].is_joined
                && squeezed(&self.inferences[part].conclusion.text) == squeezed(&own.conclusion.text)
            {
                pending.push((part, depth, visited + 1));
                continue;
            }
            lines.push(&"  ".repeat(depth), own.conclusion.start().before());
            lines.append(&own.remarks.after(&own.conclusion));
            lines.add("\n");
            definitions.extend(own.remarks.definitions.iter().cloned());
            let is_shown = |premise: &&usize| {
                self.inferences[**premise].has_bar
                    || tree_name(&self.inferences[**premise].conclusion.text).is_none()
            };
            pending.extend(
                own.premises.iter().rev().filter(is_shown).map(|&premise| (premise, depth + 1, visited + 1)),
            );
        }
        Ok((!lines.text.is_empty()).then_some((lines, definitions)))
    }
}
