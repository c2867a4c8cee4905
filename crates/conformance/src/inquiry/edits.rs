//! The programs that are one change away from another. Those that are no program of the assignment are dropped later.

use whilst_core::{BinaryOp, Tree};

use crate::Exam;
use crate::phrase::{GROUP, Sort, assign, at, group, has_name, mapped, number, places, replaced, sort};

const OPERATORS: &[&str] = &[
    "add",
    "subtract",
    "multiply",
    "divide",
    "less",
    "equal",
    "greater",
    "less-equal",
    "greater-equal",
    "and",
    "or",
];

/// The constructs that are parsed and evaluated alike, by the first of them.
pub(super) fn family(kind: &'static str) -> &'static str {
    match (kind, BinaryOp::of_kind(kind)) {
        (_, Some(op)) if op.is_comparison() => "less",
        (_, Some(_)) => "add",
        ("or", _) => "and",
        ("false", _) => "true",
        _ => kind,
    }
}

impl Exam {
    /// The simplest phrases that can stand where `node` does.
    pub(super) fn simplest(&self, node: &Tree) -> Vec<Tree> {
        let (numbers, truths) =
            (vec![number(1), number(2), number(0)], [true, false].map(Tree::boolean).to_vec());
        let assignment = assign(&self.plain_name('z'), number(5));
        match sort(node) {
            Sort::Number if self.has_values() && node.kind() == "variable" => [numbers, truths].concat(),
            Sort::Number => numbers,
            Sort::Truth => truths,
            Sort::Statement if self.has_values() => [&numbers[..1], &truths, &[assignment]].concat(),
            Sort::Statement => vec![assignment],
        }
    }

    /// Other phrases of the sort of `node`, of other shapes and values.
    pub(super) fn samples(&self, node: &Tree) -> Vec<Tree> {
        let of = |kind: &'static str, left: i64, right: i64| Tree::new(kind, [number(left), number(right)]);
        let numbers = vec![number(7), of("multiply", 2, 3), number(4), of("add", 1, 2)];
        let truths = vec![of("less", 1, 2), of("less", 2, 1), Tree::boolean(true), Tree::boolean(false)];
        let set = |letter: char, value: i64| assign(&self.plain_name(letter), number(value));
        let statements = vec![
            set('z', 7),
            Tree::new("if", [Tree::boolean(true), set('z', 4), set('z', 3)]),
            Tree::new("skip", []),
        ];
        let all = match sort(node) {
            Sort::Truth => truths,
            _ if self.has_values() && !matches!(family(node.kind()), "number" | "add") => {
                [&numbers[..2], &truths].concat()
            }
            Sort::Number => numbers,
            Sort::Statement => statements,
        };
        all.into_iter().filter(|sample| sample != node).collect()
    }

    /// A phrase of another construct that does just what `node` does.
    pub(super) fn disguise(&self, node: &Tree) -> Tree {
        match sort(node) {
            _ if self.has_values() => Tree::new("if", [Tree::boolean(true), node.clone(), number(0)]),
            Sort::Number => Tree::new("multiply", [number(1), node.clone()]),
            Sort::Truth => Tree::new("and", [Tree::boolean(true), node.clone()]),
            Sort::Statement if node.kind() == GROUP => {
                Tree::new("if", [Tree::boolean(true), node.clone(), node.clone()])
            }
            Sort::Statement => Tree::new("seq", [assign(&self.plain_name('z'), number(5)), node.clone()]),
        }
    }

    /// The smallest program in which `phrase` is evaluated and its outcome shows.
    pub(super) fn harness(&self, phrase: &Tree) -> Tree {
        let set = |value: Tree| assign(&self.plain_name('z'), value);
        match sort(phrase) {
            _ if self.has_values() && sort(phrase) != Sort::Statement => set(phrase.clone()),
            Sort::Number => set(phrase.clone()),
            Sort::Truth => Tree::new("if", [phrase.clone(), set(number(1)), set(number(2))]),
            Sort::Statement => phrase.clone(),
        }
    }

    /// The tree with plainer names: a single letter, or else letters alone.
    pub(super) fn renamings(&self, tree: &Tree) -> Vec<Tree> {
        let names: Vec<&str> = tree.nodes().filter(|node| has_name(node)).map(Tree::text).collect();
        let unused = |stem: &'static str| {
            let all = "xyzab".chars().map(move |letter| self.plain_name(letter) + stem);
            all.into_iter().find(|name| !names.contains(&name.as_str()))
        };
        let mut odd: Vec<&str> = names
            .iter()
            .copied()
            .filter(|name| {
                name.len() > 1
                    || self.plain_name(name.chars().next().unwrap_or('x').to_ascii_lowercase()) != *name
            })
            .collect();
        odd.sort_unstable();
        odd.dedup();
        let pairs = odd.into_iter().flat_map(|name| {
            let is_a_word = name.len() > 1 && !name.ends_with("q");
            [unused(""), unused("q").filter(|_| is_a_word)]
                .into_iter()
                .flatten()
                .map(move |plain| (name, plain))
        });
        let rename = |(name, plain): (&str, String)| {
            mapped(tree, &|node| {
                if has_name(&node) && node.text() == name {
                    Tree::named(node.kind(), plain.as_str(), node.parts())
                } else {
                    node
                }
            })
        };
        pairs.map(rename).collect()
    }

    /// The trees in which a node has given way to a part of its own, or to something simpler; the smallest first.
    pub(crate) fn smaller(&self, tree: &Tree) -> Vec<Tree> {
        let mut candidates: Vec<Tree> = Vec::new();
        for place in places(tree, &[]) {
            let node = at(tree, &place);
            let fits = |part: &&Tree| self.has_values() || sort(part) == sort(node);
            let mut others: Vec<Tree> = node
                .nodes()
                .skip(1)
                .filter(|inner| !inner.parts().is_empty())
                .chain(node.parts())
                .filter(fits)
                .cloned()
                .collect();
            if !node.parts().is_empty()
                || node.kind() == "variable"
                || (node.kind() == "number" && node.text().len() > 1)
            {
                others.extend(
                    self.simplest(node)
                        .into_iter()
                        .filter(|simple| simple.size() < node.size() || simple.parts().is_empty()),
                );
            }
            candidates.extend(others.into_iter().map(|other| replaced(tree, &place, other)));
            // An expression can be tried by itself, whatever it stood in.
            candidates.extend(
                (node.size() > 1).then(|| self.harness(node)).filter(|alone| alone.size() < tree.size()),
            );
        }
        candidates.sort_by_key(Tree::size);
        candidates.extend(self.renamings(tree));
        // An operator may be wrong only for a value that a loop reaches.
        let in_loops = tree.nodes().filter(|node| node.kind() == "while").flat_map(Tree::nodes);
        for operation in in_loops
            .filter(|node| node.parts().len() == 2 && node.size() == 3 && sort(node) != Sort::Statement)
        {
            let with = |value: i64| {
                mapped(operation, &|node| if node.kind() == "variable" { number(value) } else { node })
            };
            candidates.extend((1..=4).map(|value| self.harness(&with(value))));
        }
        candidates
    }

    /// The trees that differ from this one at `place` or below it, the least different first.
    pub(super) fn neighbours(&self, tree: &Tree, place: &[usize]) -> Vec<Tree> {
        type Change<'c> = &'c dyn Fn(&Tree) -> Vec<Tree>;
        let changes: [Change<'_>; 5] = [
            &|node| node.parts().iter().filter(|_| node.kind() == GROUP).cloned().collect(),
            &|node| {
                Vec::from_iter(
                    (node.parts().len() > 1 && node != at(tree, place)).then(|| group(node.clone())),
                )
            },
            &|node| {
                if node.parts().is_empty() {
                    [self.simplest(node), vec![number(9)]].concat()
                } else {
                    Vec::new()
                }
            },
            &|node| {
                let kin = OPERATORS
                    .iter()
                    .filter(|other| family(other) == family(node.kind()) && **other != node.kind());
                kin.map(|other| Tree::new(other, node.parts())).collect()
            },
            &|node| {
                if node.parts().is_empty() {
                    Vec::new()
                } else {
                    [node.parts().to_vec(), self.simplest(node)].concat()
                }
            },
        ];
        let inner = places(tree, place);
        let mut all = self.renamings(tree);
        for change in changes {
            // The root's own parts are the least like it.
            for place in inner.iter().skip(1).chain(inner.first()) {
                all.extend(change(at(tree, place)).into_iter().map(|other| replaced(tree, place, other)));
            }
        }
        all.retain(|other| other != tree);
        all
    }
}
