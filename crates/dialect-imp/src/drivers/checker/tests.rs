//! The checker on single inferences, with premises that a test supplies.

use std::collections::VecDeque;
use std::rc::Rc;

use whilst_core::inference::{Answer, Phrase, Prefer, Premises, Start};
use whilst_core::{BinaryOp, Limits, Meter, Monitor, ParseOptions, Rule, Settings, State, Unmet, Value};

use super::read;
use super::route::RuleCode;
use super::statements::apply_entry;
use super::term::Term;
use crate::interface::{BigStep, Proved};
use crate::rules::natural::{IF_TT, SKIP};
use crate::table::BigRule;
use crate::tree::{self, ExprId, Stmt, StmtId};

fn phrase(text: &str) -> Phrase {
    read(text, Prefer::Statement, &ParseOptions::default()).unwrap()
}

/// The terms of some written premises, in order. None of them changes the state.
#[derive(Default)]
struct Written {
    terms: VecDeque<Phrase>,
    faults: Vec<String>,
}

impl Premises for Written {
    fn prove(&mut self, phrase: &Phrase, start: &Start) -> Result<Answer, Unmet> {
        if self.terms.pop_front().as_ref() != Some(phrase) {
            self.faults.push(format!("needs a premise about `{phrase}`"));
        }
        Ok(Answer { returned: None, state: Rc::clone(&start.state) })
    }

    fn object(&mut self, needs: String) {
        self.faults.push(needs);
    }

    fn first_states(&self) -> Vec<State> {
        Vec::new()
    }

    fn last_state(&self) -> Option<State> {
        None
    }

    fn compute(&mut self, left: &Value, op: BinaryOp, right: &Value) -> Result<Value, Unmet> {
        let monitor = Monitor::new();
        Ok(op.apply(left, right, &Settings::default(), &mut Meter::new(Limits::default(), &monitor)).unwrap())
    }
}

static FIRST: BigRule = BigRule::new(Rule::new("first", &["⟨S₁, s⟩ ⇓ s′"], "⟨S, s⟩ ⇓ s′").provided("b₁"));
static SECOND: BigRule =
    BigRule::new(Rule::new("second", &["⟨S₂, s⟩ ⇓ s′"], "⟨S, s⟩ ⇓ s′").provided("¬b₁, b₂"));
static THIRD: BigRule =
    BigRule::new(Rule::new("third", &["⟨S₃, s⟩ ⇓ s′"], "⟨S, s⟩ ⇓ s′").provided("¬b₁, ¬b₂"));

/// `if b₁ then S₁ else if b₂ then S₂ else S₃`, taken as one statement with three rules.
struct ElseIf {
    tests: [ExprId; 2],
    branches: [StmtId; 3],
}

impl RuleCode for ElseIf {
    fn run<S: BigStep>(&self, s: &mut S) -> Proved<S> {
        if s.test(self.tests[0])? {
            s.by(&FIRST, [self.branches[0]])
        } else if s.test(self.tests[1])? {
            s.by(&SECOND, [self.branches[1]])
        } else {
            s.by(&THIRD, [self.branches[2]])
        }
    }
}

/// The faults of an inference about that statement, where `x` has this value.
fn faults_of_else_if(x: i64, cited: &'static BigRule, premise: &str) -> Vec<String> {
    let whole = phrase("if x = 1 then call one else if x = 2 then call two else call three");
    let term: &Term = whole.downcast().unwrap();
    let tree::Phrase::Stmt(root) = term.root else { panic!("a statement") };
    let Stmt::If(b1, s1, inner) = term.ast()[root] else { panic!("an if") };
    let Stmt::If(b2, s2, s3) = term.ast()[inner] else { panic!("an inner if") };
    let code = ElseIf { tests: [b1, b2], branches: [s1, s2, s3] };

    let start = Start::default().with_state(&Rc::new([("x".to_owned(), Value::from(x))].into()));
    let mut written = Written { terms: [phrase(premise)].into(), ..Written::default() };
    let entries = [&FIRST, &SECOND, &THIRD];
    assert!(apply_entry(term, &code, &entries, &cited.by_condition, &start, &mut written).is_ok());
    written.faults
}

#[test]
fn each_of_three_rules_is_accepted_where_it_applies() {
    assert_eq!(faults_of_else_if(1, &FIRST, "call one"), [""; 0]);
    assert_eq!(faults_of_else_if(2, &SECOND, "call two"), [""; 0]);
    assert_eq!(faults_of_else_if(3, &THIRD, "call three"), [""; 0]);
}

#[test]
fn each_of_three_rules_is_rejected_where_another_applies() {
    assert_eq!(faults_of_else_if(2, &FIRST, "call one"), ["needs `x = 1` to be true, and here it is false"]);
    assert_eq!(faults_of_else_if(3, &SECOND, "call two"), ["needs `x = 2` to be true, and here it is false"]);
    assert_eq!(
        faults_of_else_if(2, &THIRD, "call three"),
        ["needs `x = 2` to be false, and here it is true"]
    );
    assert_eq!(
        faults_of_else_if(1, &THIRD, "call three"),
        ["needs `x = 1` to be false, and here it is true"]
    );
}

#[test]
fn the_premise_of_the_third_rule_does_not_pass_under_the_name_of_the_second() {
    let faults = faults_of_else_if(3, &SECOND, "call three");
    assert_eq!(
        faults,
        ["needs `x = 2` to be true, and here it is false", "needs a premise about `call two`"]
    );
}

#[test]
fn the_rule_of_another_construct_concludes_nothing() {
    let apply = |text: &str, rule: &'static BigRule| {
        phrase(text).apply(&rule.by_condition, &Start::default(), &mut Written::default()).err()
    };
    assert_eq!(apply("skip", &SKIP), None);
    assert_eq!(apply("skip", &IF_TT), Some(Unmet::foreign_rule()));
    assert_eq!(apply("1 + 2", &SKIP), Some(Unmet::foreign_rule()));
}

#[test]
fn terms_are_equal_whatever_their_spelling_and_the_grouping_of_a_row() {
    assert!(phrase("while (0<x) { x = x-1 }") == phrase("while 0 < x do x := x - 1"));
    assert!(phrase("(a := 1; b := 2); c := 3") == phrase("a := 1; b := 2; c := 3"));
    assert!(phrase("x := (1 - 2) - 3") != phrase("x := 1 - (2 - 3)"));
    assert!(phrase("x@1 := 0") != phrase("x@2 := 0"));
}

#[test]
fn a_block_gives_its_location_to_free_occurrences_only() {
    let block = phrase("begin var x := 1; x := x + 1; begin var x := x; y := x end end");
    let expected = phrase("x@1 := x@1 + 1; begin var x := x@1; y := x end");
    let mut written = Written { terms: [expected].into(), ..Written::default() };
    let rule = block.rules(&Start::default()).unwrap()[0];
    assert!(block.apply(rule, &Start::default(), &mut written).is_ok());
    assert_eq!(written.faults, [""; 0]);
}

#[test]
fn each_sort_of_expression_is_read_as_itself() {
    for text in ["x@1 + 1", "x = 1 ∧ ¬true", "\"a@b\"", "\"a\", x, read()", "(x := 1 resultis x)"] {
        let read = read(text, Prefer::Expression, &ParseOptions::default()).unwrap();
        assert!(read.may_omit_state(), "{text}");
        assert_eq!(read.text(), text);
    }
}

#[test]
fn an_expression_may_have_other_spellings_and_variables_named_like_keywords() {
    let mut options = ParseOptions::default();
    options.given.extend(["done", "input"].map(String::from));
    for (written, canonical) in [
        ("done + 1", "done + 1"),
        ("done, \"a\"", "done, \"a\""),
        ("(input, \"a\")", "input, \"a\""),
        ("x, \"a\"", "x, \"a\""),
        ("-1, x div 2", "-1, x / 2"),
        ("x = 1 or y = 2 || x = read()", "x = 1 ∨ y = 2 ∨ x = read()"),
        ("x := 1 resultis x", "(x := 1 resultis x)"),
    ] {
        assert_eq!(read(written, Prefer::Expression, &options).unwrap().text(), canonical);
    }
}
