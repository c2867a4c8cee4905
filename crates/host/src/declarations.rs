//! The signature of a hand-written driver, from declarations in the notation of OCaml or Haskell.

use crate::error::HostError;
use crate::library::loading::load;
use crate::library::project::Project;
use crate::planning::grammar::grammar;
use crate::planning::interface::Interface;
use crate::reading::haskell;
use crate::signature::Signature;
use crate::source::{Language, Source};
use crate::types::Type;
use crate::writing;

const MODULE: &str = "Syntax";

/// The signature of the type `program`, such as `stmt list` or `[Stmt]`, whose parts are in `declarations`.
pub fn read_signature(declarations: &str, program: &str) -> Result<Signature, HostError> {
    let language = notation(declarations);
    let (file, synonym, line) = match language {
        Language::Ocaml => ("syntax.ml", "whole_program", "type whole_program"),
        Language::Haskell => ("Syntax.hs", "WholeProgram", "type WholeProgram"),
    };
    let margin = " ".repeat(haskell::lexer::tokens(declarations).first().map_or(0, |first| first.column));
    let mut project = Project::new(language, &[]);
    project.add(MODULE, &Source::new(file, format!("{declarations}\n{margin}{line} = {program}\n")));
    let needed = vec![MODULE.to_owned()];
    let library = load(&project, &needed, &Default::default());
    let interface =
        Interface { starter: &library, solution: &library, changed: &[], needed, imported: Vec::new() };
    let whole = library.expand(&Type::named(&format!("{MODULE}.{synonym}")));
    let (grammar, left_out) = grammar(&interface, whole.bare())?;
    // Here a constructor that cannot be built is a slip, such as a misspelt type.
    match left_out.first() {
        Some(remark) => {
            let reason = remark.trim_end_matches('.').to_owned();
            Err(HostError::NoPrograms { program: program.to_owned(), reason })
        }
        None => Ok(writing::signature::of(&grammar, language)),
    }
}

/// Only Haskell has lines that start as `data Stmt` does.
fn notation(declarations: &str) -> Language {
    let declares_data = |line: &str| {
        let mut words = line.split_whitespace();
        words.next() == Some("data") && words.next().is_some_and(|name| name.starts_with(char::is_uppercase))
    };
    if declarations.lines().any(declares_data) { Language::Haskell } else { Language::Ocaml }
}
