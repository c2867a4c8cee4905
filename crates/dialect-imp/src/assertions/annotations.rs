//! Finding the annotations of the text that belong to a statement, for the formatter and the editor.

use whilst_syntax::triple::{Annotation, Role};

use super::formulas::{FormulaId, Placed, Specification};
use crate::tree::{Ast, Phrase, Stmt, StmtId};

/// A kind and a text, as in [`Nodes`](whilst_core::Nodes).
type Node = (&'static str, String);

/// One piece of a walk through the program.
enum Visit {
    Enter(Phrase),
    Leave(StmtId),
}

impl Specification {
    /// The functions, and then the precondition.
    pub(crate) fn opening(&self) -> &[Annotation] {
        let all = &self.written.all;
        let functions = all.iter().take_while(|annotation| annotation.role == Role::Function).count();
        all.get(..=functions).unwrap_or(all)
    }

    /// The postcondition.
    pub(crate) fn closing(&self) -> Option<&Annotation> {
        self.written.all.last()
    }

    /// The assertions that stand before a statement.
    pub(crate) fn before(&self, id: StmtId) -> Vec<&Annotation> {
        let Some(decoration) = self.decorations.get(&id) else { return Vec::new() };
        self.assertions(&decoration.before)
    }

    /// The assertions that stand after a statement.
    pub(crate) fn after(&self, id: StmtId) -> Vec<&Annotation> {
        let Some(decoration) = self.decorations.get(&id) else { return Vec::new() };
        self.assertions(&decoration.after)
    }

    /// The invariants of a loop, and then its variant.
    pub(crate) fn clauses(&self, id: StmtId) -> Vec<&Annotation> {
        let Some(decoration) = self.decorations.get(&id) else { return Vec::new() };
        let formulas = decoration.invariants.iter().chain(&decoration.variant);
        formulas.filter_map(|&formula| self.annotation_of(formula)).collect()
    }

    fn assertions(&self, placed: &[Placed]) -> Vec<&Annotation> {
        placed.iter().filter_map(|&(formula, _)| self.annotation_of(formula)).collect()
    }

    /// The annotation that a formula was parsed from.
    fn annotation_of(&self, formula: FormulaId) -> Option<&Annotation> {
        let start = self.formulas.span(formula).start;
        let all = &self.written.all;
        all.get(all.partition_point(|annotation| annotation.span.end <= start))
    }

    /// Each annotation, among marks for where the statements of the program start and end.
    ///
    /// Two texts say the same about a program if these are equal, which is how the formatter's output is checked.
    /// A sequence has no marks, since an assertion says the same on either side of a `;` or of a sequence's bracket.
    pub(crate) fn nodes(&self, ast: &Ast, root: StmtId, source: &str) -> Vec<Node> {
        let node = |annotation: &Annotation| (kind_of(annotation.role), annotation.content(source));
        let mark = |kind: &'static str| (kind, String::new());
        let has_marks = |id: StmtId| !matches!(ast[id], Stmt::Seq(..));

        let mut nodes: Vec<Node> = vec![mark(if self.is_total { "total" } else { "partial" })];
        nodes.extend(self.opening().iter().map(node));

        let mut pending = vec![Visit::Enter(Phrase::Stmt(root))];
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(phrase) => {
                    if let Phrase::Stmt(id) = phrase {
                        nodes.extend(self.before(id).into_iter().map(node));
                        if has_marks(id) {
                            nodes.push(mark("start"));
                        }
                        nodes.extend(self.clauses(id).into_iter().map(node));
                        pending.push(Visit::Leave(id));
                    }
                    pending.extend(ast.children(phrase).rev().map(Visit::Enter));
                }
                Visit::Leave(id) => {
                    if has_marks(id) {
                        nodes.push(mark("end"));
                    }
                    nodes.extend(self.after(id).into_iter().map(node));
                }
            }
        }

        if let Some(postcondition) = self.closing() {
            nodes.push(node(postcondition));
        }
        nodes
    }
}

fn kind_of(role: Role) -> &'static str {
    match role {
        Role::Function => "function",
        Role::Assertion => "assertion",
        Role::Invariant => "invariant",
        Role::Variant => "variant",
    }
}
