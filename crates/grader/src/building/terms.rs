//! Finding the term for each construct that compiles with a student's own types.
//!
//! Some homework has students extend a data type, under names of their own choice. The assignment's driver must
//! build values of that type. So it has a hole such as `{{and}}` for each construct, and a list of terms that might
//! fill it, such as `And a b` and `Op <Name> a b`. In Haskell the student's declarations say which is right, so one
//! build is enough. In other languages, and for terms that are more than constructors, the compiler is asked.

use std::collections::BTreeMap;

use whilst_core::Dialect;
use whilst_host::{Constructors, Fit, Language, Source};
use whilst_imp::Imp;

use crate::GradeError;
use crate::assignment::file::{Recipe, Terms};
use crate::matcher::Matcher;
use crate::running::Log;

/// How many terms are tried for one construct. Each costs a compilation.
const MOST_TERMS: usize = 12;

/// The placeholder for any constructor, such as the `BoolOp` of `BoolOp And a b`.
const ANY_CONSTRUCTOR: &str = "Group";
/// How many constructors it stands for. Homework has a few dozen.
const MOST_CONSTRUCTORS: usize = 200;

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

/// Whether the likeliest term of some construct has a constructor that the `source` does not export.
pub(super) fn need_unexported(recipe: &Recipe, source: &str) -> bool {
    let Some(declared) = declarations(recipe, source) else { return false };
    recipe.terms.iter().any(|(construct, terms)| {
        let likeliest = match terms {
            Terms::Only(term) => Some(term.clone()),
            Terms::AnyOf(_) => plausible(recipe, construct, source).into_iter().next(),
        };
        likeliest.is_some_and(|term| declared.fit(&term) == Fit::IfExported)
    })
}

/// Those of a construct's several terms that the `source` may allow, with its names for each `<Name>`.
pub(super) fn plausible(recipe: &Recipe, construct: &str, source: &str) -> Vec<String> {
    let Some(Terms::AnyOf(templates)) = recipe.terms.get(construct) else { return Vec::new() };
    let mut terms = templates.clone();
    for (placeholder, pattern) in &recipe.names {
        let found = Matcher::from(pattern.clone()).names(source);
        terms = expand(terms, &format!("<{placeholder}>"), &free_names(recipe, found, MOST_TERMS));
    }
    if let Some(declared) = declarations(recipe, source) {
        terms = terms.into_iter().flat_map(|term| with_declared_names(recipe, term, &declared)).collect();
        // With several types of syntax, the compiler may accept a term that seems not to fit.
        terms.sort_by_key(|term| declared.fit(term) == Fit::No);
    }

    let is_available = |word: &str| {
        let is_constructor = word.starts_with(char::is_uppercase) && !matches!(word, "True" | "False");
        !is_constructor || has_word(source, word)
    };
    terms.retain(|term| words(term).all(is_available));
    terms.truncate(MOST_TERMS);
    terms
}

/// What the student declares, if the main file is Haskell.
fn declarations(recipe: &Recipe, source: &str) -> Option<Constructors> {
    let main = recipe.main.as_ref().filter(|main| Language::of_file(main) == Some(Language::Haskell))?;
    Some(Constructors::read(&Source::new(main, source), &certain_terms(recipe)))
}

fn certain_terms(recipe: &Recipe) -> Vec<&str> {
    let only = recipe.terms.values().filter_map(|terms| match terms {
        Terms::Only(term) => Some(term.as_str()),
        Terms::AnyOf(_) => None,
    });
    only.collect()
}

/// The terms that fit, with a constructor for each `<And>` whose name says "and".
fn with_declared_names(recipe: &Recipe, template: String, declared: &Constructors) -> Vec<String> {
    let mut terms = vec![template.clone()];
    for word in words(&template).filter(|word| word.starts_with(char::is_uppercase)) {
        let names = match word {
            ANY_CONSTRUCTOR => free_names(recipe, declared.names(), MOST_CONSTRUCTORS),
            _ => free_names(recipe, declared.named_like(word), MOST_TERMS),
        };
        terms = expand(terms, &format!("<{word}>"), &names);
    }
    terms.retain(|term| *term == template || declared.fit(term) != Fit::No);
    terms
}

/// The shortest of the `names`, apart from those that have a fixed meaning.
fn free_names(recipe: &Recipe, mut names: Vec<String>, most: usize) -> Vec<String> {
    let certain = certain_terms(recipe);
    names.retain(|name| !certain.iter().any(|term| has_word(term, name)));
    names.sort_by_key(String::len);
    names.truncate(most);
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

    /// The recipe of `cs252-hw2`, with `more` under `[submission]`.
    fn cs252(more: &str) -> Recipe {
        let file = include_str!(concat!("../../", env!("DATA"), "/assignments/cs252-hw2.toml"));
        let mut table: toml::Table = format!("{file}\n{more}").parse().unwrap();
        table.remove("submission").unwrap().try_into().unwrap()
    }

    fn homework(exports: &str, additions: &str) -> String {
        format!(
            "module WhileInterp {exports} where\ndata Value = IntVal Int | BoolVal Bool\n\
             data Expression = Val Value | Op Binop Expression Expression | {additions}"
        )
    }

    #[test]
    fn the_declarations_decide_so_that_one_build_is_enough() {
        let cases = [
            ("BAnd Expression Expression | Neg Expression -- | Not Expression", "BAnd a b", "Neg a"),
            ("Un Unop Expression\ndata Binop = AND\ndata Unop = NOT", "Op AND a b", "Un NOT a"),
            ("Nop\ndata Binop = And | NotEq | Not", "Op And a b", "Op Not a (Val (BoolVal False))"),
            (
                "Wrap L\ndata L = Conj Expression Expression | Not Expression",
                "Wrap (Conj a b)",
                "Wrap (Not a)",
            ),
            ("Expression :&: Expression | Not { operand :: !Expression }", "(:&:) a b", "Not a"),
            ("Bin Expression G Expression | Not Expression\ndata G = And", "Bin a And b", "Not a"),
        ];
        for (additions, and, not) in cases {
            let source = homework("", additions);
            assert_eq!(plausible(&cs252(""), "and", &source)[0], and);
            assert_eq!(plausible(&cs252(""), "not", &source)[0], not);
            assert!(plausible(&cs252(""), "or", &source).is_empty());
        }
    }

    #[test]
    fn a_pattern_for_a_name_counts_in_place_of_the_word() {
        let source = homework("", "Both Expression Expression | And Expression Expression");
        assert_eq!(plausible(&cs252("[submission.names]\nAnd = '(Both)'"), "and", &source)[0], "Both a b");
    }

    #[test]
    fn the_export_list_is_opened_only_for_a_constructor_that_it_hides() {
        let additions = "Logic Gate Expression Expression\ndata Gate = And";
        assert!(need_unexported(&cs252(""), &homework("(Expression(..), Value(..))", additions)));
        assert!(!need_unexported(&cs252(""), &homework("(Expression(..), Value(..), Gate(..))", additions)));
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
