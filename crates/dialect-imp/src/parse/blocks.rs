//! Sequences and the declarations among them.

use whilst_core::{Diagnostic, Int, Name, Scoping, Span};

use super::builder::Builder;
use crate::tree::{ExprId, Phrase, Stmt, StmtId};

/// What stands between two `;`. The span includes any brackets.
pub(crate) enum Item {
    Statement(StmtId, Span),
    /// With no expression if the source gives none.
    Variable(Name, Option<ExprId>, Span),
    Procedure(Name, StmtId, Span),
    /// `int x, y`, as the assignments that it stands for.
    Integers(Box<[StmtId]>, Span),
}

impl Item {
    fn span(&self) -> Span {
        let (Item::Statement(_, span)
        | Item::Variable(.., span)
        | Item::Procedure(.., span)
        | Item::Integers(_, span)) = self;
        *span
    }

    fn is_declaration(&self) -> bool {
        matches!(self, Item::Variable(..) | Item::Procedure(..))
    }
}

impl Builder<'_> {
    pub(super) fn variable(&mut self, word: Span, initial: Option<ExprId>, span: Span) -> Item {
        Item::Variable(self.target(word), initial, span)
    }

    /// A block's variable gives no value to the global of the same name. Without static scope, a
    /// variable that looks global may be some caller's, so there this is left unsaid.
    pub(super) fn tell_globals_from_locals(&mut self, root: StmtId) {
        let ast = &self.ast;
        if self.options.settings.scope != Scoping::Static
            || !ast.statements().any(|id| matches!(ast[id], Stmt::Var { .. }))
        {
            return;
        }
        ast.free_variables(Phrase::Stmt(root)).into_iter().for_each(|x| self.usage.forget(x));
        ast.free_occurrences(Phrase::Stmt(root), |x, phrase| match phrase {
            Phrase::Expr(read) => self.usage.note(x, ast.expr_span(read), false),
            Phrase::Stmt(assignment) => {
                let start = ast.stmt_span(assignment).start;
                self.usage.note(x, Span::new(start, start + ast.names.text(x).len() as u32), true);
            }
        });
    }

    pub(super) fn procedure(&mut self, word: Span, body: StmtId, span: Span) -> Item {
        Item::Procedure(self.name(word), body, span)
    }

    pub(super) fn integers(&mut self, words: Vec<Span>, span: Span) -> Item {
        let assignments = words.into_iter().map(|word| {
            let zero = self.constant(Int::ZERO, word.after());
            self.assignment(word, zero, word.end)
        });
        Item::Integers(assignments.collect(), span)
    }

    pub(super) fn program(&mut self, mut items: Vec<Item>) -> StmtId {
        let leading = items.iter().take_while(|item| matches!(item, Item::Integers(..))).count();
        let mut assignments: Vec<Item> = Vec::new();
        for item in &items[..leading] {
            if let Item::Integers(zeroings, _) = item {
                assignments.extend(zeroings.iter().map(|&s| Item::Statement(s, self.ast.stmt_span(s))));
            }
        }
        items.splice(..leading, assignments);
        self.sequence(items)
    }

    /// Groups to the right, without recursion.
    pub(super) fn sequence(&mut self, items: Vec<Item>) -> StmtId {
        let end = items.last().map_or(0, |last| last.span().end);
        let mut rest: Option<StmtId> = None;
        for item in items.into_iter().rev() {
            match item {
                Item::Statement(first, span) => {
                    rest =
                        Some(rest.map_or(first, |rest| self.stmt(Stmt::Seq(first, rest), span.start, end)));
                }
                Item::Integers(_, span) => self.errors.push(
                    Diagnostic::error("`int` declarations belong at the start of the program", span)
                        .help("move it there; or just assign, since variables need no declaration"),
                ),
                declaration => self.errors.push(
                    Diagnostic::error("a declaration must be at the start of a block", declaration.span())
                        .help("write `begin`, the declarations, the statements that use them, and `end`"),
                ),
            }
        }
        rest.unwrap_or_else(|| self.stmt(Stmt::Skip, end, end))
    }

    /// What a pair of brackets holds: declarations, then statements.
    pub(super) fn block(&mut self, mut items: Vec<Item>, start: u32, end: u32) -> StmtId {
        let statements = items.split_off(items.iter().take_while(|item| item.is_declaration()).count());
        let mut rest = match statements.is_empty() {
            true => self.stmt(Stmt::Skip, items.last().map_or(start, |last| last.span().end), end),
            false => self.sequence(statements),
        };
        let count = items.len();
        for (index, item) in items.into_iter().enumerate().rev() {
            let continues = index + 1 < count;
            let from = if index == 0 { start } else { item.span().start };
            rest = match item {
                Item::Variable(name, None, own) => {
                    self.zeroed_variable((name, own), rest, continues, Span::new(from, end))
                }
                Item::Variable(name, Some(initial), _) => {
                    self.stmt(Stmt::Var { name, initial, rest, continues }, from, end)
                }
                Item::Procedure(name, body, _) => {
                    self.stmt(Stmt::Proc { name, body, rest, continues }, from, end)
                }
                Item::Statement(..) | Item::Integers(..) => rest,
            };
        }
        rest
    }
}
