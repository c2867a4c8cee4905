//! Programs reach an interpreter in the syntax and the form that its assignment asks for.

use whilst_core::Tree;
use whilst_core::signature::Kind;

use super::{ask, exam, parse};

fn printed(dialect: &str, syntax: &str, program: &str) -> Option<String> {
    exam(dialect, syntax, "", &[]).text(&parse(dialect, program))
}

#[test]
fn brackets_are_written_where_they_are_needed() {
    let cases = [
        ("imp", "x := ((1 - 2) - (3 - 4)) * 5", "x := ( 1 - 2 - ( 3 - 4 ) ) * 5"),
        ("imp", "x := -(6) + -y", "x := - ( 6 ) + - y"),
        ("imp", "while ¬(x ≤ 1) ∧ true do (skip; skip)", "while ! ( x <= 1 ) && true do { skip ; skip }"),
        (
            "while",
            "while (X < 1) (X := 1; Y := (Z := 2) + 3)",
            "while ( X < 1 ) ( X := 1 ; Y := ( Z := 2 ) + 3 )",
        ),
        ("while", "and (not true) (1 < 2)", "and ( not true ) ( 1 < 2 )"),
    ];
    for (dialect, program, expected) in cases {
        assert_eq!(printed(dialect, "", program).as_deref(), Some(expected));
    }
}

#[test]
fn an_assignment_chooses_its_syntax() {
    let program = "if !(1 + 2 * 3 < 4) then (skip; skip) else skip";
    let cases = [
        ("spellings = { not = \"¬\" }", "if ¬ ( 1 + 2 * 3 < 4 ) then { skip ; skip } else skip"),
        ("closers = true", "if ! ( 1 + 2 * 3 < 4 ) then skip ; skip else skip endif"),
        ("tight = true", "if ! (1 + 2 * 3 < 4) then { skip; skip } else skip"),
        ("parenthesise = true", "if ! ( ( 1 + ( 2 * 3 ) ) < 4 ) then { skip ; skip } else skip"),
    ];
    for (syntax, expected) in cases {
        assert_eq!(printed("imp", syntax, program).as_deref(), Some(expected));
    }
}

#[test]
fn what_the_signature_does_not_describe_is_not_printed() {
    let exam = exam("imp", "", "", &[]);
    assert_eq!(exam.text(&Tree::new("whlie", [])), None);
    assert_eq!(exam.text(&Tree::of(Kind::Skip, [Tree::boolean(true)])), None);
    assert_eq!(exam.text(&Tree::of(Kind::Seq, [])), None);
}

#[test]
fn the_printer_and_the_model_agree_on_where_the_brackets_are() {
    let exam = exam("imp", "", "", &[]);
    let tree = parse("imp", "while !(x < 1) do (x := (x - 1) * -(2); skip)");
    let text = exam.text(&tree).unwrap();
    assert_eq!(exam.printer().with_brackets(&tree).unwrap(), exam.model().bracketed_tree(&text).unwrap());
}

#[test]
fn an_interpreter_without_a_parser_gets_a_tree() {
    let input = |protocol: &str| ask(&exam("imp", "", protocol, &[]), "x := 1").input;
    assert_eq!(input("input = \"prefix\""), "assign x number 1\n");
    assert_eq!(
        input("input = \"json\"").trim_end(),
        r#"{"kind":"assign","name":"x","parts":[{"kind":"number","value":"1","parts":[]}]}"#
    );
}
