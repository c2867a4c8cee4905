//! The classes of token that the model's lexer and parser tell apart. A token is its text.

use whilst_core::signature::Kind;

/// The keywords that every student's lexer has.
pub(super) const KEYWORDS: &[&str] = &["if", "then", "else", "while", "do", "skip", "true", "false"];
const FURTHER_KEYWORDS: &[&str] = &["repeat", "until", "abort", "endif", "endwhile", "and", "or", "not"];

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic())
        && !KEYWORDS.contains(&token)
        && !FURTHER_KEYWORDS.contains(&token)
}

pub(super) fn is_number(token: &str) -> bool {
    token.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

/// The construct of an infix operator.
pub(super) fn infix(token: &str) -> Option<Kind> {
    match token {
        "||" => Some(Kind::Or),
        "&&" => Some(Kind::And),
        "=" => Some(Kind::Equal),
        "!=" => Some(Kind::NotEqual),
        "<" => Some(Kind::Less),
        "<=" => Some(Kind::LessEqual),
        ">" => Some(Kind::Greater),
        ">=" => Some(Kind::GreaterEqual),
        "+" => Some(Kind::Add),
        "-" => Some(Kind::Subtract),
        "*" => Some(Kind::Multiply),
        "/" => Some(Kind::Divide),
        "%" => Some(Kind::Remainder),
        _ => None,
    }
}

pub(super) fn is_arithmetic_operator(token: &str) -> bool {
    infix(token).is_some_and(|kind| Kind::ARITHMETIC.contains(&kind))
}

pub(super) fn is_comparison(token: &str) -> bool {
    infix(token).is_some_and(|kind| Kind::COMPARISONS.contains(&kind))
}

/// Whether it can be in an arithmetic expression that has no brackets.
pub(super) fn is_arithmetic(token: &str) -> bool {
    is_name(token) || is_number(token) || is_arithmetic_operator(token)
}

/// Removes each pair of parentheses around arithmetic for which `is_lost` holds of the tokens before and after it.
pub(super) fn lose_parentheses(tokens: &mut Vec<&str>, is_lost: impl Fn(&str, &str) -> bool) {
    // From the right, so that inner pairs go first.
    for open in (0..tokens.len()).rev() {
        if tokens[open] != "(" {
            continue;
        }
        let close = open + 1 + tokens[open + 1..].iter().take_while(|token| is_arithmetic(token)).count();
        let before = tokens[..open].last().copied().unwrap_or_default();
        let after = tokens.get(close + 1).copied().unwrap_or_default();
        if tokens.get(close) == Some(&")") && is_lost(before, after) {
            tokens.remove(close);
            tokens.remove(open);
        }
    }
}
