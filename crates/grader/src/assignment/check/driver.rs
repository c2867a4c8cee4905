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
use crate::matcher::Matcher;

/// A string of words in a program, such as `"less-equal"` or `'add subtract'`.
static STRING: Matcher = Matcher::new(r#"["']([a-z][a-z -]*)["']"#);

/// Fails if the supplied files would build wrong programs.
pub(super) fn check(recipe: &Recipe, exam: &Exam) -> Result<(), String> {
    check_terms_are_used(recipe)?;
    let asked = given_as_trees(exam);
    let lacks_term = |construct: &&str| recipe.has_hole(construct) && !recipe.terms.contains_key(*construct);
    let termless: Vec<&str> = asked.keys().copied().filter(lacks_term).collect();
    if !termless.is_empty() {
        return Err(format!(
            "the cases use `{}`, so give each a term under `[submission.terms]`, or take it out of `constructs`",
            termless.join("`, `")
        ));
    }

    // A last branch can stand for one construct of its sort. But if it builds that from a term, it has named it.
    let unnamed = unnamed(recipe, &asked);
    let shares_a_sort =
        |one: &&str| unnamed.iter().any(|other| other != one && asked.get(other) == asked.get(one));
    let builds_from_terms = asked.keys().any(|construct| recipe.has_hole(construct));
    if !unnamed.is_empty() && (builds_from_terms || unnamed.iter().any(shares_a_sort)) {
        return Err(lack_of_branches(&unnamed));
    }

    if exam.gives_input_before_tree() && chooses_by_name(recipe, &asked) && !names(recipe, "input") {
        return Err(
            "some programs start with `input`, and no supplied file has a branch for \"input\"".to_owned()
        );
    }
    Ok(())
}

/// What may be a slip, in a driver that passes the [`check`].
pub(super) fn warnings(recipe: &Recipe, exam: &Exam) -> Vec<String> {
    let mut warnings: Vec<String> = Vec::new();
    let unnamed = unnamed(recipe, &given_as_trees(exam));
    if !unnamed.is_empty() {
        warnings.push(lack_of_branches(&unnamed));
    }
    let asked = exam.constructs_asked();
    for (construct, term) in &recipe.terms {
        if !asked.contains_key(construct.as_str()) && !is_built_in(construct, term) {
            warnings.push(format!(
                "`{construct}` has a term, but no case uses it; is it among the `constructs`?"
            ));
        }
    }
    warnings
}

/// The constructs that a driver must build, with their sorts. Where programs come as text, there are none.
fn given_as_trees(exam: &Exam) -> BTreeMap<&'static str, Sort> {
    if exam.specification().protocol.gives_trees() { exam.constructs_asked() } else { BTreeMap::new() }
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

/// Those of the constructs that are `asked` for which the driver has no branch.
fn unnamed<'a>(recipe: &Recipe, asked: &BTreeMap<&'a str, Sort>) -> Vec<&'a str> {
    if !chooses_by_name(recipe, asked) {
        return Vec::new();
    }
    asked.keys().copied().filter(|construct| !names(recipe, construct)).collect()
}

fn lack_of_branches(unnamed: &[&str]) -> String {
    format!(
        "the cases use `{}`, which no file under `[submission.files]` names, so a last branch could take that for \
         something else; give each a branch with its name in quotes, or take it out of `constructs`",
        unnamed.join("`, `")
    )
}

/// Whether the driver names most constructs. One that does not may hand the whole tree to the student's code.
fn chooses_by_name(recipe: &Recipe, asked: &BTreeMap<&str, Sort>) -> bool {
    2 * asked.keys().filter(|construct| names(recipe, construct)).count() > asked.len()
}

/// Whether a supplied file has a hole for the construct, or its name in a string.
fn names(recipe: &Recipe, construct: &str) -> bool {
    let strings: BTreeSet<String> = recipe.files.values().flat_map(|text| STRING.names(text)).collect();
    recipe.has_hole(construct) || strings.iter().any(|string| string.split(' ').any(|word| word == construct))
}
