//! The terms of the solver's logic: integer arithmetic, with quantifiers and uninterpreted functions.
//!
//! An expression of a program has a value in each state, and can get stuck. A term is about the initial state alone,
//! and always has a value.

use whilst_core::{BinaryOp, Value};

use crate::code::{FunctionId, Var};

/// An integer or a truth value, by its position in [`Formulas`](super::Formulas). Its operands have lower positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(pub(super) usize);

impl Term {
    pub(crate) const FALSE: Term = Term(0);
    pub(crate) const TRUE: Term = Term(1);
    pub(crate) const ZERO: Term = Term(2);
}

/// What a term is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(Value),
    /// The initial value of a variable.
    Initial(Var),
    /// Whether a variable has an initial value.
    IsSet(Var),
    /// An arbitrary number, such as one that `havoc` gives. The index only tells it from the others.
    Chosen(usize),
    /// An uninterpreted function: nothing is known about it but what is asserted.
    Apply(Symbol, Box<[Term]>),
    /// `∀c. p`, where `c` is a `Chosen` number.
    ForAll(Term, Term),
    /// An operator of the language, under the settings in force. With a zero divisor it gives an arbitrary number.
    Operation(BinaryOp, Term, Term),
    Not(Term),
    And(Term, Term),
    If(Term, Term, Term),
}

impl Node {
    pub(super) fn operands(&self) -> Vec<Term> {
        match *self {
            Node::Constant(_) | Node::Initial(_) | Node::IsSet(_) | Node::Chosen(_) => Vec::new(),
            Node::Not(p) => vec![p],
            Node::Operation(_, a, b) | Node::And(a, b) | Node::ForAll(a, b) => vec![a, b],
            Node::If(p, yes, no) => vec![p, yes, no],
            Node::Apply(_, ref arguments) => arguments.to_vec(),
        }
    }
}

/// An uninterpreted function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    /// A recursive function of assertions.
    Function { id: FunctionId, is_predicate: bool },
    /// An expression placeholder of a law, as a function of the state.
    Placeholder { number: usize, is_condition: bool },
    /// An invariant that is yet to be found.
    Invariant(usize),
    /// The history after an opaque statement, as a function of the state before it.
    Opaque(usize),
    /// The value of a variable after an opaque statement, as a function of that history.
    ValueAfter(Var),
    /// Whether the statement has set the variable, likewise.
    IsSetAfter(Var),
    /// Whether the statement has failed to terminate, likewise.
    HasFailed,
    /// An output with one more number at its end.
    WithNumber,
    /// An output with one more character at its end.
    WithCharacter,
    /// The next number of the input, as a function of how many are left.
    Input,
}

impl Symbol {
    /// Whether it gives a truth value.
    pub(super) fn is_predicate(self) -> bool {
        match self {
            Symbol::Function { is_predicate, .. } => is_predicate,
            Symbol::Placeholder { is_condition, .. } => is_condition,
            Symbol::Invariant(_) | Symbol::IsSetAfter(_) | Symbol::HasFailed => true,
            _ => false,
        }
    }

    /// What a script calls it.
    pub(super) fn name(self) -> String {
        match self {
            Symbol::Function { id, is_predicate } => format!("Function{id}{is_predicate}"),
            Symbol::Placeholder { number, is_condition } => format!("Placeholder{number}{is_condition}"),
            Symbol::Invariant(number) => format!("Invariant{number}"),
            Symbol::Opaque(number) => format!("Opaque{number}"),
            Symbol::ValueAfter(Var(x)) => format!("ValueAfterVar{x}"),
            Symbol::IsSetAfter(Var(x)) => format!("IsSetAfterVar{x}"),
            Symbol::HasFailed => "HasFailed".to_owned(),
            Symbol::WithNumber => "WithNumber".to_owned(),
            Symbol::WithCharacter => "WithCharacter".to_owned(),
            Symbol::Input => "Input".to_owned(),
        }
    }
}
