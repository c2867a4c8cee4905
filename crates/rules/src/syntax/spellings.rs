//! The ways in which people type one token.

use whilst_core::signature::Kind;
use whilst_core::{BinaryOp, Connective};

use super::form::Item;

pub(super) const ASSIGN: &[&str] = &[":=", "≔", "←", "⟵"];
pub(super) const MINUS: &[&str] = &["-", "−", "–"];
pub(super) const NOT: &[&str] = &["¬", "!", "~", "not"];
pub(super) const TRUE: &[&str] = &["true", "tt"];
pub(super) const FALSE: &[&str] = &["false", "ff"];

const TIMES: &[&str] = &["*", "×", "⋆", "∗", "·", "⋅"];
const AND: &[&str] = &["∧", "&&", "&", "/\\", "and"];
const OR: &[&str] = &["∨", "||", "\\/", "or"];

const CHOICE: &[&str] = &["or", "|", "[]"];
const PAR: &[&str] = &["par", "∥", "‖", "||"];

/// Whether a token of a form could be taken for the start of `or` or `par`.
pub(super) fn starts_choice(token: &str) -> bool {
    token == "[" || CHOICE.contains(&token) || PAR.contains(&token)
}

/// The words that close an `if`, and those that close a loop.
pub(super) const END_IF: &[&str] = &["fi", "endif"];
pub(super) const END_LOOP: &[&str] = &["od", "done", "endwhile", "endfor"];

/// Symbols that are one token in a course's own form too, whichever of them its declaration has.
const SAME_SYMBOLS: &[&[&str]] = &[
    ASSIGN,
    MINUS,
    &["≤", "<="],
    &["≥", ">="],
    &["≠", "!="],
    &["∧", "&&"],
    &["∨", "||"],
    &["¬", "!"],
    &["→", "->"],
    &["↔", "<->"],
    &["⇒", "=>"],
];

/// An operator between two operands, which `op` and `rel` stand for in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Binary(BinaryOp),
    Logic(Connective),
}

impl Operator {
    pub(crate) fn of(kind: Kind) -> Option<Operator> {
        kind.binary_op().map(Operator::Binary).or(kind.connective().map(Operator::Logic))
    }

    pub(crate) fn all() -> Vec<Operator> {
        Kind::ARITHMETIC
            .into_iter()
            .chain(Kind::COMPARISONS)
            .chain([Kind::And, Kind::Or])
            .filter_map(Operator::of)
            .collect()
    }

    pub(crate) fn symbol(self) -> &'static str {
        self.spellings()[0]
    }

    /// The one that is printed comes first.
    pub(super) fn spellings(self) -> &'static [&'static str] {
        match self {
            Operator::Binary(BinaryOp::Add) => &["+"],
            Operator::Binary(BinaryOp::Subtract) => MINUS,
            Operator::Binary(BinaryOp::Multiply) => TIMES,
            Operator::Binary(BinaryOp::Divide) => &["/", "÷", "div"],
            Operator::Binary(BinaryOp::Remainder) => &["%", "mod"],
            Operator::Binary(BinaryOp::Equal) => &["=", "=="],
            Operator::Binary(BinaryOp::NotEqual) => &["≠", "!=", "<>"],
            Operator::Binary(BinaryOp::Less) => &["<"],
            Operator::Binary(BinaryOp::LessOrEqual) => &["≤", "<=", "⩽"],
            Operator::Binary(BinaryOp::Greater) => &[">"],
            Operator::Binary(BinaryOp::GreaterOrEqual) => &["≥", ">=", "⩾"],
            Operator::Logic(Connective::And) => AND,
            Operator::Logic(Connective::Or) => OR,
        }
    }
}

fn token(text: &str, spellings: &[&str]) -> Item {
    let mut spellings: Vec<String> = spellings.iter().map(|&spelling| spelling.to_owned()).collect();
    if spellings.is_empty() {
        spellings.push(text.to_owned());
    }
    Item::Token { text: text.to_owned(), spellings }
}

/// A token of a built-in construct, from its `ascii` text. imp prints its operators in Unicode.
pub(super) fn built_in_token(kind: Kind, ascii: &str, prints_unicode: bool) -> Item {
    let operator = match kind {
        Kind::Not => Some(NOT),
        Kind::Negate => Some(MINUS),
        _ => Operator::of(kind).map(Operator::spellings),
    };
    if let Some(spellings) = operator {
        return token(if prints_unicode { spellings[0] } else { ascii }, spellings);
    }
    let spellings: &[&str] = match ascii {
        ":=" => ASSIGN,
        "or" => CHOICE,
        "par" => PAR,
        "proc" => &["proc", "procedure"],
        "print" => &["print", "output"],
        "read" => &["read", "input"],
        _ => &[],
    };
    token(ascii, spellings)
}

/// A token of a form that was declared as text.
pub(super) fn declared_token(text: &str) -> Item {
    let same = SAME_SYMBOLS.iter().find(|symbols| symbols.contains(&text));
    token(text, same.copied().unwrap_or_default())
}
