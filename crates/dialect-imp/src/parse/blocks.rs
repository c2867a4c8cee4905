//! Sequences and the declarations among them.

use whilst_core::{Declarations, Diagnostic, Name, Scoping, Span, Unset};
use whilst_syntax::Attempt;

use super::builder::Builder;
use crate::tree::{ExprId, Phrase, Signature, Stmt, StmtId};

/// What stands between two `;`. The span includes any brackets.
pub(crate) enum Item {
    Statement(StmtId, Span),
    /// With no expression if the source gives none.
    Variable(Name, Option<ExprId>, Span),
    Procedure(Name, Signature, StmtId, Span),
    /// `int x, y`, by the places of its names.
    Integers(Vec<Span>, Span),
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
        let declares_variables = |id: StmtId| match ast[id] {
            Stmt::Proc { parameters, .. } => parameters != Signature::default(),
            stmt => matches!(stmt, Stmt::Var { .. }),
        };
        if self.options.settings.scope != Scoping::Static || !ast.statements().any(declares_variables) {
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

    /// Outside all brackets, a declaration of a variable is an assignment to the global.
    pub(super) fn program(&mut self, items: Vec<Item>) -> StmtId {
        let leading = items.iter().take_while(|item| matches!(item, Item::Integers(..))).count();
        let mut all: Vec<Item> = Vec::new();
        for (index, item) in items.into_iter().enumerate() {
            let statements = match item {
                Item::Integers(words, _) if index < leading || self.attempt == Attempt::Second => {
                    let declare = |word: Span| {
                        let x = self.target(word);
                        self.global(x, word)
                    };
                    words.into_iter().map(declare).collect()
                }
                Item::Variable(x, None, span) if self.attempt == Attempt::Second => {
                    vec![self.global(x, span)]
                }
                Item::Variable(x, Some(a), span) if self.attempt == Attempt::Second => {
                    vec![self.stmt(Stmt::Assign(x, a), span.start, span.end)]
                }
                other => {
                    all.push(other);
                    continue;
                }
            };
            all.extend(statements.into_iter().map(|s| Item::Statement(s, self.ast.stmt_span(s))));
        }
        self.grouped(all, true)
    }

    pub(super) fn sequence(&mut self, items: Vec<Item>) -> StmtId {
        self.grouped(items, false)
    }

    /// Groups to the right, without recursion. A declaration among statements is a block to the sequence's end.
    fn grouped(&mut self, items: Vec<Item>, is_whole_program: bool) -> StmtId {
        let end = items.last().map_or(0, |last| last.span().end);
        let mut rest: Option<StmtId> = None;
        for item in items.into_iter().rev() {
            match item {
                Item::Statement(first, span) => {
                    rest =
                        Some(rest.map_or(first, |rest| self.stmt(Stmt::Seq(first, rest), span.start, end)));
                }
                declaration if self.attempt == Attempt::Second => {
                    let scope = rest.unwrap_or_else(|| self.stmt(Stmt::Skip, end, end));
                    let whole = Span::new(declaration.span().start, end);
                    let block = self.declare(declaration, scope, false, whole);
                    if is_whole_program {
                        self.keep_without_brackets(block);
                    }
                    rest = Some(block);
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

    /// The block that a declaration makes with the `rest`, and that is at `whole`.
    fn declare(&mut self, declaration: Item, rest: StmtId, continues: bool, whole: Span) -> StmtId {
        match declaration {
            Item::Variable(name, None, own) => self.zeroed_variable((name, own), rest, continues, whole),
            Item::Variable(name, Some(initial), _) => {
                self.stmt(Stmt::Var { name, initial, rest, continues }, whole.start, whole.end)
            }
            Item::Procedure(name, parameters, body, _) => {
                self.stmt(Stmt::Proc { name, parameters, body, rest, continues }, whole.start, whole.end)
            }
            Item::Integers(words, _) => {
                words.into_iter().rev().enumerate().fold(rest, |rest, (from_last, word)| {
                    let name = self.target(word);
                    self.refuse_unset_local(word);
                    self.zeroed_variable((name, word), rest, from_last > 0, whole)
                })
            }
            Item::Statement(..) => rest,
        }
    }

    /// A block's variable always has a value, so this program would go on where its course's gets stuck.
    fn refuse_unset_local(&mut self, word: Span) {
        if (self.options.settings.declared, self.options.settings.unset)
            == (Declarations::Unset, Unset::Stuck)
        {
            let error = Diagnostic::error("a variable of a block cannot be left without a value", word);
            self.errors.push(
                error.label("`declared=unset` holds only outside brackets").help("give it one: `int x = 0`"),
            );
        }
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
            rest = self.declare(item, rest, continues, Span::new(from, end));
        }
        rest
    }
}
