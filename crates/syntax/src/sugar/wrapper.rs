//! What some courses put around a whole program: Pascal's `program p;` and final `.`, and Coq's `<{ … }>`.

use whilst_core::Span;

use crate::token::{Kind, Token};

/// Leaves only the program itself. Gives the place of the `p` of `program p;`.
pub(super) fn remove(tokens: &mut Vec<Token>, source: &str) -> Option<Span> {
    tokens.pop_if(|last| last.span.text(source) == ".");
    let title = remove_heading(tokens, source);

    if let [first, second, .., last_but_one, last] = tokens[..]
        && [first, second, last_but_one, last].map(|token| token.span.text(source)) == ["<", "{", "}", ">"]
    {
        tokens.truncate(tokens.len() - 2);
        tokens.drain(..2);
    }
    title
}

/// Removes `program`, a title if there is one, and any `;` or `:` after those. Gives the place of the title.
fn remove_heading(tokens: &mut Vec<Token>, source: &str) -> Option<Span> {
    let keyword = word_of_heading(tokens, 0)?;
    if !keyword.text(source).eq_ignore_ascii_case("program") {
        return None;
    }
    let title = word_of_heading(tokens, 1);

    let words = if title.is_some() { 2 } else { 1 };
    let is_punctuation = |token: &&Token| matches!(token.span.text(source), ";" | ":");
    let punctuation = tokens[words..].iter().take_while(is_punctuation).count();
    tokens.drain(..words + punctuation);

    if title.is_some() && punctuation == 0 {
        join_parameters(tokens, source);
    }
    title
}

/// The name at `index`, unless it is a variable: `program := 1` has no heading, and `program x := 1` no title.
fn word_of_heading(tokens: &[Token], index: usize) -> Option<Span> {
    match tokens.get(index..)? {
        [word, next, ..] if word.kind == Kind::Name && !next.kind.is_operator() => Some(word.span),
        _ => None,
    }
}

/// Makes one token of the `(a, b)` that follows a program's name, for the error to be about.
fn join_parameters(tokens: &mut Vec<Token>, source: &str) {
    let Some(close) = tokens.iter().position(|token| token.kind == Kind::CloseParen) else { return };
    let [open, inside @ ..] = &tokens[..close] else { return };

    // In `program p (skip)` and `program p (x := 1)`, the parentheses hold the program itself.
    let is_list = match inside {
        [] => true,
        [only] => !matches!(only.kind, Kind::Skip | Kind::Abort) && !only.kind.stands_alone(),
        [_, second, ..] => matches!(second.span.text(source), "," | ":"),
    };
    if open.kind == Kind::OpenParen && is_list {
        let list = Token::new(Kind::ProgramParameters, open.span.to(tokens[close].span));
        tokens.splice(..=close, [list]);
    }
}
