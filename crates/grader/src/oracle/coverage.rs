//! Which constructs an assignment's scored cases use, and which they put directly inside which.

use std::collections::{BTreeMap, BTreeSet};

use whilst_conformance::Exam;
use whilst_core::Tree;
use whilst_render::count;

use crate::Assignment;

/// Each construct that is used, with those that stand directly inside it.
#[derive(Default)]
pub(super) struct Coverage(BTreeMap<String, BTreeSet<String>>);

impl Coverage {
    pub(super) fn of(assignment: &Assignment, exam: &Exam) -> Coverage {
        let mut coverage = Coverage::default();
        for (question, case) in exam.questions().iter().zip(assignment.cases()) {
            if !case.scored && !case.extra {
                continue;
            }
            for node in question.tree.iter().flat_map(Tree::nodes) {
                coverage.add(node.kind(), node.parts().iter().map(Tree::kind));
            }
        }
        coverage
    }

    /// Notes one use of the construct `outer`, whose parts are these `inner` constructs.
    fn add<'a>(&mut self, outer: &str, inner: impl Iterator<Item = &'a str>) {
        self.0.entry(outer.to_owned()).or_default().extend(inner.map(str::to_owned));
    }

    /// The constructs, and then the pairs. Outer constructs that have the same inner ones share an entry.
    pub(super) fn text(&self) -> String {
        let constructs = count(self.0.len() as u64, "construct");
        let mut text = format!("The scored cases use {constructs}:\n  {}\n", listed(self.0.keys()));

        let mut alike: BTreeMap<&BTreeSet<String>, Vec<&String>> = BTreeMap::new();
        for (outer, inner) in self.0.iter().filter(|(_, inner)| !inner.is_empty()) {
            alike.entry(inner).or_default().push(outer);
        }
        let pairs: usize = self.0.values().map(BTreeSet::len).sum();
        text += &format!("They put one directly inside another in {}:\n", count(pairs as u64, "pair"));
        for (inner, outer) in alike {
            text += &format!("  in {}:\n    {}\n", listed(outer), listed(inner));
        }
        text
    }
}

fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    Vec::from_iter(names.into_iter().map(String::as_str)).join(", ")
}
