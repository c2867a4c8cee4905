//! The symbols and words of assertions.

use whilst_core::{BinaryOp, Span};

use crate::token::{Kind, Token};

/// What may stand between two assertions.
pub(super) const ARROWS: &[&str] = &["->>", "==>", "->", "=>", "→", "⟶", "⇒", "⟹", "↠"];

/// What an annotation is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `function f(x) = a`, before the triple.
    Function,
    /// The first is the precondition, and the last the postcondition.
    Assertion,
    /// In the header of a loop.
    Invariant,
    /// Likewise.
    Variant,
}

/// The longer of two symbols that start alike comes first.
const SYMBOLS: &[(&[&str], Kind)] = &[
    (&["<==>", "<->", "<=>", "↔", "⇔", "⟺"], Kind::Iff),
    (&["==>", "-->", "->", "=>", "→", "⟶", "⇒", "⟹"], Kind::Implies),
    (&["|->", "↦", ":="], Kind::Assign),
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

pub(super) fn is_infix(word: &str) -> bool {
    INFIX_WORDS.iter().any(|(own, _)| own.eq_ignore_ascii_case(word))
}

pub(super) fn is_quantifier(word: &str) -> bool {
    ["∀", "∃", "forall", "exists"].iter().any(|own| own.eq_ignore_ascii_case(word))
}

/// What a word in the header of a loop introduces.
pub(super) fn role(word: &str) -> Option<Role> {
    match word.to_ascii_lowercase().as_str() {
        "invariant" | "inv" => Some(Role::Invariant),
        "variant" | "decreases" => Some(Role::Variant),
        _ => None,
    }
}

/// How many of the first `tokens` spell `symbol`.
pub(super) fn length_of(symbol: &str, tokens: &[Token], source: &str) -> Option<usize> {
    let start = tokens.first()?.span.start as usize;
    let within = tokens.iter().take_while(|token| token.span.end as usize <= start + symbol.len());
    let (index, last) = within.enumerate().last()?;
    (source.get(start..last.span.end as usize) == Some(symbol)).then_some(index + 1)
}

/// The `tokens` of the annotation at `span`, as its grammar wants them.
pub(super) fn for_grammar(
    role: Role,
    mut tokens: &[Token],
    span: Span,
    source: &str,
) -> Vec<(u32, Kind, u32)> {
    let opener = if role == Role::Function { Kind::Function } else { Kind::OpenAssertion };
    let mut out = vec![Token::new(opener, span.before())];
    let end = tokens.last().map_or(span.start, |last| last.span.end);
    while let [token, rest @ ..] = tokens {
        let previous = out.last().copied().unwrap_or(*token);
        let after_operand = ends_operand(previous.kind);
        let (kind, length) =
            symbol(tokens, source).unwrap_or_else(|| (word(*token, rest, after_operand, source), 1));
        let own = Token::new(kind, token.span.to(tokens[length - 1].span));
        tokens = &tokens[length..];
        match kind {
            Kind::Forall | Kind::Exists => {
                let (names, length) = bound_names(tokens, source);
                out.extend(
                    names.iter().filter(|name| name.kind != Kind::Comma).flat_map(|&name| [own, name]),
                );
                out.extend(names.is_empty().then_some(own));
                tokens = &tokens[length..];
            }
            // `2x` is a product.
            Kind::Name | Kind::OpenParen
                if previous.kind == Kind::Number && previous.span.end == own.span.start =>
            {
                out.extend([Token::new(Kind::Multiplicative(BinaryOp::Multiply), own.span.before()), own]);
            }
            _ => out.push(own),
        }
    }
    out.push(Token::new(Kind::CloseAssertion, Span::new(end, span.end)));
    out.into_iter().map(|token| (token.span.start, token.kind, token.span.end)).collect()
}

pub(super) fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Name | Number | True | False | CloseParen | CloseSquare | Factorial | Raised | CloseBar)
}

fn symbol(tokens: &[Token], source: &str) -> Option<(Kind, usize)> {
    SYMBOLS.iter().find_map(|(spellings, kind)| {
        Some((*kind, spellings.iter().find_map(|spelling| length_of(spelling, tokens, source))?))
    })
}

/// What one token means in an assertion, where a program's keywords are names like any other.
fn word(token: Token, rest: &[Token], after_operand: bool, source: &str) -> Kind {
    let (text, next) =
        (token.span.text(source), |n: usize| rest.get(n).map_or("", |next| next.span.text(source)));
    let infix = INFIX_WORDS.iter().find(|(word, _)| after_operand && word.eq_ignore_ascii_case(text));
    let binds = |word: &str| text.eq_ignore_ascii_case(word) && next(0).starts_with(char::is_alphabetic);
    match token.kind {
        _ if let Some(&(_, kind)) = infix => kind,
        _ if binds("forall") => Kind::Forall,
        _ if binds("exists") => Kind::Exists,
        Kind::Not if after_operand && text == "!" => Kind::Factorial,
        Kind::Unknown if matches!(text, "²" | "³") => Kind::Raised,
        Kind::Choice if text != "[]" => {
            if after_operand {
                Kind::CloseBar
            } else {
                Kind::OpenBar
            }
        }
        Kind::Multiplicative(BinaryOp::Divide)
            if next(1) == "]" && next(0).starts_with(char::is_alphabetic) =>
        {
            Kind::For
        }
        Kind::EqualSign => Kind::Comparison(BinaryOp::Equal),
        Kind::DoubleBar => Kind::Or,
        kind @ (Kind::If | Kind::Then | Kind::Else | Kind::True | Kind::False | Kind::Not) => kind,
        _ if text.starts_with(char::is_alphabetic) => Kind::Name,
        kind => kind,
    }
}

/// The variables after a quantifier, with any commas between them, and how many tokens lie before its body.
fn bound_names<'t>(tokens: &'t [Token], source: &str) -> (&'t [Token], usize) {
    let run = tokens.iter().take_while(|token| matches!(token.kind, Kind::Name | Kind::Comma)).count();
    let separator =
        ["::", ".", ":", "•", "·"].iter().find_map(|symbol| length_of(symbol, &tokens[run..], source));
    let comma = tokens[..run].iter().position(|token| token.kind == Kind::Comma);
    // In `forall x, exists y. P`, the run has the second quantifier.
    let is_quantifier = |token: &Token| matches!(token.span.text(source), "forall" | "exists");
    match (separator, comma) {
        (Some(length), _) if !tokens[..run].iter().any(is_quantifier) => (&tokens[..run], run + length),
        (_, Some(comma)) => (&tokens[..comma], comma + 1),
        _ => (&tokens[..run.min(1)], run.min(1)),
    }
}
