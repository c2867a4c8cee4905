//! What layout does with one token: it emits any `;` that is due before it, settles what the token means, and
//! begins or ends constructs.

use whilst_core::{BinaryOp, Span};

use super::Layout;
use super::construct::{Construct, Section};
use crate::attempt::Attempt;
use crate::fault::Fault;
use crate::keywords;
use crate::style::Style;
use crate::token::{Kind, Token};

impl Layout<'_> {
    pub(super) fn read(&mut self, token: Token) -> Result<(), Fault> {
        self.separate(token)?;

        let kind = self.meaning(token.kind);
        match kind {
            Kind::Semicolon if self.after_operand() => {
                self.separator = Some(token.span);
                return Ok(());
            }
            Kind::Then | Kind::Do | Kind::In => {
                self.read_end_of_header(token);
                return Ok(());
            }
            Kind::Else => return self.read_else(token),
            Kind::Is => return self.read_is(token),
            Kind::Until | Kind::Catch => return self.read_closer(token),
            _ if kind.is_closer() => return self.read_closer(token),

            // The first and the last clause of `for (S₁; b; S₂)` are statements.
            Kind::ForClauses => {
                self.begin(Section::Header, token)?;
                self.start_statement_after_this();
            }
            Kind::StepClause => self.start_statement_after_this(),
            Kind::Choice | Kind::Par if self.style == Style::Statements && !self.in_header() => {
                // A declaration cannot be an alternative, so in a procedure this is part of the body.
                self.end_while(|construct| {
                    construct.ends_with_statement() && construct.opener.kind != Kind::Proc
                });
                self.start_statement_after_this();
            }
            Kind::ResultIs => self.end_while(Construct::ends_unmarked),
            Kind::Name if self.is_placeholder(token) => self.emit(Kind::Call, token.span.before()),
            _ if kind.header_end().is_some() => self.begin(Section::Header, token)?,
            _ if kind.closer().is_some() => self.read_opener(token)?,
            _ if kind.precedes_condition() => self.begin(Section::FinalCondition, token)?,
            _ => {}
        }
        self.emit(kind, token.span);
        Ok(())
    }

    fn start_statement_after_this(&mut self) {
        self.statement = self.at + 1;
    }

    /// Ends all that the end of the text ends.
    pub(super) fn finish(&mut self) -> Result<(), Fault> {
        self.end_while(Construct::ends_unmarked);
        match self.open.last() {
            // Of a header, the grammar will say what it lacks.
            Some(construct) if construct.section != Section::Header => Err(self.unclosed(construct)),
            _ => Ok(()),
        }
    }

    /// Emits the `;` that is due before `token`, written or not, after ending the bodies that end there.
    fn separate(&mut self, token: Token) -> Result<(), Fault> {
        let is_dedented = self.end_dedented_bodies(token)?;
        let follows_block = self.pass_end_of_block();
        let is_on_next_line = self.attempt() == Attempt::Second
            && self.after_operand()
            && !self.in_header()
            && self.starts_line(token);
        let is_implied = (is_dedented || follows_block || is_on_next_line) && token.kind.only_starts();

        let span = match self.separator.take() {
            Some(written) if !token.kind.ends_sequence() => written,
            _ if is_implied => token.span.before(),
            _ => return Ok(()),
        };
        self.warn_if_indented_as_body(token);
        self.end_while(Construct::ends_with_statement);
        self.emit(Kind::Semicolon, span);
        self.statement = self.at;
        Ok(())
    }

    /// Goes past a `}` that is the token before. Says whether that ends a statement, which then needs no `;`.
    fn pass_end_of_block(&mut self) -> bool {
        let follows_brace = self.previous().is_some_and(|previous| previous.kind == Kind::CloseBrace);
        if !follows_brace {
            return false;
        }
        let is_between_operands = std::mem::take(&mut self.between_operands);
        !is_between_operands && !self.in_header()
    }

    /// What a token means here. `=`, `or` and `||` each have two meanings.
    fn meaning(&self, kind: Kind) -> Kind {
        let has_statements = self.style == Style::Statements;
        match kind {
            Kind::EqualSign if has_statements && self.follows_target() => Kind::Assign,
            Kind::EqualSign => Kind::Comparison(BinaryOp::Equal),
            Kind::OrWord | Kind::DoubleBar if self.in_condition() || !has_statements => Kind::Or,
            Kind::OrWord => Kind::Choice,
            Kind::DoubleBar => Kind::Par,
            _ => kind,
        }
    }

    /// Whether the token before is the variable of an assignment or a declaration.
    fn follows_target(&self) -> bool {
        use Kind::*;
        match &self.tokens[..self.at] {
            [.., name] if name.kind != Name => false,
            // `x = 1`, at the start of a statement.
            _ if self.statement + 1 == self.at => true,
            // `var x = 1, y = 2`, or `for i = 1`.
            [.., before, _] => matches!(before.kind, Var | Int | Comma | For | Let),
            _ => false,
        }
    }

    /// Whether this name is a whole statement of a law, as `S` is in `S; skip`. The grammar then gets it as a call.
    fn is_placeholder(&self, name: Token) -> bool {
        if !self.options.placeholders || self.statement != self.at || self.in_condition() {
            return false;
        }
        let ends_statement = self.tokens.get(self.at + 1).is_none_or(|next| next.kind.follows_statement());
        // On the first attempt, `halt` is still a name, and would pass for one.
        let keyword = keywords::find_in_second_attempt(name.span.text(self.source));
        ends_statement && !keyword.is_some_and(Kind::stands_alone)
    }

    fn read_opener(&mut self, token: Token) -> Result<(), Fault> {
        // In `while b { S }`, the brace ends the header.
        if token.kind == Kind::OpenBrace && self.in_header() && self.after_operand() {
            self.supply_end_of_header(self.at);
        }
        self.begin(Section::Bracket, token)?;
        if !self.opens_expression(token) {
            self.start_statement_after_this();
        }
        Ok(())
    }

    fn read_closer(&mut self, token: Token) -> Result<(), Fault> {
        self.end_while(Construct::ends_unmarked);
        if self.in_header() {
            // The grammar will say what the header lacks.
            self.emit(token.kind, token.span);
            return Ok(());
        }
        let Some(closed) = self.open.pop_if(|construct| construct.is_closed_by(token.kind)) else {
            return Err(self.unmatched(token));
        };

        self.statement = closed.statement;
        self.note_alignment(closed.span(), token);
        let kind = if closed.section == Section::Bracket { token.kind } else { Kind::BodyEnd };
        self.emit(kind, token.span);

        match token.kind {
            Kind::Until => self.begin(Section::FinalCondition, closed.opener)?,
            Kind::Catch => self.start_handler(token)?,
            Kind::CloseParen if self.survey.condition_ends.contains(&self.at) => {
                self.supply_end_of_header(self.at + 1);
            }
            Kind::CloseBrace => self.between_operands = self.follows_prefix_connective(closed.span()),
            _ => {}
        }
        Ok(())
    }

    /// Whether the bracket at `opener` follows a connective that stands before its operands, as in WHILE's `and a b`.
    fn follows_prefix_connective(&self, opener: Span) -> bool {
        if self.style != Style::Expressions {
            return false;
        }
        let index = self.tokens.partition_point(|token| token.span.start < opener.start);
        let [earlier @ .., connective] = &self.tokens[..index] else { return false };
        if !matches!(connective.kind, Kind::And | Kind::Or | Kind::OrWord | Kind::DoubleBar) {
            return false;
        }

        // After an operand it is infix, unless that is the condition of `while (e) and a b`.
        match earlier.last() {
            Some(last) if last.kind.can_end() => self.survey.condition_ends.contains(&(earlier.len() - 1)),
            _ => true,
        }
    }
}
