//! One type for the values of every host language.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Number(i64),
    Truth(bool),
    Text(String),
    Letter(String),
    /// A constructor and its arguments.
    Applied(String, Vec<Term>),
    Tuple(Vec<Term>),
    List(Vec<Term>),
    Record(Vec<(String, Term)>),
    /// Names and their values. A name may have several entries, of which all but one are shadowed.
    Store(Vec<(Term, Term)>),
    /// Text of the host language that is never looked into, or `_` for what is not compared.
    Opaque(String),
}

/// Which entry for a name counts, in a list of bindings that has several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shadowing {
    #[default]
    FirstCounts,
    LastCounts,
}

impl Term {
    pub(crate) fn blank() -> Term {
        Term::Opaque("_".to_owned())
    }

    fn parts(&self) -> Vec<&Term> {
        match self {
            Term::Applied(_, parts) | Term::Tuple(parts) | Term::List(parts) => parts.iter().collect(),
            Term::Record(fields) => fields.iter().map(|(_, value)| value).collect(),
            Term::Store(entries) => entries.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// The value of `name` in the first store that has it.
    pub(crate) fn look_up(&self, name: &str) -> Option<&Term> {
        if let Term::Store(entries) = self {
            let is_wanted = |key: &Term| matches!(key, Term::Text(text) | Term::Letter(text) if text == name);
            return entries.iter().find(|(key, _)| is_wanted(key)).map(|(_, value)| value);
        }
        self.parts().into_iter().find_map(|part| part.look_up(name))
    }

    /// Its numbers from left to right, those in strings too, but not those in a store.
    pub(crate) fn loose_numbers(&self) -> Vec<i64> {
        match self {
            Term::Number(number) => vec![*number],
            Term::Text(text) => numbers_in(text),
            Term::Store(_) => Vec::new(),
            _ => self.parts().into_iter().flat_map(Term::loose_numbers).collect(),
        }
    }

    /// The same without the entries of a store that hold 0. A store that is a function has one for each name it is asked.
    pub(crate) fn without_zeros(&self) -> Term {
        let each = |parts: &[Term]| parts.iter().map(Term::without_zeros).collect();
        match self {
            Term::Applied(name, parts) => Term::Applied(name.clone(), each(parts)),
            Term::Tuple(parts) => Term::Tuple(each(parts)),
            Term::Store(entries) => Term::Store(
                entries.iter().filter(|(_, value)| value.loose_numbers() != [0]).cloned().collect(),
            ),
            other => other.clone(),
        }
    }

    /// The same with each store in the order of its names, and without shadowed entries.
    pub(crate) fn tidied(&self, shadowing: Shadowing) -> Term {
        let each = |parts: &[Term]| parts.iter().map(|part| part.tidied(shadowing)).collect();
        match self {
            Term::Applied(name, parts) => Term::Applied(name.clone(), each(parts)),
            Term::Tuple(parts) => Term::Tuple(each(parts)),
            Term::List(items) => Term::List(each(items)),
            Term::Store(entries) => {
                let mut entries: Vec<(Term, Term)> =
                    entries.iter().map(|(key, value)| (key.clone(), value.tidied(shadowing))).collect();
                if shadowing == Shadowing::LastCounts {
                    entries.reverse();
                }
                entries.sort_by(|one, other| one.0.cmp(&other.0));
                entries.dedup_by(|later, earlier| later.0 == earlier.0);
                Term::Store(entries)
            }
            other => other.clone(),
        }
    }
}

/// The integers that stand in a text. One that is too large counts as the largest.
pub(crate) fn numbers_in(text: &str) -> Vec<i64> {
    let mut numbers = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (before, from_digits) = rest.split_at(start);
        let length = from_digits.find(|c: char| !c.is_ascii_digit()).unwrap_or(from_digits.len());
        let size: i64 = from_digits[..length].parse().unwrap_or(i64::MAX);
        numbers.push(if before.ends_with('-') { -size } else { size });
        rest = &from_digits[length..];
    }
    numbers
}
