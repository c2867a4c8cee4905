//! Refusing a hand-written driver that does not fit the cases.
//!
//! A driver whose last branch takes whatever is left builds the wrong term for a construct that it does not know.
//! Right students would then be accused of a mistake.

use std::collections::{BTreeMap, BTreeSet};

use toml::Table;
use whilst_conformance::Exam;
use whilst_core::signature::Sort;

use crate::assignment::extend::BUILT_IN;
use crate::assignment::file::{Recipe, Terms};
use crate::machine::Matcher;

/// A string of words in a program, such as `"less-equal"` or `'add subtract'`.
static STRING: Matcher = Matcher::new(r#"["']([a-z][a-z -]*)["']"#);

/// Fails if the supplied files would build wrong programs. What is only doubtful is given as warnings.
pub(super) fn check(recipe: &Recipe, exam: &Exam) -> Result<Vec<String>, String> {
    check_terms_are_used(recipe)?;
    if !exam.specification().protocol.gives_trees() {
        return Ok(Vec::new());
    }

    let asked = exam.constructs_asked();
    let without_term =
        |construct: &&str| recipe.has_hole(construct) && !recipe.terms.contains_key(*construct);
    let termless: Vec<&str> = asked.keys().copied().filter(without_term).collect();
    if !termless.is_empty() {
        return Err(format!(
            "the cases use `{}`, so give each a term under `[submission.terms]`, or take it out of `constructs`",
            termless.join("`, `")
        ));
    }

    let mut warnings = check_branches(recipe, &asked)?;
    if exam.gives_input_before_tree() && names_most(recipe, &asked) && !names(recipe, "input") {
        return Err(
            "some programs start with `input`, and no supplied file has a branch for \"input\"".to_owned()
        );
    }
    for (construct, term) in &recipe.terms {
        if !asked.contains_key(construct.as_str()) && !is_built_in(construct, term) {
            warnings.push(format!(
                "`{construct}` has a term, but no case uses it; is it among the `constructs`?"
            ));
        }
    }
    Ok(warnings)
}

/// A term that is only inherited may go unused, as it does where the inherited driver has been replaced.
fn check_terms_are_used(recipe: &Recipe) -> Result<(), String> {
    let unused = recipe.terms.iter().filter(|(construct, _)| !recipe.has_hole(construct));
    let holes: Vec<String> = unused
        .filter(|(construct, term)| !is_built_in(construct, term))
        .map(|(construct, _)| Recipe::hole(construct))
        .collect();
    if holes.is_empty() {
        return Ok(());
    }
    Err(format!(
        "no file under `[submission.files]` has `{}`, so that term would never be used; \
         give the driver a branch for it, or remove the term",
        holes.join("` or `")
    ))
}

fn is_built_in(construct: &str, term: &Terms) -> bool {
    let term = toml::Value::try_from(term).ok();
    let has_it = |file: Table| {
        file.get("submission").and_then(|recipe| recipe.get("terms")?.get(construct)) == term.as_ref()
    };
    BUILT_IN.iter().filter_map(|(_, text)| text.parse().ok()).any(has_it)
}

/// A last branch can stand for one construct of its sort, and no more.
fn check_branches(recipe: &Recipe, asked: &BTreeMap<&str, Sort>) -> Result<Vec<String>, String> {
    if !names_most(recipe, asked) {
        // It does not choose by the construct. Perhaps it hands the whole tree to the student's code.
        return Ok(Vec::new());
    }
    let unnamed: Vec<&str> = asked.keys().copied().filter(|construct| !names(recipe, construct)).collect();
    if unnamed.is_empty() {
        return Ok(Vec::new());
    }

    let fault = format!(
        "the cases use `{}`, which no file under `[submission.files]` names, so its last branch would take that for \
         something else; give each a branch with its name in quotes, or take it out of `constructs`",
        unnamed.join("`, `")
    );
    let shares_a_sort =
        |one: &&str| unnamed.iter().any(|other| other != one && asked.get(other) == asked.get(one));
    let builds_from_terms = asked.keys().any(|construct| recipe.has_hole(construct));
    if builds_from_terms || unnamed.iter().any(shares_a_sort) { Err(fault) } else { Ok(vec![fault]) }
}

fn names_most(recipe: &Recipe, asked: &BTreeMap<&str, Sort>) -> bool {
    2 * asked.keys().filter(|construct| names(recipe, construct)).count() > asked.len()
}

/// Whether a supplied file has a hole for the construct, or its name in a string.
fn names(recipe: &Recipe, construct: &str) -> bool {
    let strings: BTreeSet<String> = recipe.files.values().flat_map(|text| STRING.names(text)).collect();
    recipe.has_hole(construct) || strings.iter().any(|string| string.split(' ').any(|word| word == construct))
}
