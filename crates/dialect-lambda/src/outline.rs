//! What an editor shows of a source: a colour for each token, and how far each parameter reaches.
//!
//! The brackets alone say the latter, so this works on a text that does not parse, as one does while it is typed.

use whilst_core::Span;
use whilst_core::outline::{Binding, Category, Lexeme, Outline};

use crate::token::Token::*;
use crate::token::{Lexed, tokens, tokens_and_comments};

/// Those of λ_W. The λ-calculus has none.
const KEYWORDS: &[&str] = &["null", "Null", "true", "false", "void", "bool", "int", "return", "with", "in"];

/// The outline of a λ-term. A parameter reaches to the bracket that closes around its `λ`.
pub(crate) fn pure(source: &str) -> Outline {
    let mut bindings: Vec<Binding> = Vec::new();
    // For the whole text and each open bracket, the indices of the bindings that end with it.
    let mut open: Vec<Vec<usize>> = vec![Vec::new()];
    let mut follows_lambda = false;

    for Lexed { token, span } in tokens(source) {
        match token {
            Name if follows_lambda => {
                if let Some(innermost) = open.last_mut() {
                    innermost.push(bindings.len());
                }
                bindings.push(Binding { declaration: span, scope: Span::new(span.end, source.len() as u32) });
            }
            OpenParen => open.push(Vec::new()),
            CloseParen => {
                for index in open.pop().unwrap_or_default() {
                    bindings[index].scope.end = span.start;
                }
            }
            _ => {}
        }
        // One `λ` may have several parameters.
        follows_lambda = token == Lambda || (follows_lambda && token == Name);
    }
    Outline { lexemes: lexemes(source, &[]), bindings }
}

/// The outline of a λ_W program. A parameter is a name before a `,` or `)` in a function's heading, and reaches
/// from the `{` after that to the next `}`.
pub(crate) fn typed(source: &str) -> Outline {
    let all: Vec<Lexed> = tokens(source).collect();
    let mut bindings = Vec::new();
    for function in all.split_inclusive(|lexed| lexed.token == CloseBrace) {
        let Some(brace) = function.iter().position(|lexed| lexed.token == OpenBrace) else { continue };
        let (heading, body) = function.split_at(brace);
        let scope = body[0].span.to(body[body.len() - 1].span);

        for (name, next) in heading.iter().zip(heading.iter().skip(1)) {
            let is_name = name.token == Name && !KEYWORDS.contains(&name.span.text(source));
            if is_name && matches!(next.token, Comma | CloseParen) {
                bindings.push(Binding { declaration: name.span, scope });
            }
        }
    }
    Outline { lexemes: lexemes(source, KEYWORDS), bindings }
}

fn lexemes(source: &str, keywords: &[&str]) -> Vec<Lexeme> {
    tokens_and_comments(source).map(|lexed| lexeme(lexed, source, keywords)).collect()
}

/// The category of a token, and how the names of the rules about it start.
fn lexeme(Lexed { token, span }: Lexed, source: &str, keywords: &[&str]) -> Lexeme {
    let text = span.text(source);
    let is_keyword = keywords.contains(&text);
    let (category, rules): (Category, &[&str]) = match token {
        Name if is_keyword && text == "return" => (Category::Keyword, &["e-return", "r-return", "t-return"]),
        Name if is_keyword => (Category::Keyword, &[]),
        Name | Location => (Category::Name, &["e-var", "r-var", "t-name"]),
        Number => (Category::Number, &["e-val", "t-const", "r-reflex"]),
        Lambda => (Category::Keyword, &["r-reflex", "r-app"]),
        Assign => (Category::Assignment, &["e-assign", "r-assign", "t-assign"]),
        Plus | Minus | Times => (Category::Operator, &["e-op", "r-op", "t-arith"]),
        Equality(_) => (Category::Operator, &["e-op", "r-op", "t-equal"]),
        Order(_) => (Category::Operator, &["e-op", "r-op", "t-order"]),
        Or | Arrow => (Category::Operator, &["s-"]),
        Comment => (Category::Comment, &[]),
        OpenParen => (Category::Punctuation, &["e-app", "r-app", "t-app"]),
        _ => (Category::Punctuation, &[]),
    };
    Lexeme { span, category, rules }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text that each parameter reaches over.
    fn scopes(outline: fn(&str) -> Outline, source: &str) -> Vec<&str> {
        outline(source).bindings.iter().map(|binding| binding.scope.text(source)).collect()
    }

    #[test]
    fn a_parameter_reaches_to_its_closing_bracket() {
        assert_eq!(scopes(pure, "(λa.a a) λb.b"), [".a a", ".b"]);
        assert_eq!(scopes(typed, "int f(int n) { return n } f(1)"), ["{ return n }"]);
    }
}
