//! Reading the terms of a derivation, which have more in them than a source may.

use whilst_core::{ParseError, ParseOptions, Span};

use super::ast::{Ast, ExprId};
use super::parse::{build, find_keywords, keyword};
use crate::read;
use crate::token::{Token, tokens};

/// The tree of `term`, with the functions that the `options` define.
pub(super) fn parse_written(term: &str, options: &ParseOptions) -> Result<(Ast, ExprId), ParseError> {
    // An abbreviation may stand for the last statements of a block. It is read as the block of those.
    let first: Vec<Token> = tokens(term).take(2).map(|token| keyword(token, term)).collect();
    let source = match first[..] {
        [Token::Return, _] | [_, Token::Assign] => format!("{}\n{{{term}}}", options.definitions),
        _ => format!("{}\n{term}", options.definitions),
    };
    let mut tokens = read::lex(&source, options)?;
    find_keywords(&mut tokens, &source);
    find_locations(&mut tokens, &source);
    splice_blocks(&mut tokens, options.definitions.len() as u32);
    build(&source, &tokens, options)
}

/// `with` and `in` are keywords only on either side of a location, which is otherwise like a name.
fn find_locations(tokens: &mut [(Token, Span)], source: &str) {
    for index in 0..tokens.len() {
        if let [(with, first), (Token::Location, _), (word, last), ..] = &mut tokens[index..]
            && (first.text(source), last.text(source)) == ("with", "in")
        {
            (*with, *word) = (Token::With, Token::In);
        }
        if tokens[index].0 == Token::Location {
            tokens[index].0 = Token::Name;
        }
    }
}

/// Turns `{s; ({B})}`, which is how such an abbreviation is spelt out, into `{s; B}`, from `start` on.
fn splice_blocks(tokens: &mut Vec<(Token, Span)>, start: u32) {
    use Token::*;
    let mut is_spliced: Vec<bool> = Vec::new();
    for index in tokens.partition_point(|(_, span)| span.start < start)..tokens.len() {
        match tokens[index].0 {
            OpenBrace => is_spliced.push(
                matches!(tokens[..index], [.., (Semicolon, span), (OpenParen, _)] if span.start >= start),
            ),
            CloseBrace => {
                if is_spliced.pop() == Some(true)
                    && let Some((CloseParen, _)) = tokens.get(index + 1)
                {
                    (tokens[index].0, tokens[index + 1].0) = (Comment, Comment);
                }
                continue;
            }
            _ => continue,
        }
        if is_spliced.last() == Some(&true) {
            (tokens[index - 1].0, tokens[index].0) = (Comment, Comment);
        }
    }
    tokens.retain(|(token, _)| *token != Comment);
}
