use whilst_core::{Action, Diagnostic};

use super::Layout;
use crate::fault::Fault;
use crate::testing::options;
use crate::triple::Annotations;
use crate::{Form, Kind, Style, passes};

/// What layout makes of a source.
struct Outcome {
    /// The tokens for the grammar, with `|` where a body ends.
    text: String,
    /// The fault, or else the warnings.
    diagnostics: Vec<Diagnostic>,
}

fn lay_out(source: &str, style: Style, settings: &str) -> Outcome {
    let options = options(settings);
    let tokens = passes::prepare(source, Form::Program, &Annotations::default(), style, &options).tokens;
    let mut layout = Layout::new(source, &tokens, style, &options);

    let mut words: Vec<&str> = Vec::new();
    while let Some(Ok((start, kind, end))) = layout.next() {
        words.push(match kind {
            Kind::BodyEnd => "|",
            Kind::Semicolon => ";",
            Kind::Assign => ":=",
            Kind::Do => "do",
            Kind::Or => "∨",
            _ => &source[start as usize..end as usize],
        });
    }
    let diagnostics = match layout.fault {
        Some(Fault::Syntax { diagnostic, .. }) => vec![*diagnostic],
        _ => layout.warnings,
    };
    Outcome { text: words.join(" "), diagnostics }
}

fn imp(source: &str) -> Outcome {
    lay_out(source, Style::Statements, "")
}

#[test]
fn a_body_is_one_statement_unless_the_file_has_closers() {
    assert_eq!(imp("while b do skip; abort;").text, "while b do skip | ; abort");
    assert_eq!(imp("while b do skip; abort; od").text, "while b do skip ; abort |");
    assert_eq!(imp("while b { skip } abort").text, "while b do { skip } | ; abort");
}

#[test]
fn settings_make_a_body_reach_further() {
    let source = "while b do\n  skip;\n  skip;\nabort";
    let text = |settings| lay_out(source, Style::Statements, settings).text;
    assert_eq!(text("blocks=indented"), "while b do skip ; skip | ; abort");
    assert_eq!(text("bodies=greedy"), "while b do skip ; skip ; abort |");
}

#[test]
fn the_place_of_a_sign_decides_its_meaning() {
    assert_eq!(imp("if a = 1 or b then x = 1 or skip").text, "if a = 1 ∨ b then x := 1 | or skip");
}

#[test]
fn only_a_later_do_makes_a_minus_part_of_the_condition() {
    let text = |source| lay_out(source, Style::Expressions, "").text;
    assert_eq!(text("while (a) -1"), "while ( a ) do - 1 |");
    assert_eq!(text("while (a) - 1 < b do c"), "while ( a ) - 1 < b do c |");
}

#[test]
fn misleading_indentation_gets_a_warning_that_names_the_setting() {
    let [warning] = &imp("while b do\n  skip;\n  abort").diagnostics[..] else { panic!("not one warning") };
    let actions: Vec<&Action> = warning.advice.as_ref().unwrap().actions().collect();
    assert_eq!(actions, [&Action::setting("blocks", "indented")]);
}

#[test]
fn brackets_that_do_not_pair_up_are_named() {
    let cases = [
        ("{ x := 1 )", "`)` does not close `{`"),
        ("x := 1)", "this `)` has nothing to close"),
        ("begin skip", "this `begin` is never closed"),
        ("if b then skip; skip else skip", "this `else` has no `if`"),
    ];
    for (source, message) in cases {
        assert_eq!(imp(source).diagnostics[0].message, message);
    }
}
