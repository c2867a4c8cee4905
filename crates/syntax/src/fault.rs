//! Why the reading of a program stopped, and how to repair its tokens so that the next reading finds further errors.

use whilst_core::{Diagnostic, Span};

use crate::token::{Kind, Token};

/// Why one reading of a program stopped.
pub(crate) enum Fault {
    /// A syntax error.
    Syntax {
        diagnostic: Box<Diagnostic>,
        repair: Repair,
        /// Whether it is about brackets and closers, which an earlier repair may have upset.
        structural: bool,
    },
    /// The nesting limit was passed here.
    TooDeep(Span),
}

impl Fault {
    pub(crate) fn new(diagnostic: Diagnostic, repair: Repair) -> Fault {
        Fault::Syntax { diagnostic: Box::new(diagnostic), repair, structural: false }
    }

    pub(crate) fn structural(diagnostic: Diagnostic, repair: Repair) -> Fault {
        Fault::Syntax { diagnostic: Box::new(diagnostic), repair, structural: true }
    }

    pub(crate) fn ambiguous_tabs(span: Span) -> Fault {
        let diagnostic =
            Diagnostic::error("whether this line is in the body depends on the width of a tab", span)
                .label("tabs and spaces are mixed")
                .help("indent with spaces only, or with tabs only");
        Fault::new(diagnostic, Repair::GiveUp)
    }
}

/// A change to the tokens that lets the next reading get further. Numbers are token indices.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Repair {
    Insert(usize, Kind),
    Replace(usize, Kind),
    Delete(usize),
    /// Make a pair of parentheses of these two.
    Parenthesize {
        open: usize,
        close: usize,
    },
    /// Put `skip` in place of the tokens from `start` up to `end`.
    Skip {
        start: usize,
        end: usize,
    },
    /// No repair is likely to be right, so further errors would only mislead.
    GiveUp,
}

impl Repair {
    /// Applies the repair, and gives the place that it has changed. None if reading cannot go on.
    pub(crate) fn apply(self, tokens: &mut Vec<Token>) -> Option<Span> {
        let (range, replacement) = match self {
            Repair::Insert(at, kind) => (at..at, Some(kind)),
            Repair::Replace(at, kind) => (at..at + 1, Some(kind)),
            Repair::Delete(at) => (at..at + 1, None),
            Repair::Parenthesize { open, close } => {
                tokens.get_mut(close)?.kind = Kind::CloseParen;
                (open..open + 1, Some(Kind::OpenParen))
            }
            Repair::Skip { start, end } => (start..end, Some(Kind::Skip)),
            Repair::GiveUp => return None,
        };

        let span = match tokens.get(range.clone())? {
            [] if range.start == 0 => Span::default(),
            [] => tokens[range.start - 1].span.after(),
            [only] => only.span,
            [first, .., last] => first.span.to(last.span),
        };
        tokens.splice(range, replacement.map(|kind| Token::new(kind, span)));
        Some(span)
    }
}
