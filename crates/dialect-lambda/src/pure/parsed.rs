//! A parsed term, and what both evaluators ask of it.

use rustc_hash::FxHashMap;
use whilst_core::{Diagnostic, Halt, Name, Names, ParseOptions, PlainText, Reason, Rule, Span, Value};

use super::ast::{Shape, Term};
use super::print::Subject;

pub(super) struct LambdaProgram {
    pub(super) names: Names,
    pub(super) root: Term,
    /// For each free variable, a name that the program does not use, for the λs that would capture it.
    pub(super) fresh_names: FxHashMap<Name, Name>,
    pub(super) options: ParseOptions,
    pub(super) warnings: Vec<Diagnostic>,
}

/// The halt when `rule` finds the number `v1` where the application at `place` needs a function.
#[cold]
pub(super) fn not_a_function(v1: &Term, rule: &'static Rule, place: Span) -> Halt {
    let number = match v1.shape() {
        Shape::Number(n) => n.brief(),
        _ => String::new(),
    };
    let message = format!("this applies {number}, which is not a function");
    Halt::stuck(Reason::TypeError, Some(rule), place, message)
}

impl LambdaProgram {
    pub(super) fn text_of(&self, term: &Term) -> String {
        PlainText::of(&Subject(&self.names, term.clone()))
    }

    /// The value `v` as the result of a run.
    pub(super) fn result(&self, v: &Term) -> Value {
        match v.shape() {
            Shape::Number(n) => n.clone(),
            _ => Value::Function(self.text_of(v).into()),
        }
    }

    /// The halt on reaching the free variable `x`.
    #[cold]
    pub(super) fn unbound(&self, x: &Term) -> Halt {
        let message = format!("`{}` is free, and a variable is not a value", self.text_of(x));
        Halt::stuck(Reason::UnboundVariable, None, x.place(), message)
    }
}
