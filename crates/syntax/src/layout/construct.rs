//! The constructs that have begun and not yet ended. Layout keeps a stack of them, and asks each what would end it.

use whilst_core::Span;

use crate::indent::Indent;
use crate::token::{Kind, Token};

/// How a body ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// After one statement.
    OneStatement,
    /// At `end`, `fi`, `od` or the like.
    Closer,
    /// At the first line that is indented no further than this.
    Dedent(Indent),
    /// At an `else`, or where the construct around it does.
    Enclosing,
}

/// The stretch of a construct that is being read. An `if` goes from its header to one body, and on to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    /// Inside `( )`, `{ }`, `begin end` or `repeat until`.
    Bracket,
    /// Between `if` and `then`, or `while` and `do`.
    Header,
    /// A condition that nothing closes: that of `until` or `assert`, or an expression that is the whole text.
    FinalCondition,
    /// What follows `then`, `else`, `do` or `is`.
    Body {
        /// Which of those keywords it follows.
        after: Kind,
        ending: Ending,
        /// The index of its first token.
        first: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Construct {
    pub(crate) section: Section,
    /// The bracket or the keyword that began it.
    pub(crate) opener: Token,
    /// Whether a condition is being read, so that `or` is a disjunction and not a choice.
    pub(crate) in_condition: bool,
    /// The index at which the enclosing statement starts.
    pub(crate) statement: usize,
    /// How deeply it is nested. A body and its brackets count once.
    pub(crate) depth: u64,
}

impl Construct {
    /// How it ends, if one of its bodies is being read.
    pub(crate) fn ending(&self) -> Option<Ending> {
        match self.section {
            Section::Body { ending, .. } => Some(ending),
            _ => None,
        }
    }

    /// Whether a `;` ends it.
    pub(crate) fn ends_with_statement(&self) -> bool {
        self.section == Section::FinalCondition || self.ending() == Some(Ending::OneStatement)
    }

    /// Whether it needs no closer of its own, and ends when the construct around it does.
    pub(crate) fn ends_unmarked(&self) -> bool {
        match self.section {
            Section::Bracket | Section::Header => false,
            Section::FinalCondition => true,
            Section::Body { ending, .. } => ending != Ending::Closer,
        }
    }

    /// Whether it is in a body that must end with a closer.
    pub(crate) fn awaits_closer(&self) -> bool {
        self.ending() == Some(Ending::Closer)
    }

    pub(crate) fn is_then_branch(&self) -> bool {
        matches!(self.section, Section::Body { after: Kind::Then, .. })
    }

    /// Whether `closer` is what it waits for.
    pub(crate) fn is_closed_by(&self, closer: Kind) -> bool {
        use Kind::*;
        if self.section == Section::Bracket {
            return self.opener.kind.closer().is_some_and(|(wanted, _)| wanted == closer);
        }
        let fits = match closer {
            EndIf => self.opener.kind == If,
            EndWhile => matches!(self.opener.kind, While | For | ForClauses),
            End => matches!(self.opener.kind, If | While | For | ForClauses | Let | Proc | Catch),
            _ => false,
        };
        fits && self.awaits_closer()
    }

    /// The closer that it waits for, spelt to go with `model`, another closer of the file.
    pub(crate) fn closer(&self, model: &str) -> (Kind, &'static str) {
        if let Some(closer) = self.opener.kind.closer() {
            return closer;
        }
        match (self.opener.kind, model.to_ascii_lowercase().as_str()) {
            (Kind::If, "fi" | "od" | "done") => (Kind::EndIf, "fi"),
            (Kind::If, "endif" | "endwhile") => (Kind::EndIf, "endif"),
            (Kind::While, "fi" | "od") => (Kind::EndWhile, "od"),
            (Kind::While, "done") => (Kind::EndWhile, "done"),
            (Kind::While, "endif" | "endwhile") => (Kind::EndWhile, "endwhile"),
            _ => (Kind::End, "end"),
        }
    }

    /// The place of its opener.
    pub(crate) fn span(&self) -> Span {
        self.opener.span
    }
}
