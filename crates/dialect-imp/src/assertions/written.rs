//! From what a triple says back to the annotations of its text, for the tools that rewrite that text.

use whilst_syntax::triple::{Annotation, Role};

use super::{FormulaId, Placed, Specification};
use crate::tree::{Ast, Phrase, Stmt, StmtId};

type Node = (&'static str, String);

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
        self.decorations.get(&id).map_or(Vec::new(), |own| self.assertions(&own.before))
    }

    /// Those that stand after it.
    pub(crate) fn after(&self, id: StmtId) -> Vec<&Annotation> {
        self.decorations.get(&id).map_or(Vec::new(), |own| self.assertions(&own.after))
    }

    /// The invariants of a loop, and then its variant.
    pub(crate) fn clauses(&self, id: StmtId) -> Vec<&Annotation> {
        let Some(own) = self.decorations.get(&id) else { return Vec::new() };
        own.invariants.iter().chain(&own.variant).filter_map(|&formula| self.annotation_of(formula)).collect()
    }

    fn assertions(&self, placed: &[Placed]) -> Vec<&Annotation> {
        placed.iter().filter_map(|&(formula, _)| self.annotation_of(formula)).collect()
    }

    fn annotation_of(&self, formula: FormulaId) -> Option<&Annotation> {
        let start = self.formulas.span(formula).start;
        let all = &self.written.all;
        all.get(all.partition_point(|annotation| annotation.span.end <= start))
    }

    /// Each annotation, among marks for where the statements of the program start and end.
    /// A sequence has no marks, since an assertion says the same on either side of a `;` or of a sequence's bracket.
    pub(crate) fn nodes(&self, ast: &Ast, root: StmtId, source: &str) -> Vec<Node> {
        let node = |annotation: &Annotation| {
            let kind = match annotation.role {
                Role::Function => "function",
                Role::Assertion => "assertion",
                Role::Invariant => "invariant",
                Role::Variant => "variant",
            };
            (kind, annotation.content(source))
        };
        let mut nodes: Vec<Node> = vec![(if self.is_total { "total" } else { "partial" }, String::new())];
        nodes.extend(self.opening().iter().map(node));
        let mut pending = vec![Visit::Enter(Phrase::Stmt(root))];
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Enter(phrase) => {
                    if let Phrase::Stmt(id) = phrase {
                        nodes.extend(self.before(id).into_iter().map(node));
                        if !matches!(ast[id], Stmt::Seq(..)) {
                            nodes.push(("start", String::new()));
                        }
                        nodes.extend(self.clauses(id).into_iter().map(node));
                        pending.push(Visit::Leave(id));
                    }
                    pending.extend(ast.children(phrase).rev().map(Visit::Enter));
                }
                Visit::Leave(id) => {
                    if !matches!(ast[id], Stmt::Seq(..)) {
                        nodes.push(("end", String::new()));
                    }
                    nodes.extend(self.after(id).into_iter().map(node));
                }
            }
        }
        nodes.extend(self.closing().map(node));
        nodes
    }
}
