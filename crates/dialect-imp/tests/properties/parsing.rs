//! What the parser makes of sugar, and what it refuses. The translations are those of the manual.

use whilst_core::{Action, Command, Program, Settings};

use crate::{errors, parse};

fn tree(source: &str) -> whilst_core::Tree {
    parse(source, Settings::default()).tree().unwrap()
}

#[test]
fn a_derived_form_has_the_tree_of_its_translation() {
    for (form, translation) in [
        ("if x < 1 then y := 2", "if x < 1 then y := 2 else skip"),
        ("x -= y + 1", "x := x - (y + 1)"),
        ("x++", "x := x + 1"),
        ("for i := 1 to n do s += i", "i := 1; while i <= n do (s := s + i; i := i + 1)"),
        ("for (; i < 3; i++) skip", "skip; while i < 3 do (skip; i := i + 1)"),
        ("do x-- while x > 0", "x := x - 1; while x > 0 do x := x - 1"),
        ("let x := 1 in y := x", "begin var x := 1; y := x end"),
        ("int x, y; z := 1", "x := 0; y := 0; z := 1"),
        ("z := 1; (int x, y; z := x)", "z := 1; begin var x := 0; var y := 0; z := x end"),
        ("read x, y, z", "read x; read y; read z"),
    ] {
        assert_eq!(tree(form), tree(translation), "{form}");
    }
}

#[test]
fn the_formatter_keeps_each_update_operator() {
    for source in ["x += 2", "x -= 2", "x *= 2", "x /= 2", "x %= 2", "x++", "x--"] {
        assert_eq!(parse(source, Settings::default()).format(source, false), format!("{source}\n"));
    }
}

#[test]
fn do_loops_nest_eight_deep_and_deeper_ones_get_one_error() {
    let nested = |depth: usize| format!("{}x++{}", "do (".repeat(depth), ") while x < 0".repeat(depth));
    assert!(parse(&nested(8), Settings::default()).has_big_step());

    let errors = errors(&nested(10), Settings::default());
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].message, "`do` loops nest at most 8 deep");
}

#[test]
fn a_choice_is_found_through_the_calls_of_a_resultis() {
    let source = "begin proc p is (x := 1 or x := 2); y := (call p resultis x) end";
    let errors = errors(source, Settings::default());
    assert_eq!(errors[0].span.text(source), "x := 1 or x := 2");
}

#[test]
fn a_local_variable_gives_no_value_to_the_global_of_its_name() {
    let source = "begin var x := 1; skip end; y := x";
    let program = parse(source, Settings::default());
    let starts: Vec<usize> = program.warnings().iter().map(|warning| warning.span.start as usize).collect();
    assert_eq!(starts, [source.rfind('x').unwrap()]);
}

#[test]
fn a_triple_is_sent_to_the_verifier() {
    let errors = errors("{ x = 0 } x := x + 1 { x = 1 }", Settings::default());
    let first_action = errors[0].advice.as_ref().unwrap().actions().next();
    assert_eq!(first_action, Some(&Action::Command(Command::Verify)));
}
