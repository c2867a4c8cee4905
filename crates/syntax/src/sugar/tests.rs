use whilst_core::BinaryOp;

use super::{Decorations, rewrite};
use crate::testing::{options, shown};
use crate::token::Token;
use crate::{Form, Kind, Style, words};

fn rewritten(source: &str) -> (Vec<Token>, Decorations) {
    let mut tokens = words::scan(source, Form::Program, Style::Statements, &options("")).tokens;
    let decorations = rewrite(&mut tokens, source);
    (tokens, decorations)
}

fn text(source: &str) -> String {
    shown(&rewritten(source).0, source)
}

fn kinds_of(word: &str, source: &str) -> Vec<Kind> {
    let (tokens, _) = rewritten(source);
    tokens.iter().filter(|token| token.span.text(source) == word).map(|token| token.kind).collect()
}

#[test]
fn what_is_around_a_program_goes() {
    let source = "program Demo; x := 1.";
    assert_eq!(text(source), "x := 1");
    assert_eq!(rewritten(source).1.title.unwrap().text(source), "Demo");
    assert_eq!(text("<{ skip;; skip }>"), "skip ; skip");
    assert_eq!(text("program := 1"), "program := 1");
}

#[test]
fn labels_are_set_aside() {
    let source = "[x := 1]^1; while [x > 0]² do [call p]^4_5";
    assert_eq!(text(source), "x := 1 ; while [ x > 0 ] do call p");
    assert_eq!(kinds_of("[", source), [Kind::OpenParen]);
    let closers: Vec<&str> =
        rewritten(source).1.labels.iter().map(|label| label.closer.text(source)).collect();
    assert_eq!(closers, ["]^1", "]²", "]^4_5"]);
}

#[test]
fn two_signs_are_a_decrement_only_as_a_whole_statement() {
    assert_eq!(kinds_of("--", "x--; skip"), [Kind::Step(BinaryOp::Subtract)]);
    assert_eq!(kinds_of("-", "y := x--1"), [Kind::Minus, Kind::Minus]);
}

#[test]
fn keywords_that_are_left_out_are_supplied() {
    assert_eq!(text("if (x < 1) x = +2"), "if ( x < 1 ) <Then> x = 2");
    assert_eq!(text("procedure p(x; r); begin skip end"), "procedure p ( x ; r ) <Is> begin skip end");
    assert_eq!(text("p(1; y)"), "<Call> p ( 1 ; y )");
    assert_eq!(kinds_of(";", "p(1; y)"), [Kind::Res]);
}

#[test]
fn each_do_and_while_goes_to_its_own_loop() {
    let source = "do while a < 1 do skip while b < 1";
    assert_eq!(kinds_of("do", source), [Kind::DoFirst, Kind::Do]);
    assert_eq!(kinds_of("while", source), [Kind::While, Kind::Until]);
    assert_eq!(kinds_of(";", "for (i = 0; i < 9; i++) skip"), [Kind::TestClause, Kind::StepClause]);
}

#[test]
fn declarations_lose_their_types() {
    assert_eq!(text("var x, y : integer; skip"), "var x , y ; skip");
    assert_eq!(kinds_of("var", "var x, y : integer; skip"), [Kind::Int]);
    assert_eq!(kinds_of("int", "int x = 1; skip"), [Kind::Var]);
}
