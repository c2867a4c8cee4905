//! Reading the terms of a derivation, which have more in them than a source may: locations, `with`, and abbreviations.

use whilst_core::{ParseError, ParseOptions};

use super::ast::{Ast, ExprId};
use super::parse::{build, find_keywords, keyword};
use crate::read;
use crate::token::{Lexed, Token, tokens};

/// The tree of `term`, with the functions that the `options` define.
pub(super) fn parse_written(term: &str, options: &ParseOptions) -> Result<(Ast, ExprId), ParseError> {
    let definitions = &options.definitions;
    // An abbreviation may stand for the last statements of a block. It is read as the block of those.
    let source = if starts_with_statement(term) {
        format!("{definitions}\n{{{term}}}")
    } else {
        format!("{definitions}\n{term}")
    };

    let mut tokens = read::lex(&source, options)?;
    find_keywords(&mut tokens, &source);
    find_locations(&mut tokens, &source);

    let start_of_term = tokens.partition_point(|lexed| (lexed.span.start as usize) < definitions.len());
    splice_blocks(&mut tokens[start_of_term..]);
    tokens.retain(|lexed| lexed.token != DROPPED);
    build(&source, &tokens, options)
}

fn starts_with_statement(term: &str) -> bool {
    let mut tokens = tokens(term).map(|lexed| keyword(lexed, term));
    matches!((tokens.next(), tokens.next()), (Some(Token::Return), Some(_)) | (_, Some(Token::Assign)))
}

/// `with` and `in` are keywords only on either side of a location, which is otherwise like a name.
fn find_locations(tokens: &mut [Lexed], source: &str) {
    for index in 0..tokens.len() {
        if let [before, location, after, ..] = &mut tokens[index..]
            && location.token == Token::Location
            && before.span.text(source) == "with"
            && after.span.text(source) == "in"
        {
            before.token = Token::With;
            after.token = Token::In;
        }
        if tokens[index].token == Token::Location {
            tokens[index].token = Token::Name;
        }
    }
}

/// Marks a token that is to be removed. The real comments have gone by then.
const DROPPED: Token = Token::Comment;

/// Turns `{s; ({B})}`, which is how an abbreviation for statements is spelt out, into `{s; B}`.
fn splice_blocks(tokens: &mut [Lexed]) {
    // For each open brace, whether it is the second token of such a `({`.
    let mut open_braces: Vec<bool> = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].token {
            Token::OpenBrace => {
                let is_spliced = matches!(
                    tokens[..index],
                    [.., Lexed { token: Token::Semicolon, .. }, Lexed { token: Token::OpenParen, .. }]
                );
                open_braces.push(is_spliced);
                if is_spliced {
                    tokens[index - 1].token = DROPPED;
                    tokens[index].token = DROPPED;
                }
            }
            Token::CloseBrace => {
                let is_spliced = open_braces.pop() == Some(true);
                if is_spliced && tokens.get(index + 1).is_some_and(|next| next.token == Token::CloseParen) {
                    tokens[index].token = DROPPED;
                    tokens[index + 1].token = DROPPED;
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use whilst_core::PlainText;

    use super::*;
    use crate::typed::ast::Code;
    use crate::typed::print::Subject;

    fn reprinted(term: &str) -> String {
        let (ast, root) = parse_written(term, &ParseOptions::default()).unwrap();
        PlainText::of(&Subject(&ast, Code::of_source(root)))
    }

    #[test]
    fn locations_and_abbreviated_statements_are_read() {
        assert_eq!(reprinted("1 + (with n@1 in n@1)"), "1 + (with n@1 in n@1)");
        assert_eq!(reprinted("n@1 = 2; return n@1"), "{n@1 = 2; return n@1}");
        assert_eq!(reprinted("{n@1 = 2; ({return 3})}"), "{n@1 = 2; return 3}");
    }

    #[test]
    fn only_the_needed_brackets_are_printed() {
        assert_eq!(reprinted("((1 < 2) == (3 < 4)) == (5 == 6)"), "1 < 2 == 3 < 4 == (5 == 6)");
        assert_eq!(reprinted("((1 - 2) - (3 - 4)) * (f(5))"), "(1 - 2 - (3 - 4)) * f(5)");
    }
}
