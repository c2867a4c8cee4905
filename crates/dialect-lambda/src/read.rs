//! Feeding tokens to a grammar, within the limits, and putting its failure into words.

use whilst_core::{Diagnostic, Limit, ParseError, ParseOptions, Span, Value};
use whilst_syntax::{Literals, Page, Style, check_depth};

use crate::token::{Token, tokens};

/// A text with more faults than this has its first ones reported.
pub(crate) const MOST_DIAGNOSTICS: usize = 20;

type GrammarError = lalrpop_util::ParseError<u32, Token, ()>;

/// Where a grammar could not go on.
pub(crate) struct Slip<'s> {
    /// The last token that was read, and its text.
    pub(crate) previous: Option<(Token, &'s str)>,
    /// The token that does not fit, and its text. None at the end of the source.
    pub(crate) found: Option<(Token, &'s str)>,
    expected: Vec<String>,
}

impl Slip<'_> {
    /// Whether the terminal that the grammar calls `terminal` could have come next.
    pub(crate) fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|name| name.trim_matches('"') == terminal)
    }
}

/// What a calculus has to say about a slip: what should have come, and perhaps what to do.
pub(crate) type Advice = (&'static str, Option<&'static str>);

/// The tokens of a source that is within the limits on size and nesting.
pub(crate) fn lex(source: &str, options: &ParseOptions) -> Result<Vec<(Token, Span)>, ParseError> {
    if source.len() as u64 > options.limits.source_bytes.min(u64::from(u32::MAX)) {
        return Err(ParseError::Limit(Limit::SourceBytes, Span::default()));
    }
    let mut depth: u64 = 0;
    let within_limit = |(token, span): (Token, Span)| {
        match token {
            Token::OpenParen | Token::OpenBrace => depth += 1,
            Token::CloseParen | Token::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > options.limits.nesting {
            Err(ParseError::Limit(Limit::Nesting, span))
        } else {
            Ok((token, span))
        }
    };
    let tokens: Vec<(Token, Span)> = tokens(source).map(within_limit).collect::<Result<_, _>>()?;
    check_depth(tokens.iter().filter_map(|&(token, span)| Some((token.nesting()?, span))), &options.limits)?;
    Ok(tokens)
}

/// An empty page for formatting `source`. The calculi have the default comments, whatever the settings say.
pub(crate) fn page(source: &str, ascii: bool) -> Page<'_> {
    Page::new(source, Style::Expressions, &ParseOptions::default(), ascii)
}

/// Tokens in the form that lalrpop reads.
pub(crate) fn feed(tokens: &[(Token, Span)]) -> impl Iterator<Item = (u32, Token, u32)> {
    tokens.iter().map(|&(token, span)| (span.start, token, span.end))
}

/// The diagnostic for a grammar's `error`.
pub(crate) fn explain(
    error: GrammarError,
    source: &str,
    tokens: &[(Token, Span)],
    advise: fn(&Slip<'_>) -> Advice,
) -> ParseError {
    let (position, expected) = match error {
        GrammarError::UnrecognizedToken { token: (start, ..), expected } => (start, expected),
        GrammarError::ExtraToken { token: (start, ..) } => (start, Vec::new()),
        GrammarError::UnrecognizedEof { expected, .. } => (u32::MAX, expected),
        _ => (u32::MAX, Vec::new()),
    };
    let (read, unread) = tokens.split_at(tokens.partition_point(|(_, span)| span.start < position));
    let with_text = |&(token, span): &(Token, Span)| (token, span.text(source));
    let slip = Slip { previous: read.last().map(with_text), found: unread.first().map(with_text), expected };
    let end = read.last().map_or(Span::default(), |(_, span)| span.after());
    let place = unread.first().map_or(end, |&(_, span)| span);

    let (wanted, help) = advise(&slip);
    let mut diagnostic = match (slip.found, innermost_open(read)) {
        (None, _) if read.is_empty() => {
            let empty = Diagnostic::error("the program is empty", place);
            return ParseError::Invalid(vec![empty.help("the shortest program is a number, such as `1`")]);
        }
        (Some((Token::Unknown, text)), _) if text.starts_with("/*") || text.starts_with("(*") => {
            Diagnostic::error("this comment is never closed", Span::new(place.start, place.start + 2))
        }
        (None, Some(open)) if slip.expects(")") || slip.expects("}") => {
            Diagnostic::error(format!("`{}` is never closed", open.text(source)), place)
                .label("the program ends here")
                .related(open, "opened here")
        }
        (Some((Token::CloseParen | Token::CloseBrace, text)), None) => {
            Diagnostic::error(format!("this `{text}` closes nothing"), place)
        }
        (None, _) => Diagnostic::error(format!("expected {wanted}, but the program ends"), place),
        (Some((_, text)), _) => {
            let shown: String = text.chars().take(40).collect();
            Diagnostic::error(format!("expected {wanted}, but found `{shown}`"), place)
        }
    };
    diagnostic.unfinished = slip.found.is_none();
    ParseError::Invalid(vec![help.into_iter().fold(diagnostic, Diagnostic::help)])
}

/// The last bracket among `tokens` that they do not close.
fn innermost_open(tokens: &[(Token, Span)]) -> Option<Span> {
    let mut open: Vec<Span> = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::OpenParen | Token::OpenBrace => open.push(span),
            Token::CloseParen | Token::CloseBrace => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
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
        self.refusals.extend(refusal);
        Value::Int(number)
    }

    pub(crate) fn check(mut self) -> Result<(), ParseError> {
        self.literals.check()?;
        self.refusals.truncate(MOST_DIAGNOSTICS);
        if self.refusals.is_empty() { Ok(()) } else { Err(ParseError::Invalid(self.refusals)) }
    }
}
