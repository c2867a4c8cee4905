//! The placeholders of a law, for `equiv` and `verify`.

use std::collections::{BTreeMap, BTreeSet};

use whilst_imp::schema::Sort;
use whilst_syntax::spelling;

use crate::Error;

/// The names that a user has listed, as a parser spells them.
pub(crate) fn spelt(names: &[String]) -> BTreeSet<String> {
    names.iter().map(|name| spelling(name.trim()).into_owned()).collect()
}

/// The sort of each placeholder. It fails if one has two sorts or is a variable too, or if one of the `numbers` is none.
pub(crate) fn sorts<'a>(
    occurrences: impl Iterator<Item = &'a (String, Sort)>,
    other_names: &[&BTreeSet<String>],
    numbers: &BTreeSet<String>,
) -> Result<BTreeMap<&'a str, Sort>, Error> {
    let mut all = BTreeMap::new();
    for (name, sort) in occurrences {
        let first_sort = *all.entry(name.as_str()).or_insert(*sort);
        if first_sort != *sort {
            return Err(Error::usage(format!("the placeholder `{name}` stands for two sorts of phrase")));
        }
        if other_names.iter().any(|names| names.contains(name)) {
            return Err(Error::usage(format!(
                "`{name}` cannot be a placeholder, since it is a variable or a procedure too"
            )));
        }
    }
    match numbers.iter().find(|name| all.get(name.as_str()) != Some(&Sort::Number)) {
        Some(name) => Err(Error::usage(format!("`{name}` stands nowhere for an arithmetic expression"))),
        None => Ok(all),
    }
}

/// The sentences that say how a law was read. There are none without placeholders.
pub(crate) fn reading(placeholders: &BTreeMap<&str, Sort>) -> Vec<String> {
    if placeholders.is_empty() {
        return Vec::new();
    }
    let ranges: Vec<String> =
        placeholders.iter().map(|(name, &sort)| format!("{name} is any {}", sort_name(sort))).collect();
    vec![format!("read as a law, in which {}", ranges.join(", "))]
}

/// A sentence for each placeholder of the `instance` that refutes a law.
pub(crate) fn filling(instance: &BTreeMap<String, String>) -> Vec<String> {
    instance.iter().map(|(name, phrase)| format!("with {name} as `{phrase}`")).collect()
}

pub(crate) fn json(placeholders: &BTreeMap<&str, Sort>) -> serde_json::Value {
    placeholders.iter().map(|(&name, &sort)| (name, sort_name(sort))).collect()
}

fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Statement => "statement",
        Sort::Condition => "condition",
        Sort::Number => "arithmetic expression",
    }
}
