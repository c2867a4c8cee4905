//! Turning the tokens of an annotation, which were lexed as those of a program, into the tokens of a formula.
//!
//! The same text means other things there: `n!` is a factorial, `|x|` an absolute value, `2x` a product, and `end`
//! a name like any other.

use whilst_core::{BinaryOp, Span};

use super::annotation::Role;
use super::symbols::{self, AFTER_BOUND_NAMES, INTEGERS, MEMBERSHIP, ends_operand};
use crate::token::{Kind, Token};

/// The `tokens` inside the annotation at `span`, as the grammar of assertions wants them.
pub(super) fn for_grammar(role: Role, tokens: &[Token], span: Span, source: &str) -> Vec<(u32, Kind, u32)> {
    let opener = if role == Role::Function { Kind::Function } else { Kind::OpenAssertion };
    let mut formula = vec![Token::new(opener, span.before())];

    let mut unread = tokens;
    while let Some(&first) = unread.first() {
        let previous = formula[formula.len() - 1];
        let (kind, length) = match symbols::operator(unread, source) {
            Some(operator) => operator,
            None => (meaning(first, previous, &unread[1..], source), 1),
        };
        let token = Token::new(kind, first.span.to(unread[length - 1].span));
        unread = &unread[length..];

        let touches_number = previous.kind == Kind::Number && previous.span.end == token.span.start;
        match kind {
            Kind::Forall | Kind::Exists => unread = push_quantifiers(token, unread, source, &mut formula),
            // `2x` is a product.
            Kind::Name | Kind::OpenParen if touches_number => {
                formula.push(Token::new(Kind::Multiplicative(BinaryOp::Multiply), token.span.before()));
                formula.push(token);
            }
            _ => formula.push(token),
        }
    }

    let end = tokens.last().map_or(span.start, |last| last.span.end);
    formula.push(Token::new(Kind::CloseAssertion, Span::new(end, span.end)));
    formula.into_iter().map(|token| (token.span.start, token.kind, token.span.end)).collect()
}

/// What `token` means in a formula, after `previous` and before the `rest`.
fn meaning(token: Token, previous: Token, rest: &[Token], source: &str) -> Kind {
    let text = token.span.text(source);
    let after_operand = ends_operand(previous.kind);
    if after_operand && let Some(infix) = symbols::infix_word(text) {
        return infix;
    }

    let text_of_next = |index: usize| rest.get(index).map_or("", |next| next.span.text(source));
    let precedes_word = text_of_next(0).starts_with(char::is_alphabetic);
    match token.kind {
        _ if precedes_word && text.eq_ignore_ascii_case("forall") => Kind::Forall,
        _ if precedes_word && text.eq_ignore_ascii_case("exists") => Kind::Exists,
        Kind::Not if after_operand && text == "!" => Kind::Factorial,
        Kind::Unknown if matches!(text, "²" | "³") => Kind::Raised,
        Kind::Choice if text != "[]" && after_operand => Kind::CloseBar,
        Kind::Choice if text != "[]" => Kind::OpenBar,
        // The `/` of `P[a/x]`, which is read as "a for x".
        Kind::Multiplicative(BinaryOp::Divide) if precedes_word && text_of_next(1) == "]" => Kind::For,
        Kind::EqualSign => Kind::Comparison(BinaryOp::Equal),
        Kind::DoubleBar => Kind::Or,
        // Of a program's keywords, a formula has only these.
        Kind::If | Kind::Then | Kind::Else | Kind::True | Kind::False | Kind::Not => token.kind,
        _ if text.starts_with(char::is_alphabetic) => Kind::Name,
        kind => kind,
    }
}

/// Writes `∀ x, y.` as `∀ x ∀ y`. The names are at the start of `tokens`, and the tokens of the body are returned.
fn push_quantifiers<'t>(
    quantifier: Token,
    tokens: &'t [Token],
    source: &str,
    formula: &mut Vec<Token>,
) -> &'t [Token] {
    let (names, body) = split_bound_names(tokens, source);
    if names.is_empty() {
        // The grammar will say that a name is missing.
        formula.push(quantifier);
    }
    for &name in names.iter().filter(|name| name.kind != Kind::Comma) {
        formula.push(quantifier);
        formula.push(name);
    }
    body
}

/// Splits what follows a quantifier into its variables, with any commas between them, and its body.
fn split_bound_names<'t>(tokens: &'t [Token], source: &str) -> (&'t [Token], &'t [Token]) {
    let length = tokens.iter().take_while(|token| matches!(token.kind, Kind::Name | Kind::Comma)).count();
    let (names, rest) = tokens.split_at(length);

    // `∀ x ∈ Z. P` and `forall x in Z, P`. Every variable ranges over the integers anyway.
    for count in 1..=length {
        if let Some(body) = after_domain(&tokens[count..], source) {
            return (&tokens[..count], body);
        }
    }

    // `∀ x, y. P`. In `forall x, exists y. P` the dot is that of the second quantifier.
    let has_quantifier = names.iter().any(|name| matches!(name.span.text(source), "forall" | "exists"));
    if !has_quantifier && let Some(dot_length) = symbols::length_of_any(AFTER_BOUND_NAMES, rest, source) {
        return (names, &rest[dot_length..]);
    }
    // `∀ x y, P`
    if let Some(comma) = names.iter().position(|token| token.kind == Kind::Comma) {
        return (&tokens[..comma], &tokens[comma + 1..]);
    }
    // `∀ x P`
    tokens.split_at(length.min(1))
}

/// What follows `∈ Z` and any dot or comma after that, if the `tokens` start so.
fn after_domain<'t>(tokens: &'t [Token], source: &str) -> Option<&'t [Token]> {
    let tokens = &tokens[symbols::length_of_any(MEMBERSHIP, tokens, source)?..];
    let tokens = &tokens[symbols::length_of_any(INTEGERS, tokens, source)?..];
    let dot = symbols::length_of_any(AFTER_BOUND_NAMES, tokens, source);
    let comma = symbols::length_of_any(&[","], tokens, source);
    Some(&tokens[dot.or(comma).unwrap_or(0)..])
}
