//! The expressions: their parts, and how they are written.

use whilst_core::{BinaryOp, Connective, Name};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Item, Level, Place, Template};

use super::handles::{ExprId, MOST_PARTS, Numeral, Parts, Phrase, StmtId};
use super::statements::ANY;

/// `a` and `b`. The parser has checked that each stands only where its sort belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// `n`, or a string
    Number(Numeral),
    /// `x`
    Variable(Name),
    /// `-a`
    Negate(ExprId),
    /// `a₁ + a₂`, `a₁ ≤ a₂` and the like
    Binary(BinaryOp, ExprId, ExprId),
    /// `(S resultis a)`
    ResultIs(StmtId, ExprId),
    /// `true`, `false`
    Bool(bool),
    /// `¬b`
    Not(ExprId),
    /// `b₁ ∧ b₂`, `b₁ ∨ b₂`
    Logic(Connective, ExprId, ExprId),
    /// `w₁, w₂`: what is printed, or the arguments of a call
    List(ExprId, ExprId),
    /// `read()`
    NextInput,
}

pub(crate) const KINDS: &[&str] = &[
    "number",
    "variable",
    "negate",
    "add",
    "subtract",
    "multiply",
    "divide",
    "remainder",
    "resultis",
    "true",
    "false",
    "equal",
    "not-equal",
    "less",
    "less-equal",
    "greater",
    "greater-equal",
    "not",
    "and",
    "or",
];

/// The kinds of the expressions that are read only on the parser's second attempt.
pub(crate) const SECOND_ATTEMPT_KINDS: &[&str] = &["string", "list", "next-input"];

/// An operand that must hold together at least as tightly as `level`.
pub const fn operand(level: Level) -> Item {
    Part(Place::from(level))
}

/// `n`, `true` and `false`.
pub static CONSTANT: Template = Template::lettered("a", Level::Constant, &[Own]);
/// `x`.
pub static VARIABLE: Template = Template::lettered("a", Level::Atom, &[Own]);
/// `-a`. A number after `-` has brackets, or the two would read as one constant.
pub static NEGATE: Template = Template::lettered("a", Level::Prefix, &[Symbol("-"), operand(Level::Atom)]);
/// `¬b`.
pub static NOT: Template = Template::lettered("b", Level::Prefix, &[Symbol("¬"), operand(Level::Prefix)]);
pub(crate) static RESULTIS: Template =
    Template::lettered("a", Level::Atom, &[Symbol("("), ANY, Between("resultis"), ANY, Symbol(")")]);

pub(crate) static LIST: Template = Template::lettered("w", Level::List, &[ANY, Separator(","), ANY]);
pub(crate) static NEXT_INPUT: Template =
    Template::lettered("a", Level::Atom, &[Keyword("read"), Symbol("("), Symbol(")")]);

// Operators group to the left, so the right operand must bind more tightly.
static OR: Template = Template::lettered("b", Level::Or, &[operand(Level::Or), Own, operand(Level::And)]);
static AND: Template =
    Template::lettered("b", Level::And, &[operand(Level::And), Own, operand(Level::Comparison)]);
static COMPARISON: Template =
    Template::lettered("b", Level::Comparison, &[operand(Level::Comparison), Own, operand(Level::Sum)]);
static SUM: Template =
    Template::lettered("a", Level::Sum, &[operand(Level::Sum), Own, operand(Level::Product)]);
static PRODUCT: Template =
    Template::lettered("a", Level::Product, &[operand(Level::Product), Own, operand(Level::Prefix)]);

/// The template of `a₁ op a₂`.
pub fn operation(op: BinaryOp) -> &'static Template {
    if op.is_comparison() {
        &COMPARISON
    } else if op.is_multiplicative() {
        &PRODUCT
    } else {
        &SUM
    }
}

/// The template of `b₁ ∧ b₂` or `b₁ ∨ b₂`, with its symbol.
pub(crate) fn connection(connective: Connective) -> (&'static Template, &'static str) {
    match connective {
        Connective::And => (&AND, "∧"),
        Connective::Or => (&OR, "∨"),
    }
}

impl Expr {
    /// Whether this is a `b` and not an `a`.
    pub(crate) fn is_boolean(self) -> bool {
        match self {
            Expr::Binary(op, ..) => op.is_comparison(),
            Expr::Bool(_) | Expr::Not(_) | Expr::Logic(..) => true,
            Expr::Number(_) | Expr::Variable(_) | Expr::Negate(_) | Expr::ResultIs(..) => false,
            Expr::List(..) | Expr::NextInput => false,
        }
    }

    /// Its parts, from left to right.
    pub(crate) fn parts(self) -> Parts {
        let e = |id: ExprId| Some(Phrase::Expr(id));
        match self {
            Expr::Number(_) | Expr::Variable(_) | Expr::Bool(_) | Expr::NextInput => [None; MOST_PARTS],
            Expr::Negate(operand) | Expr::Not(operand) => [e(operand), None, None, None],
            Expr::Binary(_, left, right) | Expr::Logic(_, left, right) | Expr::List(left, right) => {
                [e(left), e(right), None, None]
            }
            Expr::ResultIs(body, a) => [Some(Phrase::Stmt(body)), e(a), None, None],
        }
    }

    /// The same expression, with `s` applied to the statement that is directly in it and `e` to its operands.
    pub(crate) fn map(self, s: impl Fn(StmtId) -> StmtId, e: impl Fn(ExprId) -> ExprId) -> Expr {
        match self {
            Expr::Number(_) | Expr::Variable(_) | Expr::Bool(_) | Expr::NextInput => self,
            Expr::List(w1, w2) => Expr::List(e(w1), e(w2)),
            Expr::Negate(a) => Expr::Negate(e(a)),
            Expr::Binary(op, a1, a2) => Expr::Binary(op, e(a1), e(a2)),
            Expr::ResultIs(body, a) => Expr::ResultIs(s(body), e(a)),
            Expr::Not(b) => Expr::Not(e(b)),
            Expr::Logic(connective, b1, b2) => Expr::Logic(connective, e(b1), e(b2)),
        }
    }
}
