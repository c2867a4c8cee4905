//! Where the annotations of a triple go: each assertion on a line of its own, and each clause in its loop's header.

use whilst_syntax::Page;
use whilst_syntax::triple::Annotation;

use crate::assertions::Specification;
use crate::tree::{Ast, Stmt, StmtId};

/// Writes the annotations of a program's statements. Without a specification, it writes nothing.
#[derive(Clone, Copy)]
pub(super) struct Annotator<'p> {
    pub(super) ast: &'p Ast,
    pub(super) specification: Option<&'p Specification>,
}

impl<'p> Annotator<'p> {
    /// Whether an assertion stands before a statement or after it.
    pub(super) fn surrounds(self, id: StmtId) -> bool {
        let Some(specification) = self.specification else { return false };
        let has_before = !specification.before(id).is_empty();
        let has_after = !specification.after(id).is_empty();
        has_before || has_after || !self.after_each_iteration(id).is_empty()
    }

    /// Writes the assertions that stand before a statement.
    pub(super) fn before(self, id: StmtId, page: &mut Page<'_>) {
        let Some(specification) = self.specification else { return };
        for assertion in specification.before(id) {
            on_own_line(assertion, page);
        }
    }

    /// Writes the assertions that stand after a statement. Returns where the last of them ends in the source.
    pub(super) fn after(self, id: StmtId, page: &mut Page<'_>) -> Option<u32> {
        let specification = self.specification?;
        let mut end = None;
        // These hang below the loop. Within the brackets of its body, they would come before the step of the `for`.
        for assertion in self.after_each_iteration(id) {
            write_arrow(assertion, page);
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
        let Stmt::Seq(_, last) = self.ast[id] else { return None };
        let is_derived_form = self.ast.derived.contains_key(&id);
        if is_derived_form && self.ast[last].is_loop() { Some(last) } else { None }
    }

    /// The body of a `for` together with its step, which the parser gives the span of the whole `for`.
    fn iteration(self, id: StmtId) -> Option<StmtId> {
        let Stmt::While(_, body) = self.ast[self.translated_loop(id)?] else { return None };
        if self.ast.stmt_span(body) == self.ast.stmt_span(id) { Some(body) } else { None }
    }

    /// For a `for`, the assertions that hold after each step.
    fn after_each_iteration(self, id: StmtId) -> Vec<&'p Annotation> {
        match (self.specification, self.iteration(id)) {
            (Some(specification), Some(iteration)) => specification.after(iteration),
            _ => Vec::new(),
        }
    }
}

/// Writes an annotation on a new line.
pub(super) fn on_own_line(annotation: &Annotation, page: &mut Page<'_>) {
    write_arrow(annotation, page);
    page.line(annotation.span.start);
    page.annotation(annotation);
}

/// Ends the line of the assertion before, if an arrow leads from that to this one.
fn write_arrow(annotation: &Annotation, page: &mut Page<'_>) {
    if annotation.is_consequence {
        page.write(" ->>");
    }
}
