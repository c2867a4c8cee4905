//! Putting a grammar's failure into words. Brackets and comments are explained here, and each calculus adds the rest.

use whilst_core::{Diagnostic, ParseError, Span};

use crate::token::{Lexed, Token};

/// A token may be a numeral of a million digits, so only so many of its characters are quoted.
const LONGEST_QUOTE: usize = 40;

const COMMENT_OPENERS: [&str; 2] = ["/*", "(*"];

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

/// What a calculus has to say about a slip.
pub(crate) struct Wording {
    /// What should have come, such as "a term".
    pub(crate) wanted: &'static str,
    pub(crate) help: Option<&'static str>,
}

/// The diagnostic for a grammar's `error`.
pub(crate) fn explain(
    error: GrammarError,
    source: &str,
    tokens: &[Lexed],
    word: fn(&Slip<'_>) -> Wording,
) -> ParseError {
    if tokens.is_empty() {
        let empty = Diagnostic::error("the program is empty", Span::default());
        return ParseError::Invalid(vec![empty.help("the shortest program is a number, such as `1`")]);
    }

    const AT_THE_END: u32 = u32::MAX;
    let (position, expected) = match error {
        GrammarError::UnrecognizedToken { token: (start, ..), expected } => (start, expected),
        GrammarError::ExtraToken { token: (start, ..) } => (start, Vec::new()),
        GrammarError::UnrecognizedEof { expected, .. } => (AT_THE_END, expected),
        _ => (AT_THE_END, Vec::new()),
    };
    let (read, unread) = tokens.split_at(tokens.partition_point(|lexed| lexed.span.start < position));
    let with_text = |lexed: &Lexed| (lexed.token, lexed.span.text(source));
    let slip = Slip { previous: read.last().map(with_text), found: unread.first().map(with_text), expected };
    let Wording { wanted, help } = word(&slip);

    let mut diagnostic = match unread.first() {
        Some(&found) => unexpected_token(found, wanted, read, source),
        None => unexpected_end(&slip, wanted, read, source),
    };
    if let Some(help) = help {
        diagnostic = diagnostic.help(help);
    }
    ParseError::Invalid(vec![diagnostic])
}

fn unexpected_token(found: Lexed, wanted: &str, read: &[Lexed], source: &str) -> Diagnostic {
    let Lexed { token, span } = found;
    let text = span.text(source);
    match token {
        Token::Unknown
            if let Some(opener) = COMMENT_OPENERS.iter().find(|&opener| text.starts_with(opener)) =>
        {
            Diagnostic::error(
                "this comment is never closed",
                Span::new(span.start, span.start + opener.len() as u32),
            )
        }
        Token::CloseParen | Token::CloseBrace if innermost_open(read).is_none() => {
            Diagnostic::error(format!("this `{text}` closes nothing"), span)
        }
        _ => {
            let quote: String = text.chars().take(LONGEST_QUOTE).collect();
            Diagnostic::error(format!("expected {wanted}, but found `{quote}`"), span)
        }
    }
}

fn unexpected_end(slip: &Slip<'_>, wanted: &str, read: &[Lexed], source: &str) -> Diagnostic {
    let end = read.last().map_or(Span::default(), |last| last.span.after());
    let mut diagnostic = match innermost_open(read) {
        Some(open) if slip.expects(")") || slip.expects("}") => {
            Diagnostic::error(format!("`{}` is never closed", open.text(source)), end)
                .label("the program ends here")
                .related(open, "opened here")
        }
        _ => Diagnostic::error(format!("expected {wanted}, but the program ends"), end),
    };
    diagnostic.unfinished = true;
    diagnostic
}

/// The last bracket among `tokens` that they do not close.
fn innermost_open(tokens: &[Lexed]) -> Option<Span> {
    let mut open: Vec<Span> = Vec::new();
    for lexed in tokens {
        match lexed.token {
            Token::OpenParen | Token::OpenBrace => open.push(lexed.span),
            Token::CloseParen | Token::CloseBrace => {
                open.pop();
            }
            _ => {}
        }
    }
    open.pop()
}
