//! Finding, by trial, the term for each construct that compiles with a student's own types.
//!
//! Some homework has students extend a data type, under names of their own choice. The assignment's driver must
//! build values of that type. So it has a hole such as `{{and}}` for each construct, and a list of terms that might
//! fill it, such as `And a b` and `Op <Name> a b`. Only the compiler can say which is right.

use std::collections::BTreeMap;

use whilst_core::Dialect;
use whilst_imp::Imp;

use crate::GradeError;
use crate::assignment::file::{Recipe, Terms};
use crate::machine::Matcher;
use crate::running::Log;

/// How many terms are tried for one construct. Each costs a compilation.
const MOST_TERMS: usize = 12;

/// The term in use for each construct that has one.
pub(super) type Choices = BTreeMap<String, String>;

/// A file of the assignment's, with a term for each `{{construct}}`.
pub(super) fn fill(recipe: &Recipe, template: &str, choices: &Choices) -> String {
    let mut text = template.to_owned();
    for construct in recipe.terms.keys() {
        text = text.replace(&Recipe::hole(construct), choices.get(construct).unwrap_or(&recipe.missing_term));
    }
    // A driver may have branches for constructs that the assignment does not use. Those of imp include WHILE's.
    if !recipe.missing_term.is_empty() {
        for construct in [Imp.constructs(), Imp.second_attempt_constructs()].concat() {
            text = text.replace(&Recipe::hole(construct), &recipe.missing_term);
        }
    }
    text
}

/// The constructs for which no term was found.
pub(super) fn missing(recipe: &Recipe, choices: &Choices) -> Vec<String> {
    recipe.terms.keys().filter(|construct| !choices.contains_key(*construct)).cloned().collect()
}

/// Finds the terms with which `build` succeeds. Gives them with the log of the last build, which used them.
pub(super) fn choose(
    recipe: &Recipe,
    source: &str,
    build: impl Fn(&Choices) -> Result<Log, GradeError>,
) -> Result<(Log, Choices), GradeError> {
    let mut certain = Choices::new();
    let mut open: Vec<(&String, Vec<String>)> = Vec::new();
    for (construct, terms) in &recipe.terms {
        match terms {
            Terms::Only(term) => {
                certain.insert(construct.clone(), term.clone());
            }
            Terms::AnyOf(_) => open.push((construct, plausible(recipe, construct, source))),
        }
    }

    // The likeliest term of each construct is usually right, and then one build is enough.
    let mut likeliest = certain.clone();
    for (construct, terms) in &open {
        if let Some(term) = terms.first() {
            likeliest.insert((*construct).clone(), term.clone());
        }
    }
    let log = build(&likeliest)?;
    if log.succeeded() || likeliest == certain {
        return Ok((log, likeliest));
    }

    // If it fails without any of the guesses too, the fault is in the student's code.
    let log = build(&certain)?;
    if !log.succeeded() {
        return Ok((log, certain));
    }

    // Otherwise each construct in turn gets the first of its terms that compiles, if any does.
    let mut chosen = certain;
    for (construct, terms) in open {
        for term in terms {
            chosen.insert(construct.clone(), term);
            if build(&chosen)?.succeeded() {
                break;
            }
            chosen.remove(construct);
        }
    }
    Ok((build(&chosen)?, chosen))
}

/// Those of a construct's several terms whose constructors the `source` mentions, with its names for each `<Name>`.
pub(super) fn plausible(recipe: &Recipe, construct: &str, source: &str) -> Vec<String> {
    let Some(Terms::AnyOf(templates)) = recipe.terms.get(construct) else { return Vec::new() };
    let mut terms = templates.clone();
    for (placeholder, pattern) in &recipe.names {
        terms = expand(terms, &format!("<{placeholder}>"), &students_names(recipe, pattern, source));
    }

    let is_available = |word: &str| {
        let is_constructor = word.starts_with(char::is_uppercase) && !matches!(word, "True" | "False");
        !is_constructor || has_word(source, word)
    };
    terms.retain(|term| words(term).all(is_available));
    terms.truncate(MOST_TERMS);
    terms
}

/// The names that `pattern` finds in the `source`, the shortest first, apart from those that have a fixed meaning.
fn students_names(recipe: &Recipe, pattern: &str, source: &str) -> Vec<String> {
    let is_taken = |name: &str| {
        recipe.terms.values().any(|terms| matches!(terms, Terms::Only(term) if has_word(term, name)))
    };
    let mut names = Matcher::from(pattern.to_owned()).names(source);
    names.retain(|name| !is_taken(name));
    names.sort_by_key(String::len);
    names.truncate(MOST_TERMS);
    names
}

/// Each term that has the `placeholder` becomes one term for each of the `names`.
fn expand(terms: Vec<String>, placeholder: &str, names: &[String]) -> Vec<String> {
    let mut expanded: Vec<String> = Vec::new();
    for term in terms {
        if term.contains(placeholder) {
            expanded.extend(names.iter().map(|name| term.replace(placeholder, name)));
        } else {
            expanded.push(term);
        }
    }
    expanded
}

fn has_word(text: &str, wanted: &str) -> bool {
    words(text).any(|word| word == wanted)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::running::Status;

    fn recipe() -> Recipe {
        let text = "missing-term = 'undefined'\n[names]\nName = '\\| (\\w+)'\n\
                    [terms]\nskip = 'Skip'\nand = ['And a b', '<Name> a b']\nnot = ['Not a']\n";
        toml::from_str(text).unwrap()
    }

    const SOURCE: &str = "data T = Var | Skip | Conjunction | Or";

    #[test]
    fn a_term_is_plausible_if_the_source_has_its_constructors() {
        assert_eq!(plausible(&recipe(), "and", SOURCE), ["Or a b", "Conjunction a b"]);
        assert!(plausible(&recipe(), "not", SOURCE).is_empty());
    }

    #[test]
    fn the_compiler_decides_among_the_plausible_terms() {
        let compile = |choices: &Choices| {
            let is_wrong = choices.values().any(|term| term == "Or a b");
            Ok(Log { text: String::new(), status: if is_wrong { Status::Failed } else { Status::Succeeded } })
        };
        let (log, choices) = choose(&recipe(), SOURCE, compile).unwrap();
        assert!(log.succeeded());
        assert_eq!(missing(&recipe(), &choices), ["not"]);
        assert_eq!(
            fill(&recipe(), "{{skip}}; {{and}}; {{not}}", &choices),
            "Skip; Conjunction a b; undefined"
        );
    }
}
