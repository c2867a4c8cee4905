//! Telling an error in a file that the assignment supplies, which is the instructor's, from a student's.
//!
//! The place of an error does not settle that. If a student's function is missing or has another type, the compiler
//! reports it in the driver. So an error is the instructor's only if no submission could have caused it.

use std::collections::BTreeSet;
use std::path::Path;

use crate::assignment::file::Recipe;
use crate::matcher::Matcher;

/// How OCaml, GHC, Python and `javac` say that a file is no program, whatever other files there are.
static SYNTAX_ERROR: Matcher = Matcher::new(
    r"(?i)syntax ?error|parse error|lexical error|illegal character|not terminated|(?:Indentation|Tab)Error|illegal start of|while parsing|\.java:\d+: error: .* expected$",
);

/// In these languages, a file can use another only by naming its module.
const WITH_MODULES: &[&str] = &["ml", "mli", "hs"];

/// Why the submission is not graded, if the first `error` of its build or its run is the instructor's.
pub(super) fn reason_to_hold(recipe: &Recipe, error: &str) -> Option<String> {
    let mut lines = error.lines();
    let message = lines.next()?;
    let place = lines.next().unwrap_or_default().trim();

    let name = recipe.files.keys().find(|name| is_in(name, message, place))?;
    if !SYNTAX_ERROR.is_match(message) && !independent_files(recipe).contains(name.as_str()) {
        return None;
    }
    let error = if place.starts_with("File ") { format!("{place} {message}") } else { message.to_owned() };
    Some(format!("the assignment's own file `{name}` has an error: {error}"))
}

/// Most compilers start the `message` with the file. OCaml and Python give its `place` on a line of its own.
fn is_in(name: &str, message: &str, place: &str) -> bool {
    let in_message = message.trim_start_matches("./").split(':').next();
    let in_place =
        place.strip_prefix("File \"").and_then(|rest| rest.trim_start_matches("./").split('"').next());
    in_message == Some(name) || in_place == Some(name)
}

/// The supplied files that use the student's module neither directly nor through each other.
fn independent_files(recipe: &Recipe) -> BTreeSet<&str> {
    let Some(main) = &recipe.main else { return BTreeSet::new() };
    let mut independent: BTreeSet<&str> = recipe.files.keys().map(String::as_str).collect();
    let mut pending = vec![module_of(main)];
    while let Some(module) = pending.pop() {
        for (name, text) in &recipe.files {
            let uses_it = module_of(name) == module || text.to_lowercase().contains(&module);
            if uses_it && independent.remove(name.as_str()) {
                pending.push(module_of(name));
            }
        }
    }
    independent
        .retain(|name| WITH_MODULES.iter().any(|&end| Path::new(name).extension() == Some(end.as_ref())));
    independent
}

/// In lower case, since OCaml calls `ast.ml` `Ast`.
fn module_of(file: &str) -> String {
    Path::new(file).file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_held(error: &str) -> bool {
        let files = [("src/ast.ml", "type t = A"), ("wrap.ml", "include Eval"), ("driver.ml", "open Wrap")];
        let recipe = Recipe {
            main: Some("eval.ml".to_owned()),
            files: files.into_iter().map(|(name, text)| (name.to_owned(), text.to_owned())).collect(),
            ..Recipe::default()
        };
        reason_to_hold(&recipe, error).is_some()
    }

    #[test]
    fn a_syntax_error_belongs_to_whoever_wrote_the_file() {
        assert!(is_held("Error: Syntax error\nFile \"driver.ml\", line 3, characters 0-3:"));
        assert!(!is_held("Error: Syntax error\nFile \"eval.ml\", line 3, characters 0-3:"));
    }

    #[test]
    fn another_error_is_the_instructors_only_in_a_file_that_does_not_use_the_students() {
        assert!(is_held(
            "Error: Unbound type constructor itn\nFile \"src/ast.ml\", line 1, characters 9-12:"
        ));
        assert!(!is_held("Error: Unbound value eval\nFile \"driver.ml\", line 3, characters 0-4:"));
    }
}
