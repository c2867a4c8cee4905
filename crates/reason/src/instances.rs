//! The instances of a law that are worth trying.
//!
//! A law is about every statement, so one instance refutes it. Each placeholder has a list of phrases, the simplest
//! first, and combinations are tried from the simplest. `S1; S2` and `S2; S1` soon differ for `x := 1` and `x := 2`.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use whilst_imp::schema::Sort;

/// What a placeholder is tried as, the simplest first. `X` and `Y` stand for variables.
const STATEMENTS: &[&str] = &[
    "X := 1",
    "X := 2",
    "skip",
    "X := X + 1",
    "Y := X",
    "X := 0",
    "Y := Y + 1",
    "while true do skip",
    "abort",
    "X := X - 1",
    "X := 1 or X := 2",
    "X := Y",
    "X := X + 1; X := X + 1",
];
const CONDITIONS: &[&str] = &["true", "false", "X = 0", "X < 2", "0 < X", "Y = 0", "X < Y"];
const NUMBERS: &[&str] = &["1", "X + 1", "X", "0", "Y", "2", "X + Y"];

/// The variables to use where the law has too few of its own.
const SPARE_VARIABLES: [&str; 5] = ["x", "y", "z", "u", "v"];

/// Each variable adds a copy of every phrase, so no more than this many are used.
const MOST_VARIABLES: usize = 4;

const MOST_INSTANCES: usize = 1_500;
pub(crate) const STATES_PER_INSTANCE: usize = 12;

/// The iterations and configurations that the runs of all instances may take.
pub(crate) const MOST_EFFORT: u64 = 3_000_000;

/// How many instances get all the methods that a question without placeholders does.
pub(crate) const SIMPLEST_INSTANCES: usize = 8;

/// The phrase that stands for each placeholder.
pub(crate) type Instance = BTreeMap<String, String>;

/// A placeholder, and the phrases that are tried in its place.
struct Placeholder<'a> {
    name: &'a str,
    phrases: Vec<String>,
}

pub(crate) struct Instances<'a> {
    placeholders: Vec<Placeholder<'a>>,
}

impl<'a> Instances<'a> {
    pub(crate) fn new(
        placeholders: impl Iterator<Item = &'a (String, Sort)>,
        other_names: impl Iterator<Item = &'a String>,
    ) -> Self {
        let sorts: BTreeMap<&str, Sort> = placeholders.map(|(name, sort)| (name.as_str(), *sort)).collect();
        let variables = other_names.map(String::as_str).filter(|name| whilst_syntax::is_name(name)).collect();
        let pairs = variable_pairs(&variables, &sorts);
        let placeholders =
            sorts.iter().map(|(&name, &sort)| Placeholder { name, phrases: phrases(sort, &pairs) }).collect();
        Instances { placeholders }
    }

    pub(crate) fn simplest_first(&self) -> impl Iterator<Item = Instance> {
        let combinations = self.combinations().into_iter().take(MOST_INSTANCES);
        combinations.filter_map(|combination| self.instance(&combination))
    }

    /// The name of each placeholder, with its phrase in this `combination`.
    fn instance(&self, combination: &[usize]) -> Option<Instance> {
        let mut instance = BTreeMap::new();
        for (placeholder, &position) in self.placeholders.iter().zip(combination) {
            instance.insert(placeholder.name.to_owned(), placeholder.phrases.get(position)?.clone());
        }
        Some(instance)
    }

    /// Lists with the position of a phrase for each placeholder. The first half go by their sum, as in `0 0`, `0 1`,
    /// `1 0`, `0 2`. The others are random, so that the later phrases are tried together too.
    fn combinations(&self) -> IndexSet<Vec<usize>> {
        let sizes: Vec<usize> =
            self.placeholders.iter().map(|placeholder| placeholder.phrases.len()).collect();

        // A breadth-first search, in which the set is its own queue.
        let mut combinations = IndexSet::from([vec![0; sizes.len()]]);
        let mut expanded = 0;
        while combinations.len() < MOST_INSTANCES / 2
            && let Some(combination) = combinations.get_index(expanded).cloned()
        {
            for (index, &size) in sizes.iter().enumerate().rev() {
                let mut next = combination.clone();
                next[index] += 1;
                if next[index] < size {
                    combinations.insert(next);
                }
            }
            expanded += 1;
        }

        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..MOST_INSTANCES {
            combinations
                .insert(sizes.iter().map(|&size| random.u32(..size.max(1) as u32) as usize).collect());
        }
        combinations
    }
}

/// The variables for `X` and `Y`. Each variable of the law is `X` once, with the next as `Y`, and the last with a spare.
fn variable_pairs<'n>(in_law: &BTreeSet<&'n str>, placeholders: &BTreeMap<&str, Sort>) -> Vec<[&'n str; 2]> {
    let pair_count = in_law.len().max(1);
    let is_unused = |name: &&str| !in_law.contains(name) && !placeholders.contains_key(name);

    let mut variables: Vec<&str> = in_law.iter().copied().collect();
    variables.extend(SPARE_VARIABLES.into_iter().filter(is_unused));
    variables.truncate((pair_count + 1).min(MOST_VARIABLES));

    let successors = variables.iter().cycle().skip(1);
    variables.iter().zip(successors).take(pair_count).map(|(&x, &y)| [x, y]).collect()
}

/// The phrases of a sort, with each of the `pairs` for `X` and `Y`.
fn phrases(sort: Sort, pairs: &[[&str; 2]]) -> Vec<String> {
    let patterns = match sort {
        Sort::Statement => STATEMENTS,
        Sort::Condition => CONDITIONS,
        Sort::Number => NUMBERS,
    };
    let mut phrases: IndexSet<String> = IndexSet::new();
    for pattern in patterns {
        for [x, y] in pairs {
            // Both are replaced at once, since a variable's own name may have an `X` or a `Y`.
            let pieces: Vec<String> = pattern.split('X').map(|piece| piece.replace('Y', y)).collect();
            phrases.insert(pieces.join(x));
        }
    }
    phrases.into_iter().collect()
}
