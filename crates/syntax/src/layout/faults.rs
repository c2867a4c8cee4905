//! Errors for brackets and closers that do not pair up. Layout finds these before the grammar does.

use whilst_core::{Diagnostic, Span};

use super::construct::{Construct, Section};
use super::warnings::indentation_advice;
use super::{Layout, Misaligned};
use crate::fault::{Fault, Repair};
use crate::indent::{Indent, line_break_between};
use crate::token::{Kind, Token};

const FORM_OF_TRY: &str = "write `try S₁ catch S₂`";

impl Layout<'_> {
    /// The repair that skips the statement in which reading stopped.
    pub(crate) fn skip_statement(&self) -> Repair {
        let start = self.statement.min(self.at);
        let mut depth: usize = 0;
        for (index, token) in self.tokens.iter().enumerate().skip(start) {
            let ends_statement = token.kind == Kind::Semicolon || token.kind.ends_sequence();
            if ends_statement && depth == 0 && index >= self.at && index > start {
                return Repair::Skip { start, end: index };
            }
            match token.kind {
                Kind::CloseParen | Kind::CloseBrace | Kind::End => depth = depth.saturating_sub(1),
                kind if kind.opens_group() => depth += 1,
                _ => {}
            }
        }
        Repair::Skip { start, end: self.tokens.len() }
    }

    /// Remembers the first closer that stands left of its opener, in case some closer turns out to be missing.
    pub(super) fn note_alignment(&mut self, opener: Span, closer: Token) {
        if self.misaligned.is_none()
            && self.starts_line(closer)
            && Indent::line(self.source, opener).surely_exceeds(Indent::line(self.source, closer.span))
        {
            self.misaligned = Some(Misaligned { opener, closer: closer.span });
        }
    }

    /// The innermost construct, if that is a `(` and the file lacks a `)`.
    pub(crate) fn unclosed_parenthesis(&self) -> Option<&Construct> {
        if !self.survey.lacks_parenthesis {
            return None;
        }
        self.open.last().filter(|construct| construct.opener.kind == Kind::OpenParen)
    }

    /// The fault for a closer or an `else` that the innermost construct does not wait for.
    pub(super) fn unmatched(&self, token: Token) -> Fault {
        if token.kind == Kind::Else {
            return self.unmatched_else(token);
        }
        let Some(innermost) = self.open.last() else { return self.stray_closer(token) };

        if self.open.iter().any(|outer| outer.is_closed_by(token.kind)) {
            return self.unclosed(innermost);
        }
        // `until` and `catch` go on with more, so they are never written for another closer, nor another for them.
        let may_be_confused = !matches!(token.kind, Kind::Until | Kind::Catch)
            && !matches!(innermost.opener.kind, Kind::Repeat | Kind::Try);
        if may_be_confused && !self.is_closed_later(innermost) {
            return self.wrong_closer(innermost, token);
        }
        self.stray_closer(token)
    }

    fn unmatched_else(&self, token: Token) -> Fault {
        let Some(innermost) = self.open.last() else { return self.stray_else(token) };
        let has_if = self.open.iter().any(|outer| outer.is_then_branch() && outer.awaits_closer());
        if has_if || (innermost.section == Section::Bracket && !self.is_closed_later(innermost)) {
            return self.unclosed(innermost);
        }
        self.stray_else(token)
    }

    /// Whether the rest of the file has a closer to spare for `construct`.
    fn is_closed_later(&self, construct: &Construct) -> bool {
        let mut opened_later: usize = 0;
        for token in &self.tokens[self.at + 1..] {
            if token.kind == construct.opener.kind {
                opened_later += 1;
            }
            if construct.is_closed_by(token.kind) {
                if opened_later == 0 {
                    return true;
                }
                opened_later -= 1;
            }
        }
        false
    }

    fn closer_of(&self, construct: &Construct) -> (Kind, &'static str) {
        let model = self.survey.closers.model.map_or("", |model| model.span.text(self.source));
        construct.closer(model)
    }

    /// As in `{ x := 1 )`.
    fn wrong_closer(&self, construct: &Construct, token: Token) -> Fault {
        let found = token.span.text(self.source);
        let opener = construct.span().text(self.source);
        let (kind, closer) = self.closer_of(construct);
        let diagnostic = Diagnostic::error(format!("`{found}` does not close `{opener}`"), token.span)
            .label(format!("expected `{closer}`"))
            .related(construct.span(), "opened here")
            .help(format!("write `{closer}`"))
            .fix(token.span, closer);
        Fault::structural(diagnostic, Repair::Replace(self.at, kind))
    }

    /// As in `x := 1 + 2)`.
    fn stray_closer(&self, token: Token) -> Fault {
        let found = token.span.text(self.source);
        let diagnostic = Diagnostic::error(format!("this `{found}` has nothing to close"), token.span)
            .label("nothing that it could close is open here");
        match token.kind {
            Kind::EndWhile if !self.survey.condition_ends.is_empty() => {
                let help = "a loop has a closer only if it has `do` after its condition";
                Fault::structural(diagnostic.help(help), Repair::Delete(self.at))
            }
            Kind::Until => Fault::structural(diagnostic.help("start the loop with `repeat`"), Repair::GiveUp),
            Kind::Catch => Fault::structural(diagnostic.help(FORM_OF_TRY), Repair::GiveUp),
            _ => Fault::structural(diagnostic.help("remove it").fix(token.span, ""), Repair::Delete(self.at)),
        }
    }

    /// As in `if b then x := 1; y := 2 else skip`.
    fn stray_else(&self, token: Token) -> Fault {
        let mut diagnostic =
            Diagnostic::error("this `else` has no `if`", token.span).label("no `if` is open here");
        if let Some(then) = self.tokens[..self.at].iter().rfind(|token| token.kind == Kind::Then) {
            diagnostic = diagnostic.related(then.span, "this branch has already ended");
            if self.survey.closers.model.is_none() {
                diagnostic = if self.starts_line(token) {
                    diagnostic.advise(indentation_advice())
                } else {
                    diagnostic.help("a branch is one statement: put a longer one in `{ }`")
                };
            }
        }
        Fault::structural(diagnostic, Repair::Replace(self.at, Kind::Semicolon))
    }

    /// The fault for a construct that is still open where it must have ended.
    pub(crate) fn unclosed(&self, construct: &Construct) -> Fault {
        let (kind, closer) = self.closer_of(construct);
        let opener = construct.span().text(self.source);
        let mut diagnostic = Diagnostic::error(format!("this `{opener}` is never closed"), construct.span())
            .label(format!("it needs `{closer}`"));
        if let Some(model) = self.survey.closers.model
            && matches!(construct.section, Section::Body { .. })
        {
            diagnostic =
                diagnostic.related(model.span, "this file closes its bodies, so each one needs its closer");
        }

        if kind == Kind::Until {
            let help = format!("end the loop with `{closer}` and a condition");
            return Fault::structural(diagnostic.help(help), Repair::GiveUp);
        }
        if kind == Kind::Catch {
            return Fault::structural(diagnostic.help(FORM_OF_TRY), Repair::GiveUp);
        }
        if let Some(inner) = self.misaligned
            && inner.opener.start > construct.span().start
        {
            let diagnostic = diagnostic
                .related(inner.opener, "going by the indentation, this is the one that is not closed")
                .related(inner.closer, "and it takes this closer")
                .help("add the missing closer");
            return Fault::structural(diagnostic, Repair::Insert(self.at, kind));
        }

        let last = self.likely_last_token(construct);
        let text = if kind == Kind::CloseParen { closer.to_owned() } else { format!(" {closer}") };
        let diagnostic =
            diagnostic.help(format!("add `{closer}` where it should end")).fix(last.after(), text);
        Fault::structural(diagnostic, Repair::Insert(self.index_after(last), kind))
    }

    /// Where `construct` was probably meant to end: before the first statement that is not indented under it.
    fn likely_last_token(&self, construct: &Construct) -> Span {
        let margin = Indent::line(self.source, construct.span());
        let starts_outer_statement = |&index: &usize| {
            let before = self.tokens[index - 1];
            let token = self.tokens[index];
            before.kind == Kind::Semicolon
                && !token.kind.ends_sequence()
                && line_break_between(self.source, before.span, token.span)
                && Indent::line(self.source, token.span).is_surely_within(margin)
        };

        let start = self.index_after(construct.span()).max(1);
        let end = (start..self.at).find(starts_outer_statement).unwrap_or(self.at);
        let last = self.tokens[..end].iter().rfind(|token| token.kind != Kind::Semicolon);
        last.unwrap_or(&construct.opener).span
    }

    /// The index of the token after the one at `span`.
    fn index_after(&self, span: Span) -> usize {
        self.tokens.partition_point(|token| token.span.start <= span.start)
    }
}
