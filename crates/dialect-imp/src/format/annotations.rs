//! Where the annotations of a triple go: each assertion on a line of its own, and each clause in its loop's header.

use whilst_syntax::Page;
use whilst_syntax::triple::Annotation;

use crate::assertions::Specification;
use crate::tree::{Ast, Stmt, StmtId};

/// What is said about the statements of a program. That is nothing, unless it is part of a triple.
#[derive(Clone, Copy)]
pub(super) struct Annotator<'p> {
    pub(super) ast: &'p Ast,
    pub(super) specification: Option<&'p Specification>,
}

impl Annotator<'_> {
    /// Whether an assertion stands before a statement or after it.
    pub(super) fn surrounds(self, id: StmtId) -> bool {
        self.specification.is_some_and(|all| {
            let ends_iteration = self.iteration(id).is_some_and(|iteration| !all.after(iteration).is_empty());
            ends_iteration || !all.before(id).is_empty() || !all.after(id).is_empty()
        })
    }

    pub(super) fn before(self, id: StmtId, page: &mut Page<'_>) {
        let Some(specification) = self.specification else { return };
        for assertion in specification.before(id) {
            on_own_line(assertion, page);
        }
    }

    /// Gives the end of the last assertion that it writes.
    pub(super) fn after(self, id: StmtId, page: &mut Page<'_>) -> Option<u32> {
        let specification = self.specification?;
        let mut end = None;
        // Within the brackets of the body, these would come before the step of the `for`.
        for assertion in self.iteration(id).map_or(Vec::new(), |iteration| specification.after(iteration)) {
            arrow(assertion, page);
            page.hanging_line(assertion.span.start);
            page.annotation(assertion);
            end = Some(assertion.span.end);
        }
        for assertion in specification.after(id) {
            on_own_line(assertion, page);
            end = Some(assertion.span.end);
        }
        end
    }

    /// Writes the invariants and the variant of a loop, and tells whether it has any.
    pub(super) fn clauses(self, id: StmtId, page: &mut Page<'_>) -> bool {
        let Some(specification) = self.specification else { return false };
        let clauses = specification.clauses(self.translated_loop(id).unwrap_or(id));
        for clause in &clauses {
            if page.starts_line(clause.span.start) {
                page.hanging_line(clause.span.start);
            } else {
                page.write(" ");
            }
            page.annotation(clause);
        }
        !clauses.is_empty()
    }

    /// The `while` that a `for` or a `do` is translated to.
    fn translated_loop(self, id: StmtId) -> Option<StmtId> {
        match self.ast[id] {
            Stmt::Seq(_, last) if self.ast.derived.contains_key(&id) && self.ast[last].is_loop() => {
                Some(last)
            }
            _ => None,
        }
    }

    /// The body of a `for`, together with its step.
    fn iteration(self, id: StmtId) -> Option<StmtId> {
        match self.ast[self.translated_loop(id)?] {
            Stmt::While(_, iteration) if self.ast.stmt_span(iteration) == self.ast.stmt_span(id) => {
                Some(iteration)
            }
            _ => None,
        }
    }
}

pub(super) fn on_own_line(annotation: &Annotation, page: &mut Page<'_>) {
    arrow(annotation, page);
    page.line(annotation.span.start);
    page.annotation(annotation);
}

/// Ends the line of the assertion before, if an arrow leads from that to this one.
fn arrow(annotation: &Annotation, page: &mut Page<'_>) {
    if annotation.is_consequence {
        page.write(" ->>");
    }
}
