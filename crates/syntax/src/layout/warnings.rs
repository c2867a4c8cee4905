//! Warnings for indentation that says one thing where the syntax says another.
//!
//! ```text
//! while 0 < n do
//!   n := n - 1;
//!   s := s + n      // looks like part of the loop, but comes after it
//! ```

use whilst_core::{Action, Advice, Diagnostic, Span};

use super::Layout;
use super::construct::{Construct, Section};
use crate::indent::{Indent, line_break_between};
use crate::token::Token;

/// Enough to make the point about a file that is indented wrongly throughout.
const MOST_WARNINGS: usize = 10;

/// The two ways to make a program mean what its indentation shows.
pub(super) fn indentation_advice() -> Advice {
    Advice::new("put the whole body in `{ }`, or read bodies by indentation: ")
        .action(Action::setting("blocks", "indented"))
}

impl Layout<'_> {
    /// Warns if `token` starts a statement that is laid out as part of a body that is about to end.
    pub(super) fn warn_if_indented_as_body(&mut self, token: Token) {
        if self.warnings.len() >= MOST_WARNINGS {
            return;
        }
        let mut ending = self.open.iter().rev().take_while(|construct| construct.ends_with_statement());
        if let Some(warning) = ending.find_map(|construct| self.misleading_body(construct, token)) {
            self.warnings.push(warning);
        }
    }

    /// The warning, if `token` looks as if it were in the body of `construct`.
    fn misleading_body(&self, construct: &Construct, token: Token) -> Option<Diagnostic> {
        let Section::Body { after, first, .. } = construct.section else { return None };
        let body = self.tokens.get(first)?.span;
        let body_starts_line = line_break_between(self.source, self.tokens[first - 1].span, body);
        if !body_starts_line && !self.starts_line(token) {
            return None;
        }

        let indent = Indent::line(self.source, token.span);
        if !indent.surely_exceeds(self.margin(construct, after, first)?) {
            return None;
        }
        // A statement that stands left of the body is plainly not in it.
        if body_starts_line && Indent::line(self.source, body).surely_exceeds(indent) {
            return None;
        }

        let keyword = construct.span().text(self.source);
        let message = format!("this is indented like the body of the `{keyword}`, but is not in it");
        let warning = Diagnostic::warning(message, token.span)
            .label(format!("this comes after the whole `{keyword}`"))
            .related(Span::new(body.start, self.emitted_up_to), "the body is this one statement")
            .advise(indentation_advice());
        Some(warning)
    }

    /// Warns if the `else` at `token` lines up with an outer `if`, though it goes to the innermost.
    pub(super) fn warn_if_dangling(&mut self, token: Token) {
        let [.., outer, inner] = self.open[..] else { return };
        let could_take_it =
            |construct: Construct| construct.is_then_branch() && construct.ends_with_statement();
        if !could_take_it(outer) || !could_take_it(inner) || self.warnings.len() >= MOST_WARNINGS {
            return;
        }

        let indent = |span: Span| Indent::line(self.source, span);
        if self.starts_line(token) && indent(inner.span()).surely_exceeds(indent(token.span)) {
            let message = "this `else` is indented like the outer `if`, but belongs to the inner one";
            let warning = Diagnostic::warning(message, token.span)
                .related(inner.span(), "an `else` goes to the nearest `if`")
                .advise(indentation_advice());
            self.warnings.push(warning);
        }
    }
}
