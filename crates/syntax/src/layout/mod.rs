//! One block style out of many.
//!
//! An LALR grammar can neither prefer a shift nor read indentation, so this pass settles both. In
//! its output every body is a sequence that ends with [`Kind::BodyEnd`]; `then`, `do` and `;` are
//! present wherever they may be left out; no `;` is trailing; and `=`, `or` and `||` each have one meaning.

mod bodies;
mod faults;
pub(crate) mod indent;
pub(crate) mod open;
mod survey;

use std::collections::VecDeque;

use whilst_core::{BinaryOp, Diagnostic, ParseOptions, Span, Text, Whole};

use crate::Style;
use crate::attempt::Attempt;
use crate::fault::Fault;
use crate::token::{Kind, SECOND_ATTEMPT, Token};
use open::{Ending, Open, Part};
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
    unread: usize,
    ready: VecDeque<Token>,
    emitted_up_to: u32,
    pub(crate) open: Vec<Open>,
    /// The index at which the current statement starts.
    pub(crate) statement: usize,
    /// A `;` that is held back until the next token shows which bodies it ends, or that it is trailing.
    separator: Option<Span>,
    /// Whether the token before closed the first operand of a prefix `and` or `or`.
    between_atoms: bool,
    /// The first opener whose closer is indented differently: the likely one to have lost its own.
    misaligned: Option<(Span, Span)>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) fault: Option<Fault>,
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
            (self.at, self.unread) = (self.unread, self.unread + 1);
            let result = match self.tokens.get(self.at) {
                Some(&token) => self.separate(token).and_then(|()| self.read(token)),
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
            survey: Survey::of(
                tokens,
                style,
                (Attempt::last_allowed(style, options) == Attempt::Second).then_some(source),
            ),
            at: 0,
            unread: 0,
            ready: VecDeque::new(),
            emitted_up_to: 0,
            open: Vec::new(),
            statement: 0,
            separator: None,
            between_atoms: false,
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
        let ends_line = |token: &Token| match token.kind {
            Kind::Text => Text::quoted(token.span.text(self.source))
                .is_some_and(|(text, _)| text.plain().contains('\n')),
            kind => kind == Kind::Writeln,
        };
        let mut whole = self.options.whole.unwrap_or_default();
        whole.ends_its_lines |= self.options.whole.is_none() && self.tokens.iter().any(ends_line);
        whole.jumps |= self.tokens.iter().any(|token| matches!(token.kind, Kind::Try | Kind::Halt));
        whole
    }

    pub(crate) fn previous(&self) -> Option<Token> {
        self.tokens.get(self.at.checked_sub(1)?).copied()
    }

    pub(crate) fn in_condition(&self) -> bool {
        self.open.last().is_some_and(|open| open.in_condition)
    }

    fn innermost(&self) -> Option<Part> {
        self.open.last().map(|open| open.part)
    }

    fn after_operand(&self) -> bool {
        self.previous().is_some_and(|previous| previous.kind.can_end())
    }

    fn emit(&mut self, kind: Kind, span: Span) {
        self.emitted_up_to = span.end;
        self.ready.push_back(Token::new(kind, span));
    }

    /// Emits a token that the source leaves out.
    fn supply(&mut self, kind: Kind) {
        self.emit(kind, Span::new(self.emitted_up_to, self.emitted_up_to));
    }

    fn begin(&mut self, part: Part, opener: Token, in_condition: bool) -> Result<(), Fault> {
        let outer = self.open.last();
        let is_whole_body =
            matches!(outer, Some(Open { part: Part::Body { first, .. }, .. }) if *first == self.at);
        let depth =
            outer.map_or(0, |outer| outer.depth) + u64::from(!(is_whole_body && part == Part::Bracket));
        if depth > self.options.limits.nesting {
            return Err(Fault::TooDeep(opener.span));
        }
        self.open.push(Open { part, opener, in_condition, statement: self.statement, depth });
        Ok(())
    }

    /// Ends the innermost constructs for as long as `ends` holds of them.
    fn end_while(&mut self, ends: impl Fn(&Open) -> bool) {
        while let Some(open) = self.open.pop_if(|open| ends(open)) {
            self.statement = open.statement;
            if open.part != Part::ExitTest {
                self.supply(Kind::BodyEnd);
            }
        }
    }

    /// Emits the `;` that is due before `token`, written or not, after ending the bodies that end there.
    fn separate(&mut self, token: Token) -> Result<(), Fault> {
        let dedented = self.end_dedented_bodies(token)?;
        let after_brace = self.previous().is_some_and(|previous| previous.kind == Kind::CloseBrace)
            && !std::mem::take(&mut self.between_atoms)
            && self.innermost() != Some(Part::Condition);
        let on_next_line = self.attempt() == Attempt::Second
            && self.after_operand()
            && self.innermost() != Some(Part::Condition)
            && self.starts_line(token);
        let unwritten = (dedented || after_brace || on_next_line) && token.kind.only_starts();
        let written = self.separator.take().filter(|_| !token.kind.ends_sequence());
        if written.is_some() || unwritten {
            self.warn_if_indented_as_body(token);
            self.end_while(Open::ends_with_statement);
            self.emit(Kind::Semicolon, written.unwrap_or(token.span.before()));
            self.statement = self.at;
        }
        Ok(())
    }

    fn read(&mut self, token: Token) -> Result<(), Fault> {
        let statements = self.style == Style::Statements;
        let kind = match token.kind {
            Kind::EqualSign if statements && self.follows_target() => Kind::Assign,
            Kind::EqualSign => Kind::Comparison(BinaryOp::Equal),
            Kind::OrWord | Kind::DoubleBar if self.in_condition() || !statements => Kind::Or,
            Kind::OrWord => Kind::Choice,
            Kind::DoubleBar => Kind::Par,
            kind => kind,
        };
        match kind {
            Kind::Semicolon if self.after_operand() => {
                self.separator = Some(token.span);
                return Ok(());
            }
            Kind::ForClauses => {
                self.begin(Part::Condition, token, true)?;
                self.statement = self.at + 1;
            }
            Kind::StepClause => self.statement = self.at + 1,
            _ if kind.header_end().is_some() => self.begin(Part::Condition, token, true)?,
            Kind::Then | Kind::Do | Kind::In => return self.read_then_or_do(token),
            Kind::Else => return self.read_else(token),
            Kind::Is => return self.read_is(token),
            _ if kind.closer().is_some() => self.read_opener(token)?,
            Kind::Choice | Kind::Par if statements && self.innermost() != Some(Part::Condition) => {
                // A declaration cannot be an alternative, so in a procedure this is part of the body.
                self.end_while(|open| open.ends_with_statement() && open.opener.kind != Kind::Proc);
                self.statement = self.at + 1;
            }
            Kind::ResultIs => self.end_while(Open::ends_unmarked),
            _ if kind.precedes_condition() => self.begin(Part::ExitTest, token, true)?,
            Kind::Name if self.is_placeholder() => self.emit(Kind::Call, token.span.before()),
            Kind::Until | Kind::Catch => return self.read_closer(token),
            _ if kind.is_closer() => return self.read_closer(token),
            _ => {}
        }
        self.emit(kind, token.span);
        Ok(())
    }

    /// Whether this name is a whole statement of a law. The grammar then gets it as a call.
    fn is_placeholder(&self) -> bool {
        use Kind::*;
        let ends = |next: &Token| {
            next.kind.ends_sequence() || matches!(next.kind, Semicolon | OrWord | Choice | Par | DoubleBar)
        };
        // On the first attempt, `halt` would pass for one.
        let is_keyword = |&(word, kind): &(&str, Kind)| {
            kind.stands_alone() && word.eq_ignore_ascii_case(self.tokens[self.at].span.text(self.source))
        };
        self.options.placeholders
            && !SECOND_ATTEMPT.iter().any(is_keyword)
            && self.statement == self.at
            && !self.in_condition()
            && self.tokens.get(self.at + 1).is_none_or(ends)
    }

    /// Whether the token before is the variable of an assignment or a declaration.
    fn follows_target(&self) -> bool {
        let before = |distance: usize| Some(self.tokens[self.at.checked_sub(distance)?].kind);
        before(1) == Some(Kind::Name)
            && (self.statement + 1 == self.at
                || matches!(before(2), Some(Kind::Var | Kind::Int | Kind::Comma | Kind::For | Kind::Let)))
    }

    fn read_opener(&mut self, token: Token) -> Result<(), Fault> {
        if token.kind == Kind::OpenBrace && self.innermost() == Some(Part::Condition) && self.after_operand()
        {
            self.supply_then_or_do(self.at);
        }
        let holds_expression = self.style == Style::Statements
            && token.kind == Kind::OpenParen
            && self.statement != self.at
            && !self.survey.valued_blocks.contains(&self.at);
        self.begin(Part::Bracket, token, holds_expression && self.in_condition())?;
        if !holds_expression {
            self.statement = self.at + 1;
        }
        Ok(())
    }

    fn read_closer(&mut self, token: Token) -> Result<(), Fault> {
        self.end_while(Open::ends_unmarked);
        if self.innermost() == Some(Part::Condition) {
            // The grammar will say what the condition lacks.
            self.emit(token.kind, token.span);
            return Ok(());
        }
        let Some(open) = self.open.pop_if(|open| open.is_closed_by(token.kind)) else {
            return Err(self.unmatched(token));
        };
        self.statement = open.statement;
        self.note_alignment(open.span(), token);
        self.emit(if open.part == Part::Bracket { token.kind } else { Kind::BodyEnd }, token.span);
        match token.kind {
            Kind::Until => self.begin(Part::ExitTest, open.opener, true)?,
            Kind::Catch => self.start_handler(token)?,
            Kind::CloseParen if self.survey.condition_ends.contains(&self.at) => {
                self.supply_then_or_do(self.at + 1)
            }
            Kind::CloseBrace => self.between_atoms = self.follows_prefix_connective(open.span()),
            _ => {}
        }
        Ok(())
    }

    fn follows_prefix_connective(&self, opener: Span) -> bool {
        let before = &self.tokens[..self.tokens.partition_point(|token| token.span.start < opener.start)];
        self.style == Style::Expressions
            && before.split_last().is_some_and(|(connective, earlier)| {
                matches!(connective.kind, Kind::And | Kind::Or | Kind::OrWord | Kind::DoubleBar)
                    && (!earlier.last().is_some_and(|token| token.kind.can_end())
                        || self.survey.condition_ends.contains(&(earlier.len() - 1)))
            })
    }

    fn finish(&mut self) -> Result<(), Fault> {
        self.end_while(Open::ends_unmarked);
        match self.open.last() {
            Some(open) if open.part != Part::Condition => Err(self.unclosed(open)),
            _ => Ok(()),
        }
    }

    /// Whether a body after `then` or `do`, starting at index `first`, waits for a closer.
    fn has_closer(&self, first: usize) -> bool {
        let grouped = self.tokens.get(first).is_some_and(|token| survey::is_group(token.kind, self.style));
        self.survey.closer.is_some() && !(grouped && self.survey.brackets_suffice)
    }

    fn is_open_with(&self, ending: Ending) -> bool {
        self.open.last().is_some_and(|open| open.ending() == Some(ending))
    }
}
