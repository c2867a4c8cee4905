//! Where the body of a branch, a loop or a procedure begins and ends.
//!
//! That is decided as the body begins: see [`Ending`] for the four ways.

use whilst_core::{Blocks, Bodies};

use super::Layout;
use super::closers::starts_group;
use super::construct::{Construct, Ending, Section};
use crate::fault::Fault;
use crate::indent::{Indent, line_break_between};
use crate::style::Style;
use crate::token::{Kind, Token};

/// The end of a line is looked for among so many tokens, which keeps one very long line from taking quadratic time.
const LONGEST_LINE: usize = 200;

impl Layout<'_> {
    /// Reads a `then`, a `do` or the `in` of a `let`. If it is the wrong one, the grammar will say so.
    pub(super) fn read_end_of_header(&mut self, token: Token) {
        self.end_while(Construct::ends_with_statement);
        self.emit(token.kind, token.span);
        if !self.in_header() || self.end_of_header() != Some(token.kind) {
            return;
        }

        let first = self.at + 1;
        let has_closer = match token.kind {
            Kind::In => self.survey.closers.after_lets,
            _ => self.has_closer(first),
        };
        self.start_body(token.kind, first, has_closer);
    }

    /// Supplies the `then` or `do` that `while (e) e` and `if b { S }` leave out. Such a body has no closer.
    pub(super) fn supply_end_of_header(&mut self, first: usize) {
        let keyword = self.end_of_header().unwrap_or(Kind::Do);
        self.supply(keyword);
        let has_closer = false;
        self.start_body(keyword, first, has_closer);
    }

    /// The keyword that ends the header of the innermost construct.
    fn end_of_header(&self) -> Option<Kind> {
        self.open.last()?.opener.kind.header_end()
    }

    pub(super) fn read_else(&mut self, token: Token) -> Result<(), Fault> {
        self.end_while(|construct| construct.ends_unmarked() && !construct.is_then_branch());
        match self.open.last() {
            Some(construct) if construct.is_then_branch() => {
                let has_closer = construct.awaits_closer();
                self.warn_if_dangling(token);
                self.emit(Kind::Else, token.span);
                self.start_body(Kind::Else, self.at + 1, has_closer);
            }
            // The grammar will say what the header lacks.
            Some(construct) if construct.section == Section::Header => self.emit(Kind::Else, token.span),
            _ => return Err(self.unmatched(token)),
        }
        Ok(())
    }

    pub(super) fn read_is(&mut self, token: Token) -> Result<(), Fault> {
        self.emit(Kind::Is, token.span);
        if let Some(&opener) = self.tokens.get(self.statement)
            && opener.kind == Kind::Proc
        {
            // Where the source leaves `is` out, the body is in brackets.
            let has_closer = self.survey.closers.after_procedures && !token.span.is_empty();
            self.begin(Section::Header, opener)?;
            self.start_body(Kind::Is, self.at + 1, has_closer);
        }
        Ok(())
    }

    pub(super) fn start_handler(&mut self, catch: Token) -> Result<(), Fault> {
        let first = self.at + 1;
        self.begin(Section::Header, catch)?;
        self.start_body(Kind::Catch, first, self.has_closer(first));
        Ok(())
    }

    /// Makes the innermost construct go on with a body, which follows the keyword `after` and starts at index `first`.
    fn start_body(&mut self, after: Kind, first: usize, has_closer: bool) {
        let Some(mut construct) = self.open.pop() else { return };
        let ending = if has_closer { Ending::Closer } else { self.unmarked_ending(&construct, after, first) };
        construct.section = Section::Body { after, ending, first };
        construct.in_condition = false;
        self.open.push(construct);
        self.statement = first;
    }

    /// How a body ends that has no closer.
    fn unmarked_ending(&self, construct: &Construct, after: Kind, first: usize) -> Ending {
        let settings = &self.options.settings;
        if settings.blocks == Blocks::Indented
            && let Some(margin) = self.margin(construct, after, first)
        {
            return Ending::Dedent(margin);
        }

        let takes_a_sequence = match self.style {
            // Every `if` of WHILE has an `else`, which shows where the first branch ends.
            Style::Expressions => after == Kind::Then,
            Style::Statements => {
                settings.bodies == Bodies::Greedy && after != Kind::Is && !self.is_grouped(first)
            }
        };
        if takes_a_sequence { Ending::Enclosing } else { Ending::OneStatement }
    }

    /// Whether a body after `then` or `do`, starting at index `first`, waits for a closer.
    fn has_closer(&self, first: usize) -> bool {
        let closers = &self.survey.closers;
        closers.model.is_some() && !(closers.brackets_suffice && self.is_grouped(first))
    }

    fn is_grouped(&self, first: usize) -> bool {
        self.tokens.get(first).is_some_and(|token| starts_group(token.kind, self.style))
    }

    /// If a body is laid out as an indented block, the indentation at which it ends.
    pub(super) fn margin(&self, construct: &Construct, after: Kind, first: usize) -> Option<Indent> {
        let keyword = self.tokens[first - 1];
        let start = *self.tokens.get(first)?;

        let margin;
        let next_line;
        if line_break_between(self.source, keyword.span, start.span) {
            // The body starts on a new line, and must be further right than the line of its header.
            let header = if after == Kind::Else { keyword.span } else { construct.span() };
            margin = Indent::line(self.source, header);
            next_line = start;
        } else {
            // It starts on the line of its header. Its next line must be further right than the `if` or `while`.
            let is_else_if = after == Kind::Else && start.kind == Kind::If;
            if start.kind.opens_group() || is_else_if {
                return None;
            }
            margin = Indent::column(self.source, construct.span());
            next_line = self.start_of_next_line(first)?;
        }

        if Indent::line(self.source, next_line.span).is_surely_within(margin) { None } else { Some(margin) }
    }

    /// The first token of the line after that of the token at `index`.
    fn start_of_next_line(&self, index: usize) -> Option<Token> {
        let mut pairs = self.tokens[index..].windows(2).take(LONGEST_LINE);
        let pair = pairs.find(|pair| line_break_between(self.source, pair[0].span, pair[1].span))?;
        Some(pair[1])
    }

    /// Ends the indented bodies that `token` stands to the left of, and tells whether there were any.
    pub(super) fn end_dedented_bodies(&mut self, token: Token) -> Result<bool, Fault> {
        if self.options.settings.blocks != Blocks::Indented {
            return Ok(false);
        }
        let follows_statement = self.after_operand() || self.separator.is_some();
        if !follows_statement || !self.starts_line(token) {
            return Ok(false);
        }

        let Some(outermost_ended) = self.open.get(self.constructs_around(token)?) else { return Ok(false) };
        let depth = outermost_ended.depth;
        self.end_while(|construct| construct.depth >= depth);
        Ok(true)
    }

    /// How many of the open constructs hold `token`, which starts a line, going by its indentation.
    fn constructs_around(&self, token: Token) -> Result<usize, Fault> {
        let indent = Indent::line(self.source, token.span);
        let mut around = self.open.len();
        for (index, construct) in self.open.iter().enumerate().rev() {
            if !construct.ends_unmarked() {
                break;
            }
            let Some(Ending::Dedent(margin)) = construct.ending() else { continue };
            let Some(is_inside) = indent.exceeds(margin) else {
                return Err(Fault::ambiguous_tabs(token.span));
            };
            if is_inside {
                break;
            }
            // An `else` belongs to the `if` that it lines up with.
            if token.kind == Kind::Else && construct.is_then_branch() && !margin.surely_exceeds(indent) {
                return Ok(index + 1);
            }
            around = index;
        }
        Ok(around)
    }
}
