//! What the parsers of both calculi share: tokens within the limits, numerals, and a page to format on.

use whilst_core::{Diagnostic, Limit, ParseError, ParseOptions, Span, Value};
use whilst_syntax::{Literals, Page, Style, check_depth, check_length};

use crate::token::{Lexed, Token, tokens};

/// A text with more faults than this has its first ones reported.
pub(crate) const MOST_DIAGNOSTICS: usize = 20;

/// The tokens of a source that is within the limits on size and nesting.
pub(crate) fn lex(source: &str, options: &ParseOptions) -> Result<Vec<Lexed>, ParseError> {
    check_length(source, &options.limits)?;

    let mut all = Vec::new();
    let mut depth: u64 = 0;
    for lexed in tokens(source) {
        match lexed.token {
            Token::OpenParen | Token::OpenBrace => depth += 1,
            Token::CloseParen | Token::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > options.limits.nesting {
            return Err(ParseError::Limit(Limit::Nesting, lexed.span));
        }
        all.push(lexed);
    }

    let nestings = all.iter().filter_map(|lexed| Some((lexed.token.nesting()?, lexed.span)));
    check_depth(nestings, &options.limits)?;
    Ok(all)
}

/// Tokens as lalrpop wants them: each with its start and its end.
pub(crate) fn for_grammar(tokens: &[Lexed]) -> impl Iterator<Item = (u32, Token, u32)> {
    tokens.iter().map(|lexed| (lexed.span.start, lexed.token, lexed.span.end))
}

/// An empty page for formatting `source`. The calculi have the default comments, whatever the settings say.
pub(crate) fn page(source: &str, ascii: bool) -> Page<'_> {
    Page::new(source, Style::Expressions, &ParseOptions::default(), ascii)
}

/// Reads integer constants, and remembers those that the limits or the settings refuse.
#[derive(Default)]
pub(crate) struct Numerals {
    literals: Literals,
    refusals: Vec<Diagnostic>,
}

impl Numerals {
    /// The constant at `whole`, which is negative if its `digits` start later.
    pub(crate) fn read(&mut self, source: &str, whole: Span, digits: u32, options: &ParseOptions) -> Value {
        let (number, refusal) = self.literals.signed(source, whole, digits, options);
        if let Some(refusal) = refusal {
            self.refusals.push(refusal);
        }
        Value::Int(number)
    }

    /// Fails if any constant was refused.
    pub(crate) fn check(mut self) -> Result<(), ParseError> {
        self.literals.check()?;
        self.refusals.truncate(MOST_DIAGNOSTICS);
        if self.refusals.is_empty() { Ok(()) } else { Err(ParseError::Invalid(self.refusals)) }
    }
}
