//! Submissions, however they were handed in.

use whilst_host::{Arrangement, Source, Unarranged};

use crate::ocaml::{AST, WITH_LIST};
use crate::support::Sample;

const WORK: &str = "let exec c s = s";

fn arranged(files: &[(&str, &str)]) -> Result<Arrangement, Unarranged> {
    let handed_in: Vec<Source> = files.iter().map(|&(path, text)| Source::new(path, text)).collect();
    Sample::new(&[AST, ("eval.ml", WITH_LIST), ("main.ml", "let () = ()")]).arrange(&handed_in)
}

fn text_of<'a>(arrangement: &'a Arrangement, path: &str) -> &'a str {
    &arrangement.files.iter().find(|file| file.path == path).unwrap().text
}

#[test]
fn the_students_file_is_found_under_any_name() {
    let untouched = Sample::new(&[("eval.ml", WITH_LIST)]).starter.remove(0).text;
    for files in [
        vec![("hw3/EVAL.ML", WORK), ("_build/eval.ml", "let exec = 1")],
        vec![("eval (2).ml", WORK), ("eval.ml", &untouched)],
        vec![("mine.ml", WORK), ("test.ml", "let () = ()"), ("main.ml", "let exec = 1")],
        vec![("a/eval.ml.txt", WORK), ("b/eval.ml", WORK)],
    ] {
        assert_eq!(text_of(&arranged(&files).unwrap(), "eval.ml"), WORK, "{files:?}");
    }
}

#[test]
fn no_file_earns_nothing_and_two_are_left_to_a_person() {
    assert!(matches!(arranged(&[AST, ("notes.txt", WORK)]), Err(Unarranged::NoFile(_))));
    let two = arranged(&[("old/eval.ml", WORK), ("new/eval.ml", "let exec c s = []")]);
    assert_eq!(two, Err(Unarranged::Unclear("both old/eval.ml and new/eval.ml could be eval.ml".to_owned())));
}

#[test]
fn given_files_are_restored_and_helpers_are_built_first() {
    let arrangement = arranged(&[
        ("eval.ml", "open Util let exec = run"),
        ("$(x)/util.ml", "let run = Base.run"),
        ("base.ml", "let run c s = s"),
        ("unused.ml", "syntax error"),
        ("ast.ml", "type com = Mine"),
    ])
    .unwrap();
    assert!(
        arrangement.build.ends_with(" ast.ml base.ml util.ml eval.ml whilst_driver.ml"),
        "{}",
        arrangement.build
    );
    assert_eq!(arrangement.supplied, ["ast.ml", "whilst_driver.ml"]);
    assert_eq!(text_of(&arrangement, "ast.ml"), AST.1);
    assert_eq!(
        arrangement.notes,
        ["Your ast.ml differs from the one that was given. The given one was used."]
    );
}

fn with_connectives(declared: &str) -> Result<Arrangement, Unarranged> {
    let file = "module W where\ndata E = T | Not E «| And E E | Or E E¦»\nf :: E -> Bool\nf = «const True»";
    let own =
        Source::new("W.hs", format!("module Mine (f)\n  where\ndata E = T | Not E | {declared}\nf = 1"));
    Sample::new(&[("W.hs", file)]).arrange(&[own])
}

#[test]
fn added_constructors_are_matched_by_name_and_then_by_shape() {
    for (declared, and, or) in [
        ("Or E E | And E E", "And", "Or"),
        ("BOr E E | Conj E E | BAnd E E", "BAnd", "BOr"),
        ("Or E E | E :& E", ":&", "Or"),
    ] {
        let arrangement = with_connectives(declared).unwrap();
        let line_of = |name: &str| {
            text_of(&arrangement, "WhilstDriver.hs")
                .lines()
                .find(|line| line.contains(&format!("{name:?} ->")))
        };
        assert!(line_of("And").unwrap().contains(&format!("W.{and}")), "{declared}");
        assert!(line_of("Or").unwrap().contains(&format!("W.{or}")), "{declared}");
        assert!(text_of(&arrangement, "W.hs").starts_with("module W\n where\ndata"));
    }
}

#[test]
fn an_added_constructor_may_be_missing_but_is_never_guessed() {
    let arrangement = with_connectives("And E E").unwrap();
    assert_eq!(arrangement.missing, ["Or"]);
    assert!(!text_of(&arrangement, "WhilstDriver.hs").contains("\"Or\""));
    for declared in ["Conj E E | Disj E E", "Bin Bool E E", "And [E] | Or [E]"] {
        assert!(matches!(with_connectives(declared), Err(Unarranged::Unclear(_))), "{declared}");
    }
}
