use whilst_core::{ParseError, ParseOptions};

use super::{Annotations, Role, evident_start, stray_assertion};
use crate::testing::shown;
use crate::{Form, Style, passes};

fn annotations(source: &str) -> Annotations {
    Annotations::of(source, &ParseOptions::default()).unwrap()
}

fn program(source: &str) -> String {
    let options = ParseOptions::default();
    shown(
        &passes::prepare(source, Form::Triple, &annotations(source), Style::Statements, &options).tokens,
        source,
    )
}

fn error(source: &str) -> String {
    match Annotations::of(source, &ParseOptions::default()) {
        Err(ParseError::Invalid(errors)) => errors[0].message.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_annotation_gets_its_role() {
    let source =
        "function f(n) = n; [true] while x < 3 invariant x <= 3 decreases 3 - x do x := x + 1 [x = 3]";
    let found = annotations(source);
    let roles: Vec<Role> = found.all.iter().map(|annotation| annotation.role).collect();
    assert_eq!(roles, [Role::Function, Role::Assertion, Role::Invariant, Role::Variant, Role::Assertion]);
    assert!(found.is_total);
    assert_eq!(program(source), "while x < 3 do x := x + 1");
}

#[test]
fn an_assertion_between_two_statements_separates_them() {
    let source = "{true} { x := 1 } {x = 1} => {x > 0} y := x {y > 0}";
    assert_eq!(program(source), "{ x := 1 } <Semicolon> y := x");
    let consequences: Vec<bool> = annotations(source).all.iter().map(|found| found.is_consequence).collect();
    assert_eq!(consequences, [false, false, true, false]);
}

#[test]
fn two_spellings_of_a_formula_have_one_content() {
    let source = "{forall a, b. 2a <= b -> n! = 1} skip {∀a. ∀b. 2 * a ≤ b ⇒ n! == 1}";
    let found = annotations(source).all;
    assert_eq!(found[0].content(source), found[1].content(source));
}

#[test]
fn what_is_missing_or_unclear_is_an_error() {
    assert_eq!(error("x := 1 {x = 1}"), "the triple has no precondition");
    assert_eq!(error("{true} x := 1"), "the triple has no postcondition");
    assert_eq!(error("{true} x = 1; {x = 1} y = 2 {true}"), "this could be an assertion or an assignment");
}

#[test]
fn a_triple_is_told_from_a_program_in_braces() {
    let options = ParseOptions::default();
    for triple in ["{x = 1} y := x", "{0 < x} y = x {0 < y}", "{T} a++ {even(a)}"] {
        assert!(evident_start(triple, &options).is_some(), "{triple}");
    }
    for other in ["{x = 1}; y := x", "{ x := 1 }", "{ a short note } x := 1", "[x := 1]^1"] {
        assert_eq!(evident_start(other, &options), None, "{other}");
    }
    assert!(stray_assertion("x := 1; {x = 1} y := x", &options).is_some());
}
