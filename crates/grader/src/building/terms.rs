//! Finding, by trial, the term for each construct that compiles with a student's own types.

use std::collections::BTreeMap;

use crate::GradeError;
use crate::assignment::file::{Recipe, Terms};
use crate::machine::names;
use crate::running::log::Log;

/// Each trial costs a compilation.
const MOST_TRIALS: usize = 12;

/// The term in use for each construct that has one.
pub(crate) type Choices = BTreeMap<String, String>;

/// A file of the assignment's, with a term for each `{{construct}}`.
pub(crate) fn fill(recipe: &Recipe, template: &str, choices: &Choices) -> String {
    recipe.terms.keys().fold(template.to_owned(), |text, construct| {
        text.replace(&format!("{{{{{construct}}}}}"), choices.get(construct).unwrap_or(&recipe.missing_term))
    })
}

/// Builds with the likeliest term for each construct and, if that fails, finds the right ones by trial.
pub(crate) fn settle(
    recipe: &Recipe,
    source: &str,
    build: impl Fn(&Choices) -> Result<Log, GradeError>,
) -> Result<(Log, Choices), GradeError> {
    let (mut settled, mut open): (Choices, Vec<(&String, Vec<String>)>) = Default::default();
    for (construct, terms) in &recipe.terms {
        match terms {
            Terms::Only(term) => drop(settled.insert(construct.clone(), term.clone())),
            Terms::AnyOf(_) => open.push((construct, plausible(recipe, construct, source))),
        }
    }
    let mut likeliest = settled.clone();
    likeliest.extend(
        open.iter().filter_map(|(construct, terms)| Some(((*construct).clone(), terms.first()?.clone()))),
    );
    let first = build(&likeliest)?;
    if first.is_ok() || likeliest == settled {
        return Ok((first, likeliest));
    }
    if let failure @ Err(_) = build(&settled)? {
        return Ok((failure, settled));
    }
    for (construct, terms) in open {
        for term in terms {
            settled.insert(construct.clone(), term);
            if build(&settled)?.is_ok() {
                break;
            }
            settled.remove(construct);
        }
    }
    Ok((build(&settled)?, settled))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// Those of a construct's several terms whose constructors the source mentions, with its names for each `<Name>`.
pub(crate) fn plausible(recipe: &Recipe, construct: &str, source: &str) -> Vec<String> {
    let Some(Terms::AnyOf(templates)) = recipe.terms.get(construct) else { return Vec::new() };
    let is_taken = |name: &str| {
        recipe
            .terms
            .values()
            .any(|terms| matches!(terms, Terms::Only(term) if words(term).any(|word| word == name)))
    };
    let mut terms = templates.clone();
    for (placeholder, pattern) in &recipe.names {
        let (placeholder, mut own) = (format!("<{placeholder}>"), names(pattern, source));
        own.retain(|name| !is_taken(name));
        own.sort_by_key(String::len);
        own.truncate(MOST_TRIALS);
        let expand = |term: String| match term.contains(&placeholder) {
            true => own.iter().map(|name| term.replace(&placeholder, name)).collect(),
            false => vec![term],
        };
        terms = terms.into_iter().flat_map(expand).collect();
    }
    let is_mentioned = |word: &str| {
        !word.starts_with(char::is_uppercase)
            || matches!(word, "True" | "False")
            || words(source).any(|own| own == word)
    };
    terms.retain(|term| words(term).all(is_mentioned));
    terms.truncate(MOST_TRIALS);
    terms
}
