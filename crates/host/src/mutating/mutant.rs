//! The mutants of one file.

use std::collections::BTreeSet;
use std::ops::Range;

use super::roles::Roles;
use super::{changes, haskell, ocaml, siblings};
use crate::library::loading::load;
use crate::library::project::Project;
use crate::reading::files;
use crate::reading::token::Token;
use crate::source::{Language, Source};
use crate::types::last_name;

/// A file with one small change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mutant {
    /// Where the change is, from 1.
    pub line: usize,
    /// Such as "`<` to `<=`".
    pub change: String,
    /// The whole file.
    pub text: String,
}

/// Changes to the lines of `solution` that `starter` does not have. Most of them compile.
pub fn mutants(solution: &Source, starter: Option<&Source>) -> Vec<Mutant> {
    let language = Language::of_file(&solution.path);
    let code = files::code(solution);
    let tokens = files::tokens(&solution.path, &code);
    let roles = match language {
        Some(Language::Ocaml) => ocaml::roles(&tokens),
        Some(Language::Haskell) => haskell::roles(&tokens),
        None => Roles { in_expression: tokens.iter().map(|token| token.start).collect(), ..Roles::default() },
    };
    let in_expression: BTreeSet<usize> = roles.in_expression.iter().copied().collect();
    let given = given_lines(&tokens, starter);
    let constants = language.map_or(Vec::new(), |language| constants(language, solution));

    let mut mutants = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if !in_expression.contains(&token.start) || given.contains(&token.line) {
            continue;
        }
        let mut add = |change: String, bytes: Range<usize>, new: &str| {
            let mut text = solution.text.clone();
            text.replace_range(bytes, new);
            mutants.push(Mutant { line: token.line, change, text });
        };
        let mut replacements = changes::replacements(language, &tokens, at);
        replacements.extend(siblings::siblings(token, &roles.binders).into_iter().map(str::to_owned));
        if let Some(names) = constants.iter().find(|names| names.iter().any(|name| name == token.text)) {
            replacements.extend(names.iter().filter(|name| *name != token.text).cloned());
        }
        for new in replacements {
            let change = match last_name(&new) {
                "" | "id" => format!("`{}` dropped", token.text),
                _ => format!("`{}` to `{new}`", token.text),
            };
            add(change, token.start..token.end(), &new);
        }
        if token.text == "if"
            && language.is_some()
            && let Some(then) = changes::then_of(&tokens, at)
        {
            let condition = token.end()..tokens[then - 1].end();
            let negated = format!(" not ({})", solution.text[condition.clone()].trim_start_matches(' '));
            add("the branches of `if` swapped".to_owned(), condition, &negated);
        }
    }
    mutants
}

fn lines<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = (usize, Vec<&'a str>)> {
    let lines = tokens.chunk_by(|one, next| one.line == next.line);
    lines.map(|line| (line[0].line, line.iter().map(|token| token.text).collect()))
}

/// The numbers of the solution's lines whose tokens are a line of the starter too.
fn given_lines(solution: &[Token], starter: Option<&Source>) -> BTreeSet<usize> {
    let Some(starter) = starter else {
        return BTreeSet::new();
    };
    let code = files::code(starter);
    let tokens = files::tokens(&starter.path, &code);
    let given: BTreeSet<Vec<&str>> = lines(&tokens).map(|(_, texts)| texts).collect();
    lines(solution).filter(|(_, texts)| given.contains(texts)).map(|(line, _)| line).collect()
}

/// For each type of the file, its constructors without parts.
fn constants(language: Language, file: &Source) -> Vec<Vec<String>> {
    let project = Project::new(language, std::slice::from_ref(file));
    let opened: Vec<String> = project.modules.keys().cloned().collect();
    let library = load(&project, &opened, &Default::default());
    let of_type = |path: &String| {
        let without_parts = library.variants(path).iter().filter(|variant| variant.parts.is_empty());
        without_parts.map(|variant| variant.name.clone()).collect()
    };
    library.types.keys().map(of_type).collect()
}
