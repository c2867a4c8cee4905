//! The state of the formatter, and the brackets and labels that it puts around what it writes.

use whilst_core::{Bodies, Span};
use whilst_syntax::Page;
use whilst_syntax::print::Level;

use super::annotations::Annotator;
use super::brackets::DoubtfulNames;
use crate::assertions::Specification;
use crate::context::Context;
use crate::print::PhrasePrinter;
use crate::tree::statements::Written;
use crate::tree::{Ast, StmtId};

pub(super) struct Formatter<'a, 'p, 's> {
    pub(super) ast: &'p Ast,
    pub(super) printer: PhrasePrinter<'a, 'p>,
    pub(super) annotator: Annotator<'a>,
    pub(super) bodies: Bodies,
    pub(super) names: DoubtfulNames,
    pub(super) page: Page<'s>,
    /// Whether braces hold assertions or comments here, so that parentheses must hold the bodies.
    braces_are_taken: bool,
}

impl<'a, 'p, 's> Formatter<'a, 'p, 's> {
    pub(super) fn new(
        context: &'a Context<'p>,
        specification: Option<&'a Specification>,
        names: DoubtfulNames,
        page: Page<'s>,
    ) -> Self {
        Formatter {
            ast: context.ast,
            printer: PhrasePrinter::new(context),
            annotator: Annotator { ast: context.ast, specification },
            bodies: context.settings.bodies,
            names,
            page,
            braces_are_taken: specification.is_some() || context.settings.comments.has("{"),
        }
    }

    /// How a statement was written. A derived form stays as it was, though everything else sees its translation.
    pub(super) fn written(&self, id: StmtId) -> Written {
        match self.ast.derived.get(&id) {
            Some(&derived_form) => derived_form,
            None => self.ast[id].written(),
        }
    }

    pub(super) fn level(&self, id: StmtId) -> Level {
        self.written(id).template.level
    }

    /// Has `write` write the phrase at `span`, within the label that it has in the source, as in `[x := 1]^3`.
    pub(super) fn labelled(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        let Some(closer) = self.page.take_label(span) else { return write(self) };
        self.page.write("[");
        write(self);
        self.page.write(closer);
    }

    /// Has `write` write indented lines between brackets. It returns where those lines end in the source, so that
    /// the comments up to there stay inside.
    pub(super) fn bracketed(&mut self, write: impl FnOnce(&mut Self) -> u32) {
        self.page.write(if self.braces_are_taken { "(" } else { "{" });
        self.page.indent();
        let end = write(self);
        self.page.dedent(end);
        self.page.write(if self.braces_are_taken { ")" } else { "}" });
    }
}
