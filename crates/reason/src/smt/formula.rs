//! Formulas as a graph in which equal parts are one node, and constant parts are computed.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use whilst_core::{BinaryOp, Int, Limits, Meter, Monitor, Settings, Value};

use crate::code::Var;

/// A larger result is left as an operation.
const LARGEST_CONSTANT_BITS: u64 = 1 << 16;

/// An integer or a truth value that depends on the initial state. Its parts have lower numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(pub(super) usize);

impl Term {
    pub(crate) const FALSE: Term = Term(0);
    pub(crate) const TRUE: Term = Term(1);
    pub(crate) const ZERO: Term = Term(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(Value),
    /// The initial value of a variable.
    Initial(Var),
    /// Whether it has one.
    IsSet(Var),
    /// An operator of the language, under the settings in force. With a zero divisor it gives any number.
    Operation(BinaryOp, Term, Term),
    Not(Term),
    And(Term, Term),
    If(Term, Term, Term),
}

pub(crate) struct Formulas {
    pub(super) settings: Settings,
    pub(super) nodes: IndexSet<Node, FxBuildHasher>,
}

impl Formulas {
    pub(crate) fn new(settings: Settings) -> Formulas {
        let named = [Value::Bool(false), Value::Bool(true), Value::Int(Int::ZERO)];
        Formulas { settings, nodes: named.into_iter().map(Node::Constant).collect() }
    }

    pub(crate) fn add(&mut self, node: Node) -> Term {
        Term(self.nodes.insert_full(node).0)
    }

    pub(crate) fn constant(&mut self, value: Value) -> Term {
        self.add(Node::Constant(value))
    }

    pub(crate) fn operation(&mut self, op: BinaryOp, a: Term, b: Term) -> Term {
        if let (Node::Constant(m), Node::Constant(n)) = (&self.nodes[a.0], &self.nodes[b.0]) {
            let (mut limits, unwatched) = (Limits::default(), Monitor::new());
            limits.integer_bits = LARGEST_CONSTANT_BITS;
            if let Ok(value) = op.apply(m, n, &self.settings, &mut Meter::new(limits, &unwatched)) {
                return self.constant(value);
            }
        }
        if op == BinaryOp::Equal && a == b { Term::TRUE } else { self.add(Node::Operation(op, a, b)) }
    }

    /// Whether `op` has a result when its right operand is `b`.
    pub(crate) fn is_defined(&mut self, op: BinaryOp, b: Term) -> Term {
        match op {
            BinaryOp::Divide | BinaryOp::Remainder => self.operation(BinaryOp::NotEqual, b, Term::ZERO),
            _ => Term::TRUE,
        }
    }

    pub(crate) fn not(&mut self, p: Term) -> Term {
        match self.nodes[p.0] {
            Node::Constant(Value::Bool(t)) => self.constant(Value::Bool(!t)),
            Node::Not(q) => q,
            _ => self.add(Node::Not(p)),
        }
    }

    pub(crate) fn and(&mut self, p: Term, q: Term) -> Term {
        match (p, q) {
            (Term::FALSE, _) | (_, Term::FALSE) => Term::FALSE,
            (Term::TRUE, other) | (other, Term::TRUE) => other,
            _ if p == q => p,
            _ if self.nodes[p.0] == Node::Not(q) || self.nodes[q.0] == Node::Not(p) => Term::FALSE,
            _ => self.add(Node::And(p, q)),
        }
    }

    /// `p ∧ ¬q`
    pub(crate) fn but_not(&mut self, p: Term, q: Term) -> Term {
        let not_q = self.not(q);
        self.and(p, not_q)
    }

    pub(crate) fn or(&mut self, p: Term, q: Term) -> Term {
        let not_p = self.not(p);
        let neither = self.but_not(not_p, q);
        self.not(neither)
    }

    pub(crate) fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::FALSE, |p, q| self.or(p, q))
    }

    /// Whether two truth values differ.
    pub(crate) fn differ(&mut self, p: Term, q: Term) -> Term {
        let either = [self.but_not(p, q), self.but_not(q, p)];
        self.any(either)
    }

    pub(crate) fn choose(&mut self, condition: Term, yes: Term, no: Term) -> Term {
        match condition {
            Term::TRUE => yes,
            Term::FALSE => no,
            _ if yes == no => yes,
            _ => self.add(Node::If(condition, yes, no)),
        }
    }
}
