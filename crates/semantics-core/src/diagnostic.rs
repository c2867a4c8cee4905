//! Messages about places in a program's text.

use std::ops::Range;

use crate::{Advice, Rule, Wording};

/// A range of bytes in the decoded source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span::new(self.start, self.start)
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span::new(self.end, self.end)
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// Whether the span covers no text.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The span as an index into the source.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text that the span covers.
    pub fn text(self, source: &str) -> &str {
        source.get(self.range()).unwrap_or("")
    }
}

/// Whether a diagnostic stops the program from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program cannot run.
    Error,
    /// The program runs, but perhaps not as meant.
    Warning,
}

/// An edit that mends a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The text to replace; empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

/// An error or a warning, with its place and its remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where.
    pub span: Span,
    /// A few words to print at that place.
    pub label: String,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    /// What to do about it, as the command line words it.
    pub help: Option<String>,
    /// The same as data, for other front ends to word. [`Diagnostic::advise`] sets both.
    #[doc(hidden)]
    pub advice: Option<Advice>,
    /// The same as an edit, where one edit is enough.
    pub fix: Option<Fix>,
    /// The typing rule that the program breaks.
    pub rule: Option<&'static Rule>,
    /// Whether the text merely stops too soon, so that more of it could mend the error.
    pub unfinished: bool,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            help: None,
            advice: None,
            fix: None,
            rule: None,
            unfinished: false,
        }
    }

    /// A warning at `span`.
    pub fn warning(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message, span) }
    }

    /// An error at `span`, where the typing `rule` does not apply.
    pub fn ill_typed(rule: &'static Rule, message: &str, span: Span) -> Diagnostic {
        Diagnostic { rule: Some(rule), ..Diagnostic::error(format!("{message} [{}]", rule.name), span) }
    }

    /// Sets the words at the main place.
    pub fn label(mut self, label: impl Into<String>) -> Diagnostic {
        self.label = label.into();
        self
    }

    /// Points at another place.
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        self.advise(Advice::new(help))
    }

    /// Says what to do, where that takes a setting, a limit or another command.
    #[doc(hidden)]
    pub fn advise(mut self, advice: impl Into<Advice>) -> Diagnostic {
        let advice: Advice = advice.into();
        self.help = Some(advice.to_string());
        self.advice = Some(advice);
        self
    }

    /// The same diagnostic with its help in the words of a front end. Help that cannot be followed there is dropped.
    #[doc(hidden)]
    pub fn worded(&self, wording: Wording) -> Diagnostic {
        let mut worded = self.clone();
        if let Some(advice) = &self.advice {
            worded.help = advice.worded(wording);
        }
        worded
    }

    /// Gives the edit that the help describes.
    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.fix = Some(Fix { span, replacement: replacement.into() });
        self
    }
}

/// The known word that `word` is most likely a misspelling of: `while` for `whlie`.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    /// One slip is allowed for each so many letters of the word.
    const LETTERS_FOR_A_SLIP: usize = 3;
    /// A comparison takes time in the square of the length, and no known word is as long as this.
    const TOO_LONG: usize = 100;

    let word = word.to_lowercase();
    if word.len() >= TOO_LONG {
        return None;
    }
    let most_slips = word.chars().count().div_ceil(LETTERS_FOR_A_SLIP);
    let most_bytes_apart = most_slips * char::MAX.len_utf8();
    known
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= most_bytes_apart)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(slips, _)| slips <= most_slips)
        .min_by_key(|&(slips, _)| slips)
        .map(|(_, candidate)| candidate)
}
