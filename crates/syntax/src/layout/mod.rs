//! One block style out of many.
//!
//! An LALR grammar can neither prefer a shift nor read indentation, so this pass settles both. In
//! its output every body is a sequence that ends with [`Kind::BodyEnd`]; `then`, `do` and `;` are
//! present wherever they may be left out; no `;` is trailing; and `=`, `or` and `||` each have one meaning.
//! So these all reach the grammar as `while b do S BodyEnd ; T`:
//!
//! ```text
//! while b do S; T
//! while b do S; od; T;
//! ```
//!
//! This file has the state of the pass. `reading` takes one token, and `bodies` decides where each body ends, with
//! what `survey` has found out about the whole file. `warnings` and `faults` word what is wrong.

mod bodies;
mod closers;
pub(crate) mod construct;
mod faults;
mod reading;
mod survey;
#[cfg(test)]
mod tests;
mod warnings;

use std::collections::VecDeque;

use whilst_core::{Diagnostic, ParseOptions, Span, Text, Whole};

use crate::attempt::Attempt;
use crate::fault::Fault;
use crate::indent::line_break_between;
use crate::style::Style;
use crate::token::{Kind, Token};
use construct::{Construct, Section};
use survey::Survey;

/// The stream of tokens that a grammar reads.
pub struct Layout<'s> {
    pub(crate) source: &'s str,
    pub(crate) tokens: &'s [Token],
    pub(crate) style: Style,
    pub(crate) options: &'s ParseOptions,
    survey: Survey,
    /// The index of the token that was read last; one past the last token at the end.
    pub(crate) at: usize,
    /// The index of the token to read next.
    unread: usize,
    /// The tokens that have been emitted, and that the grammar has not yet taken.
    ready: VecDeque<Token>,
    /// Where in the source the last emitted token ends.
    emitted_up_to: u32,
    /// The constructs around the current token, from the outside in.
    open: Vec<Construct>,
    /// The index at which the current statement starts.
    pub(crate) statement: usize,
    /// A `;` that is held back until the next token shows which bodies it ends, or that it is trailing.
    separator: Option<Span>,
    /// Whether the token before closed the first operand of a prefix connective, as in `and {a} {b}`.
    between_operands: bool,
    /// The first pair that does not line up. If a closer is missing, it is likely that of this opener.
    misaligned: Option<Misaligned>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Why this pass has stopped, if it has.
    pub(crate) fault: Option<Fault>,
}

/// An opener, and a closer that was matched with it though it stands further left.
#[derive(Clone, Copy)]
struct Misaligned {
    opener: Span,
    closer: Span,
}

impl Iterator for Layout<'_> {
    type Item = Result<(u32, Kind, u32), ()>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(token) = self.ready.pop_front() {
                return Some(Ok((token.span.start, token.kind, token.span.end)));
            }
            if self.fault.is_some() {
                return Some(Err(()));
            }
            if self.unread > self.tokens.len() {
                return None;
            }

            self.at = self.unread;
            self.unread += 1;
            let result = match self.tokens.get(self.at) {
                Some(&token) => self.read(token),
                None => self.finish(),
            };
            self.fault = result.err();
        }
    }
}

impl<'s> Layout<'s> {
    pub(crate) fn new(source: &'s str, tokens: &'s [Token], style: Style, options: &'s ParseOptions) -> Self {
        Layout {
            source,
            tokens,
            style,
            options,
            survey: Survey::of(tokens, source, style, Attempt::last_allowed(style, options)),
            at: 0,
            unread: 0,
            ready: VecDeque::new(),
            emitted_up_to: 0,
            open: Vec::new(),
            statement: 0,
            separator: None,
            between_operands: false,
            misaligned: None,
            warnings: Vec::new(),
            fault: None,
        }
    }

    /// Which attempt at parsing these tokens were read for.
    #[doc(hidden)]
    pub fn attempt(&self) -> Attempt {
        Attempt::last_allowed(self.style, self.options)
    }

    /// What these tokens decide for the whole program.
    #[doc(hidden)]
    pub fn whole(&self) -> Whole {
        // A term of a derivation is only a part of its program, which has decided already.
        let mut whole = self.options.whole.unwrap_or_else(|| Whole {
            ends_its_lines: self.tokens.iter().any(|&token| self.prints_line_break(token)),
            jumps: false,
        });
        whole.jumps |= self.tokens.iter().any(|token| matches!(token.kind, Kind::Try | Kind::Halt));
        whole
    }

    fn prints_line_break(&self, token: Token) -> bool {
        match token.kind {
            Kind::Writeln => true,
            Kind::Text => {
                let string = Text::quoted(token.span.text(self.source));
                string.is_some_and(|(text, _)| text.plain().contains('\n'))
            }
            _ => false,
        }
    }

    /// The token before the current one.
    pub(crate) fn previous(&self) -> Option<Token> {
        self.tokens.get(self.at.checked_sub(1)?).copied()
    }

    pub(crate) fn in_condition(&self) -> bool {
        self.open.last().is_some_and(|construct| construct.in_condition)
    }

    fn in_header(&self) -> bool {
        self.open.last().is_some_and(|construct| construct.section == Section::Header)
    }

    fn after_operand(&self) -> bool {
        self.previous().is_some_and(|previous| previous.kind.can_end())
    }

    /// Whether the current token, which is `token`, is the first of its line.
    fn starts_line(&self, token: Token) -> bool {
        self.previous().is_some_and(|previous| line_break_between(self.source, previous.span, token.span))
    }

    /// Hands a token on to the grammar.
    fn emit(&mut self, kind: Kind, span: Span) {
        self.emitted_up_to = span.end;
        self.ready.push_back(Token::new(kind, span));
    }

    /// Emits a token that the source leaves out.
    fn supply(&mut self, kind: Kind) {
        self.emit(kind, Span::new(self.emitted_up_to, self.emitted_up_to));
    }

    /// Begins a construct. Fails if that passes the limit on nesting.
    fn begin(&mut self, section: Section, opener: Token) -> Result<(), Fault> {
        let depth = match self.open.last() {
            None => 1,
            Some(outer) => {
                let starts_body = matches!(outer.section, Section::Body { first, .. } if first == self.at);
                if starts_body && section == Section::Bracket { outer.depth } else { outer.depth + 1 }
            }
        };
        if depth > self.options.limits.nesting {
            return Err(Fault::TooDeep(opener.span));
        }

        let in_condition = match section {
            Section::Header | Section::FinalCondition => true,
            Section::Bracket => self.in_condition() && self.opens_expression(opener),
            Section::Body { .. } => false,
        };
        self.open.push(Construct { section, opener, in_condition, statement: self.statement, depth });
        Ok(())
    }

    /// Whether the current token, which is `bracket`, has an expression of imp in it and not a statement.
    fn opens_expression(&self, bracket: Token) -> bool {
        self.style == Style::Statements
            && bracket.kind == Kind::OpenParen
            && self.statement != self.at
            && !self.survey.valued_blocks.contains(&self.at)
    }

    /// Ends the innermost constructs for as long as `ends` holds of them.
    fn end_while(&mut self, ends: impl Fn(&Construct) -> bool) {
        while let Some(construct) = self.open.pop_if(|construct| ends(construct)) {
            self.statement = construct.statement;
            if construct.section != Section::FinalCondition {
                self.supply(Kind::BodyEnd);
            }
        }
    }
}
