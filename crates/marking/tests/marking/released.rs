//! The released interface, in which terms cross as text, still works in both directions.
#![allow(deprecated)]

use whilst_core::{
    Answer, BinaryOp, Declared, Dialect, Inference, Notation, ParseError, ParseOptions, Phrase, Premises,
    Program, RuleSet, Settings, Start, State, Unmet, Value,
};
use whilst_marking::{Problem, mark};
use whilst_render::tree::written::Holes;

use crate::support::{Exercise, MONITOR, faults, language};

fn imp() -> &'static dyn Dialect {
    whilst_languages::dialect("imp").unwrap()
}

/// Notes each premise that is asked for, and gives it no effect.
#[derive(Default)]
struct Asked(Vec<String>);

impl Premises for Asked {
    fn prove(&mut self, term: &str, start: &Start) -> Result<Answer, Unmet> {
        self.0.push(term.to_owned());
        Ok(Answer { value: None, state: start.state.clone() })
    }

    fn object(&mut self, needs: String) {
        panic!("{needs}");
    }

    fn first_states(&self) -> Vec<State> {
        Vec::new()
    }

    fn compute(&mut self, _: &Value, _: BinaryOp, _: &Value) -> Result<Value, Unmet> {
        Err(Unmet::Premise)
    }
}

#[test]
fn a_caller_gets_premises_as_text() {
    let call = imp().inference().read("call p(1, z)", false, &ParseOptions::default()).unwrap();
    let mut start = Start::default();
    start.declared.push(Declared::Procedure { name: "p(val x, res r)".into(), body: "r := x".into() });

    let mut asked = Asked::default();
    let answer = call.apply(call.rules(&start).unwrap()[0], &start, &mut asked).unwrap();
    assert_eq!(asked.0, ["r@2 := x@1", "z := r@2"]);
    assert_eq!(answer, Answer { value: None, state: State::default() });
}

/// imp, as a dialect that was written for a release would offer it.
struct Textual;

impl Inference for Textual {
    fn read(
        &self,
        text: &str,
        gives_value: bool,
        options: &ParseOptions,
    ) -> Result<Box<dyn Phrase>, ParseError> {
        imp().inference().read(text, gives_value, options)
    }
}

impl Dialect for Textual {
    fn name(&self) -> &'static str {
        "textual"
    }

    fn summary(&self) -> &'static str {
        "imp through text"
    }

    fn settings(&self) -> Settings {
        imp().settings()
    }

    fn notation(&self) -> Notation {
        imp().notation()
    }

    fn rules(&self, settings: &Settings) -> RuleSet {
        imp().rules(settings)
    }

    fn constructs(&self) -> &'static [&'static str] {
        imp().constructs()
    }

    fn can_store(&self, value: &Value) -> bool {
        imp().can_store(value)
    }

    fn has_values(&self) -> bool {
        false
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        imp().parse(source, options)
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

#[test]
fn a_dialect_that_knows_only_text_is_marked() {
    let exercise = Exercise::new("imp trees=expressions", "begin proc p is y := 2 + 3; call p end", "");
    let right = exercise.tree(None, Holes::default()).unwrap();
    let mut language = language("imp trees=expressions");
    language.dialect = &Textual;
    let kinds = |text: &str| -> Vec<&str> {
        let report = mark(text, &Problem::new(&language, &MONITOR)).unwrap();
        faults(text, &report).into_iter().map(|(_, kind)| kind).collect()
    };
    assert_eq!(kinds(&right), [""; 0]);
    assert_eq!(kinds(&right.replace('5', "6")), ["wrong-result"]);
}
