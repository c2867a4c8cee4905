//! The symbols and words that only assertions have.
//!
//! The lexer knows only programs, so it may have split such a symbol: `<->` comes as `<` and `->`. A symbol is
//! therefore looked for in the text, and counts if it ends where a token does.

use whilst_core::BinaryOp;

use crate::token::{Kind, Token};

/// The brackets of an assertion.
pub(super) struct Brackets {
    pub(super) opener: &'static str,
    pub(super) closer: &'static str,
}

/// Here and in the other tables, the longer of two symbols that start alike comes first.
pub(super) const BRACKETS: &[Brackets] = &[
    Brackets { opener: "{{", closer: "}}" },
    Brackets { opener: "{", closer: "}" },
    Brackets { opener: "[", closer: "]" },
    Brackets { opener: "(|", closer: "|)" },
    Brackets { opener: "⦇", closer: "⦈" },
    Brackets { opener: "⦃", closer: "⦄" },
];

/// What may stand before a triple.
pub(super) const TURNSTILES: &[&str] = &["⊢", "⊨", "|-", "|="];

/// What may stand between two assertions.
pub(super) const ARROWS: &[&str] = &["->>", "==>", "->", "=>", "→", "⟶", "⇒", "⟹", "↠"];

/// What stands between the variable and the expression of a substitution, as in `P[x ↦ a]`.
pub(super) const MAPS_TO: &[&str] = &["|->", "↦", ":="];

/// What may stand between the variables of a quantifier and its body.
pub(super) const AFTER_BOUND_NAMES: &[&str] = &["::", ".", ":", "•", "·"];

/// The two parts of `∈ Z` after the variables of a quantifier.
pub(super) const MEMBERSHIP: &[&str] = &["∈", "in"];
pub(super) const INTEGERS: &[&str] = &["Z", "ℤ", "Int"];

const OPERATORS: &[(&[&str], Kind)] = &[
    (&["<==>", "<->", "<=>", "↔", "⇔", "⟺"], Kind::Iff),
    (&["==>", "-->", "->", "=>", "→", "⟶", "⇒", "⟹"], Kind::Implies),
    (MAPS_TO, Kind::Assign),
    (&["∀"], Kind::Forall),
    (&["∃"], Kind::Exists),
    (&["^", "**"], Kind::Power),
    (&["["], Kind::OpenSquare),
    (&["]"], Kind::CloseSquare),
    (&["⊤"], Kind::True),
    (&["⊥"], Kind::False),
    (&["=<"], Kind::Comparison(BinaryOp::LessOrEqual)),
];

/// These are keywords only between two operands.
const INFIX_WORDS: &[(&str, Kind)] = &[
    ("div", Kind::Multiplicative(BinaryOp::Divide)),
    ("mod", Kind::Multiplicative(BinaryOp::Remainder)),
    ("and", Kind::And),
    ("or", Kind::Or),
    ("implies", Kind::Implies),
    ("iff", Kind::Iff),
];

/// What `word` means between two operands.
pub(super) fn infix_word(word: &str) -> Option<Kind> {
    let &(_, kind) = INFIX_WORDS.iter().find(|(infix, _)| infix.eq_ignore_ascii_case(word))?;
    Some(kind)
}

pub(super) fn is_quantifier(word: &str) -> bool {
    ["∀", "∃", "forall", "exists"].iter().any(|quantifier| quantifier.eq_ignore_ascii_case(word))
}

/// Whether an operand of a formula can end with this token.
pub(super) fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Name | Number | True | False | CloseParen | CloseSquare | Factorial | Raised | CloseBar)
}

/// The operator that `tokens` start with, and how many of them spell it.
pub(super) fn operator(tokens: &[Token], source: &str) -> Option<(Kind, usize)> {
    OPERATORS.iter().find_map(|&(spellings, kind)| Some((kind, length_of_any(spellings, tokens, source)?)))
}

/// If `tokens` start with one of the `symbols`, how many of them spell it.
pub(super) fn length_of_any(symbols: &[&str], tokens: &[Token], source: &str) -> Option<usize> {
    symbols.iter().find_map(|symbol| length_of(symbol, tokens, source))
}

fn length_of(symbol: &str, tokens: &[Token], source: &str) -> Option<usize> {
    let start = tokens.first()?.span.start as usize;
    let length = tokens.iter().take_while(|token| token.span.end as usize <= start + symbol.len()).count();
    let end = tokens[..length].last()?.span.end as usize;
    if source.get(start..end) == Some(symbol) { Some(length) } else { None }
}
