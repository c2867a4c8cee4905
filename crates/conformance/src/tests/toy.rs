//! A language that no dialect implements: a few of imp's constructs, with no `while`, and four of its own.

use std::sync::Arc;

use whilst_core::signature::{Construct, Element, Hole, Kind, Signature, Sort};
use whilst_core::{Tree, Value};

use super::{exam_of, language, specification};
use crate::behaviour::Behaviour;
use crate::{Answer, Ending, Exam, Oracle, Outcome, Question};

const FROM_IMP: &[Kind] = &[
    Kind::Number,
    Kind::Variable,
    Kind::Add,
    Kind::Subtract,
    Kind::Multiply,
    Kind::True,
    Kind::False,
    Kind::Less,
    Kind::Assign,
    Kind::Skip,
    Kind::Seq,
    Kind::If,
];

pub(super) const CUSTOM: [&str; 4] = ["loop", "swap", "max", "power"];

pub(super) fn signature() -> Signature {
    use Element::Token;
    let a = Element::Hole(Hole::Phrase(Sort::Number));
    let s = Element::Hole(Hole::Phrase(Sort::Statement));
    let x = Element::Hole(Hole::Variable);

    let imp = language("imp").dialect.signature();
    let mut toy = Signature::of_statements(FROM_IMP.iter().map(|&kind| imp.get(kind).unwrap().clone()));
    toy.add(Construct::custom("loop", Sort::Statement, &[Token("loop"), a, Token("times"), s]));
    toy.add(Construct::custom("swap", Sort::Statement, &[Token("swap"), x, x]));
    toy.add(Construct::custom(
        "max",
        Sort::Number,
        &[Token("max"), Token("("), a, Token(","), a, Token(")")],
    ));
    toy.add(Construct::custom("power", Sort::Number, &[a, Token("^"), a]));
    toy
}

/// An interpreter of the language, which may get one construct wrong.
#[derive(Clone, Copy)]
pub(super) struct Toy {
    pub(super) faulty: Option<&'static str>,
}

impl Toy {
    pub(super) const RIGHT: Toy = Toy { faulty: None };

    /// What it says to a question.
    pub(super) fn answer(self, exam: &Exam, question: &Question) -> Answer {
        match self.run(question.tree.as_ref().unwrap(), 1_000).pop() {
            Some(outcome) => exam.wording_of(question).answer(&Behaviour::of_outcome(outcome)),
            None => Answer::bare(Ending::Crash),
        }
    }
}

/// An exam that has the right interpreter as its oracle.
pub(super) fn exam(protocol: &str, topics: &[&str]) -> Exam {
    let mut specification = specification("imp", "", protocol, topics);
    specification.oracle = Some(Arc::new(Toy::RIGHT));
    exam_of(specification)
}

impl Oracle for Toy {
    fn signature(&self) -> Signature {
        signature()
    }

    /// A program that overflows or runs out of fuel has no outcome.
    fn run(&self, program: &Tree, fuel: u64) -> Vec<Outcome> {
        let outcome = Outcome {
            ending: Ending::Result,
            value: None,
            store: Default::default(),
            output: String::new(),
            iterations: 0,
        };
        let mut run = Run { faulty: self.faulty, fuel, outcome };
        match run.execute(program) {
            Some(()) => vec![run.outcome],
            None => Vec::new(),
        }
    }
}

struct Run {
    faulty: Option<&'static str>,
    fuel: u64,
    outcome: Outcome,
}

impl Run {
    fn execute(&mut self, statement: &Tree) -> Option<()> {
        let is_faulty = self.faulty == Some(statement.kind());
        match statement.shape() {
            ("skip", []) => {}
            ("assign", [a]) => self.set(statement, self.value(a)?),
            ("seq", [first, rest]) => {
                self.execute(first)?;
                self.execute(rest)?;
            }
            ("if", [b, then, otherwise]) => self.execute(if self.holds(b)? { then } else { otherwise })?,
            ("loop", [a, body]) => {
                let first_round = if is_faulty { 2 } else { 1 };
                for _ in first_round..=self.value(a)? {
                    self.outcome.iterations += 1;
                    self.fuel = self.fuel.checked_sub(1)?;
                    self.execute(body)?;
                }
            }
            ("swap", [x, y]) => {
                let old = self.value(x)?;
                self.set(x, self.value(y)?);
                self.set(y, if is_faulty { self.value(x)? } else { old });
            }
            _ => panic!("{statement:?} is no statement"),
        }
        Some(())
    }

    fn set(&mut self, named: &Tree, value: i64) {
        self.outcome.store.insert(named.text().to_owned(), Value::from(value));
    }

    fn holds(&self, condition: &Tree) -> Option<bool> {
        match condition.shape() {
            ("true", []) => Some(true),
            ("false", []) => Some(false),
            ("less", [left, right]) => Some(self.value(left)? < self.value(right)?),
            _ => panic!("{condition:?} is no condition"),
        }
    }

    fn value(&self, expression: &Tree) -> Option<i64> {
        let (kind, left, right) = match expression.shape() {
            ("number", []) => return expression.text().parse().ok(),
            ("variable", []) => {
                return self.outcome.store.get(expression.text()).unwrap_or(&Value::ZERO).as_int()?.to_i64();
            }
            (kind, [left, right]) => (kind, self.value(left)?, self.value(right)?),
            _ => panic!("{expression:?} is no expression"),
        };
        let is_faulty = self.faulty == Some(kind);
        match kind {
            "add" => left.checked_add(right),
            "subtract" => left.checked_sub(right),
            "multiply" => left.checked_mul(right),
            "max" if is_faulty => Some(left.min(right)),
            "max" => Some(left.max(right)),
            "power" if is_faulty => Some(left ^ right),
            "power" => left.checked_pow(right.try_into().ok()?),
            _ => panic!("{expression:?} is no expression"),
        }
    }
}
