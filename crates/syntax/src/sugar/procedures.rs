//! Procedures with parameters: `procedure p(x; r) begin S end` and `p(a; z)` become `proc p(x res r) is …` and `call p(a; z)`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::layout::indent::line_break_between;
use crate::token::{Kind, Token, parentheses};

pub(super) fn settle(tokens: &mut Vec<Token>, source: &str) {
    let closes = parentheses(tokens);
    let declared: FxHashSet<&str> = tokens
        .windows(2)
        .filter(|pair| pair[0].kind == Kind::Proc)
        .map(|pair| pair[1].span.text(source))
        .collect();
    let mut supplied: FxHashMap<usize, Token> = FxHashMap::default();
    for index in 0..tokens.len() {
        let (word, close) = (tokens[index], closes.get(&(index + 1)).copied());
        let before = index.checked_sub(1).map(|before| tokens[before].kind);
        if before == Some(Kind::Proc) {
            close.into_iter().for_each(|close| read_parameters(&mut tokens[index + 2..close], source));
            let body = close.unwrap_or(index) + 1;
            supplied.extend(start_of_body(tokens, body).map(|is| (body, is)));
        } else if let Some(close) = close
            && word.kind == Kind::Name
            && !before.is_some_and(Kind::is_operator)
            && !line_break_between(source, word.span, tokens[index + 1].span)
        {
            let is_called = before == Some(Kind::Call);
            let results = (index + 2..close).find(|&at| tokens[at].kind == Kind::Semicolon);
            // In `while b (S; T)`, the parentheses are a body.
            let is_touched = word.span.end == tokens[index + 1].span.start;
            if is_called || declared.contains(word.span.text(source)) || (is_touched && results.is_some()) {
                results.into_iter().for_each(|at| tokens[at].kind = Kind::Res);
                supplied.extend((!is_called).then(|| (index, Token::new(Kind::Call, word.span.before()))));
            }
        }
    }
    let with_keyword =
        |(index, &token): (usize, &Token)| supplied.get(&index).copied().into_iter().chain([token]);
    *tokens = tokens.iter().enumerate().flat_map(with_keyword).collect();
}

/// Marks `val` and `res`, and drops types. Where there are types, a `;` is Pascal's, and only separates.
fn read_parameters(tokens: &mut [Token], source: &str) {
    let text =
        |token: Option<&Token>| token.map_or(String::new(), |token| token.span.text(source).to_lowercase());
    let is_typed = tokens.iter().any(|token| token.span.text(source) == ":");
    for index in 0..tokens.len() {
        let (own, next) = (text(tokens.get(index)), text(tokens.get(index + 1)));
        let precedes_name = next.starts_with(|c: char| c.is_alphabetic() || c == '_');
        tokens[index].kind = match (tokens[index].kind, own.as_str()) {
            (Kind::Dropped, _) => Kind::Dropped,
            (_, ":") if matches!(next.as_str(), "int" | "integer") => {
                tokens[index + 1].kind = Kind::Dropped;
                Kind::Dropped
            }
            (_, "int") if precedes_name => Kind::Dropped,
            (_, "val" | "value") if precedes_name => Kind::Val,
            (_, "res" | "result") if precedes_name => Kind::Res,
            (Kind::Semicolon, _) if is_typed => Kind::Comma,
            (Kind::Semicolon, _) => Kind::Res,
            (kind, _) => kind,
        };
    }
}

/// The `is` that is left out before the token at `index`, which follows a header.
fn start_of_body(tokens: &mut [Token], index: usize) -> Option<Token> {
    let is_bracket = |token: &Token| matches!(token.kind, Kind::Begin | Kind::OpenBrace);
    if tokens.get(index)?.kind == Kind::Semicolon && tokens.get(index + 1).is_some_and(is_bracket) {
        tokens[index].kind = Kind::Dropped;
    } else if !is_bracket(&tokens[index]) {
        return None;
    }
    Some(Token::new(Kind::Is, tokens[index - 1].span.after()))
}
