//! Splitting a source into tokens and comments.
//!
//! logos finds the tokens, by the patterns on [`Kind`]. Comments and strings are found here by hand, since the
//! settings and the attempt decide what starts one.

use logos::Logos;
use whilst_core::{BinaryOp, Comments, Span, Text};

use crate::attempt::Attempt;
use crate::token::{Kind, Token};
use crate::{fence, keywords};

/// A source as tokens, with its comments set aside.
pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
}

/// What starts a comment, and what ends it.
struct Delimiters {
    opener: &'static str,
    closer: &'static str,
}

impl Delimiters {
    /// The lines around a program in Markdown.
    const FENCE: Delimiters = Delimiters { opener: fence::BACKTICKS, closer: "\n" };

    fn in_force(comments: Comments, attempt: Attempt) -> Vec<Delimiters> {
        let mut all: Vec<Delimiters> =
            comments.markers().map(|(opener, closer)| Delimiters { opener, closer }).collect();
        match attempt {
            // In the textbook's grammar, `{-1}` is an expression in braces.
            Attempt::First => all.retain(|delimiters| delimiters.opener != "{-"),
            Attempt::Second => all.push(Delimiters::FENCE),
        }
        all
    }

    fn takes_its_line(&self) -> bool {
        self.closer == "\n"
    }

    /// The length of the comment that `text` starts with. None if it is never closed.
    fn comment_length(&self, text: &str) -> Option<usize> {
        let inside = &text[self.opener.len()..];
        if self.takes_its_line() {
            Some(self.opener.len() + inside.find('\n').unwrap_or(inside.len()))
        } else {
            Some(self.opener.len() + inside.find(self.closer)? + self.closer.len())
        }
    }
}

/// The tokens of a source, with its comments among them.
struct Scanner<'s> {
    lexer: logos::Lexer<'s, Kind>,
    comments: Vec<Delimiters>,
    attempt: Attempt,
}

impl<'s> Scanner<'s> {
    fn new(source: &'s str, comments: Comments, attempt: Attempt) -> Self {
        Scanner { lexer: Kind::lexer(source), comments: Delimiters::in_force(comments, attempt), attempt }
    }

    /// What the symbol is that logos has just taken for a `kind`. It may be the start of a comment or a string.
    fn read_symbol(&mut self, kind: Kind) -> Kind {
        let rest = &self.lexer.source()[self.lexer.span().start..];

        if let Some(comment) = self.comments.iter().find(|comment| rest.starts_with(comment.opener)) {
            // A comment that is never closed takes the rest of the text, and is an error.
            let Some(length) = comment.comment_length(rest) else {
                self.lengthen_to(rest.len());
                return Kind::Unknown;
            };
            self.lengthen_to(length);
            return Kind::Comment;
        }

        if self.attempt == Attempt::Second
            && kind == Kind::Unknown
            && let Some((_, length)) = Text::quoted(rest)
        {
            self.lengthen_to(length);
            return Kind::Text;
        }

        // Where `#` starts no comment, it is the `≠` of Wirth's languages.
        if self.lexer.slice() == "#" { Kind::Comparison(BinaryOp::NotEqual) } else { kind }
    }

    /// Makes the current token `length` bytes long.
    fn lengthen_to(&mut self, length: usize) {
        self.lexer.bump(length.saturating_sub(self.lexer.slice().len()));
    }
}

impl Iterator for Scanner<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let kind = match self.lexer.next()?.unwrap_or(Kind::Unknown) {
            word @ (Kind::Name | Kind::Number) => word,
            symbol => self.read_symbol(symbol),
        };
        let range = self.lexer.span();
        Some(Token::new(kind, Span::new(range.start as u32, range.end as u32)))
    }
}

/// The tokens, in which every word is still a name, and the comments.
pub(crate) fn lex(source: &str, comments: Comments, attempt: Attempt) -> Lexed {
    let mut lexed = Lexed { tokens: Vec::new(), comments: Vec::new() };
    for token in Scanner::new(source, comments, attempt) {
        match token.kind {
            Kind::Comment => lexed.comments.push(token.span),
            _ => lexed.tokens.push(token),
        }
    }
    lexed
}

/// Whether this comment goes on to the end of its line.
pub(crate) fn takes_its_line(comment: &str) -> bool {
    let all = Delimiters::in_force(Comments::EVERY, Attempt::Second);
    all.iter().any(|delimiters| comment.starts_with(delimiters.opener) && delimiters.takes_its_line())
}

/// The first `--` that has a blank after it, and so looks more like a comment than like two signs.
#[doc(hidden)]
pub fn double_dash(source: &str, comments: Comments, is_second_attempt: bool) -> Option<Span> {
    if !source.contains("-- ") {
        return None;
    }
    let attempt = if is_second_attempt { Attempt::Second } else { Attempt::First };
    let looks_like_comment = |token: &Token| {
        let (before, rest) = source.split_at(token.span.start as usize);
        let is_decrement = is_second_attempt && before.ends_with(char::is_alphanumeric);
        token.kind == Kind::Minus && rest.starts_with("-- ") && !is_decrement
    };
    let start = Scanner::new(source, comments, attempt).find(looks_like_comment)?.span.start;
    Some(Span::new(start, start + "--".len() as u32))
}

/// The comments at the top of `source`.
pub fn comments_before_code(source: &str) -> impl Iterator<Item = Span> {
    let tokens = Scanner::new(source, Comments::default(), Attempt::First);
    tokens.take_while(|token| token.kind == Kind::Comment).map(|token| token.span)
}

/// Where the first token of `source` is that is no comment.
pub(crate) fn start_of_code(source: &str, comments: Comments) -> Option<u32> {
    let first = Scanner::new(source, comments, Attempt::Second).find(|token| token.kind != Kind::Comment)?;
    Some(first.span.start)
}

/// Whether `text` is one word that a variable could be called.
pub fn is_name(text: &str) -> bool {
    let Some(first) = Scanner::new(text, Comments::NONE, Attempt::First).next() else { return false };
    first.kind == Kind::Name && first.span.range() == (0..text.len()) && !keywords::is_reserved(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn comments(source: &str, attempt: Attempt) -> Vec<&str> {
        lex(source, Comments::default(), attempt).comments.iter().map(|span| span.text(source)).collect()
    }

    #[test]
    fn each_default_marker_starts_a_comment() {
        let source = "a // one\nb /* two */ c (* three *) d # four";
        assert_eq!(comments(source, Attempt::First), ["// one", "/* two */", "(* three *)", "# four"]);
    }

    #[test]
    fn haskell_comments_and_fences_wait_for_the_second_attempt() {
        let source = "```imp\n{-1-} x";
        assert!(comments(source, Attempt::First).is_empty());
        assert_eq!(comments(source, Attempt::Second), ["```imp", "{-1-}"]);
    }

    #[test]
    fn a_comment_that_is_never_closed_is_one_unknown_token() {
        let tokens = lex("/* x := 1", Comments::default(), Attempt::First).tokens;
        assert_eq!(tokens, [Token::new(Kind::Unknown, Span::new(0, 9))]);
    }

    #[test]
    fn a_name_is_one_word_that_is_not_reserved() {
        for name in ["x", "x₁'", "größe", "end", "While"] {
            assert!(is_name(name), "{name}");
        }
        for other in ["", "while", "1x", "x y", " x"] {
            assert!(!is_name(other), "{other}");
        }
    }
}
