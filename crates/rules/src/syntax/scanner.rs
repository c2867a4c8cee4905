//! Matching words and symbols at a place in a text, and remembering how far reading got.
//!
//! There is no list of tokens. The grammar asks at each place for the token that it could use there. So `<`, `>` and
//! `->` cause no doubt, and a course may use any symbol.

use std::collections::BTreeSet;

use whilst_core::{Diagnostic, Span};
use whilst_syntax::spelling;

/// A byte offset.
pub(crate) type Position = usize;

/// An error lists at most so many things that could have come next.
const MOST_EXPECTED: usize = 4;

/// What kind of text is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Program,
    /// A rule of a file. It has metavariables and calculations.
    Rule,
    /// A rule or a translation of the dialect's, which knows nothing of a course's forms.
    BuiltIn,
}

/// The length of the word that `text` starts with; 0 if it starts with none.
pub(super) fn word_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let is_combining = |c: char| matches!(c, '\u{300}'..='\u{36F}');
    let is_in_word = |c: char| c.is_alphanumeric() || "_'′’″‴".contains(c) || is_combining(c);
    text.find(|c| !is_in_word(c)).unwrap_or(text.len())
}

pub(crate) fn span(start: Position, end: Position) -> Span {
    Span::new(start as u32, end as u32)
}

pub(crate) struct Scanner<'t> {
    /// With blanks in place of its comments.
    pub(crate) text: &'t str,
    /// The furthest place at which something was expected and not found, and what that was.
    furthest: Position,
    expected: BTreeSet<String>,
    /// A more telling fault than "expected", and how far the phrase with that fault reaches.
    objection: Option<(Position, Diagnostic)>,
}

impl<'t> Scanner<'t> {
    pub(super) fn new(text: &'t str) -> Scanner<'t> {
        Scanner { text, furthest: 0, expected: BTreeSet::new(), objection: None }
    }

    /// The first place from `at` on that is no blank.
    pub(crate) fn skip(&self, at: Position) -> Position {
        self.text.len() - self.text[at..].trim_start().len()
    }

    /// What follows `at` and the blanks there.
    pub(crate) fn rest(&self, at: Position) -> &'t str {
        self.text[at..].trim_start()
    }

    /// The word that comes next, which may be empty.
    pub(crate) fn word(&self, at: Position) -> &'t str {
        let rest = self.rest(at);
        &rest[..word_length(rest)]
    }

    /// Where `token` ends, if it comes next. A keyword may be in any letter case.
    pub(crate) fn peek(&self, at: Position, token: &str) -> Option<Position> {
        let start = self.skip(at);
        if word_length(token) < token.len() {
            return self.text[start..].starts_with(token).then_some(start + token.len());
        }
        let word = self.word(start);
        let is_keyword = word == token || (token.len() > 1 && spelling(word).eq_ignore_ascii_case(token));
        is_keyword.then_some(start + word.len())
    }

    /// Where the longest of the `spellings` ends that comes next.
    pub(crate) fn peek_any(&self, at: Position, spellings: &[impl AsRef<str>]) -> Option<Position> {
        spellings.iter().filter_map(|token| self.peek(at, token.as_ref())).max()
    }

    /// As [`Scanner::peek_any`], but an error may say that the first spelling was expected here.
    pub(crate) fn expect(&mut self, at: Position, spellings: &[impl AsRef<str>]) -> Option<Position> {
        let end = self.peek_any(at, spellings);
        if end.is_none()
            && let Some(first) = spellings.first()
        {
            self.miss(at, &format!("`{}`", first.as_ref()));
        }
        end
    }

    /// Notes that `what` could have come next, and did not.
    pub(crate) fn miss(&mut self, at: Position, what: &str) {
        let at = self.skip(at);
        if at > self.furthest {
            self.furthest = at;
            self.expected.clear();
        }
        if at == self.furthest && !self.expected.contains(what) {
            self.expected.insert(what.to_owned());
        }
    }

    /// Notes that a phrase could be read, but has this fault.
    pub(crate) fn object(&mut self, error: Diagnostic) {
        let reach = self.skip(error.span.end as usize);
        if self.objection.as_ref().is_none_or(|(earlier, _)| reach > *earlier) {
            self.objection = Some((reach, error));
        }
    }

    /// Why the text could not be read: what went wrong at the furthest place that any reading got to.
    pub(crate) fn error(&self) -> Diagnostic {
        if let Some((reach, error)) = &self.objection
            && *reach >= self.furthest
        {
            return error.clone();
        }
        let expected: Vec<&str> = self.expected.iter().take(MOST_EXPECTED).map(String::as_str).collect();
        let expected = expected.join(" or ");
        let Some(next) = self.rest(self.furthest).chars().next() else {
            let end = self.text.trim_end().len();
            let mut error =
                Diagnostic::error(format!("expected {expected}, and the text ends"), span(end, end));
            error.unfinished = true;
            return error;
        };
        let length = self.word(self.furthest).len().max(next.len_utf8());
        let place = span(self.furthest, self.furthest + length);
        Diagnostic::error(format!("expected {expected}, and found `{}`", place.text(self.text)), place)
    }

    /// Whether only blanks stand between a line break and `at`.
    pub(super) fn starts_line(&self, at: Position) -> bool {
        let before = &self.text[..self.skip(at)];
        before[before.trim_end().len()..].contains('\n')
    }

    /// How far the line is indented on which the next token stands.
    pub(super) fn indentation(&self, at: Position) -> usize {
        let start = self.text[..self.skip(at)].rfind('\n').map_or(0, |line_break| line_break + 1);
        self.text[start..].chars().take_while(|&c| c == ' ' || c == '\t').count()
    }

    /// Every word of the text, with where it ends.
    pub(super) fn words(&self) -> impl Iterator<Item = (&'t str, Position)> {
        let text = self.text;
        let mut at = 0;
        std::iter::from_fn(move || {
            let start = at + text[at..].find(|c: char| c.is_alphabetic() || c == '_')?;
            at = start + word_length(&text[start..]);
            Some((&text[start..at], at))
        })
    }
}
