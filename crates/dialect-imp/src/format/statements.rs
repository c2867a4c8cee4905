//! Writing one statement, by following its template.

use whilst_core::{Bodies, deep};
use whilst_syntax::print::{Item, Level, Place, Printer};

use super::brackets::Bracketer;
use super::formatter::Formatter;
use crate::print::Printable;
use crate::scope::Scope;
use crate::tree::{ExprId, Phrase, StmtId};

impl Formatter<'_, '_, '_> {
    /// Writes a statement, starting on the current line.
    pub(super) fn statement(&mut self, id: StmtId) {
        let span = self.ast.stmt_span(id);
        deep(|| self.labelled(span, |this| this.statement_without_label(id)));
    }

    fn statement_without_label(&mut self, id: StmtId) {
        let template = self.written(id).template;
        match template.level {
            Level::Sequence => self.bracketed(|this| {
                this.lines(id);
                this.ast.stmt_span(id).end
            }),
            Level::Block => self.block(id),
            _ => self.follow_template(id, template.items),
        }
    }

    /// Writes some `items` of a statement's template. A loop of a triple gets its invariants and its variant too.
    pub(super) fn follow_template(&mut self, id: StmtId, items: &[Item]) {
        let written = self.written(id);
        let mut parts = written.parts.into_iter().flatten();
        let word = self.printer.word(self.ast[id], written.name, Scope::default());

        for (index, &item) in items.iter().enumerate() {
            match item {
                Item::Part(_) | Item::Condition | Item::Body => match parts.next() {
                    Some(Phrase::Stmt(part)) if self.needs_brackets(id, &items[..=index], part) => {
                        self.bracketed(|this| this.sequence(part));
                    }
                    Some(Phrase::Stmt(part)) => self.statement(part),
                    Some(Phrase::Expr(part)) => self.expression(part),
                    None => {}
                },
                Item::Between("do") => {
                    self.annotator.clauses(id, &mut self.page);
                    self.page.write(" do ");
                }
                // `for (S₁; b; S₂)` needs a `do` only after an invariant or a variant.
                Item::Separator(")") => {
                    self.page.write(")");
                    let has_clauses = self.annotator.clauses(id, &mut self.page);
                    self.page.write(if has_clauses { " do " } else { " " });
                }
                _ => self.printer.print_item(item, &word, &mut self.page.out),
            }
        }

        // A loop that tests last has its clauses there.
        if items.last() == Some(&Item::Condition) {
            self.annotator.clauses(id, &mut self.page);
        }
    }

    /// Whether a `part` of the statement `whole` gets brackets and lines of its own. It is the last of the `items`.
    fn needs_brackets(&self, whole: StmtId, items: &[Item], part: StmtId) -> bool {
        if self.annotator.surrounds(part) {
            return true;
        }
        match items {
            // `else if` stays on one line, unless that `if` would then take all that follows.
            [.., Item::Between("else"), Item::Body] => {
                self.written(part).kind != "if" || self.bodies == Bodies::Greedy
            }
            // A side of `or` or `par` needs none if it is simple, or goes on with a chain such as `S₁ or S₂ or S₃`.
            [.., Item::Part(place)] => {
                let level = self.level(part);
                let continues_chain = level == self.level(whole) && place.admits(level);
                level != Level::Statement && !continues_chain
            }
            _ => true,
        }
    }

    fn expression(&mut self, id: ExprId) {
        self.labelled(self.ast.expr_span(id), |this| {
            let expression = Printable::Source(Phrase::Expr(id), Scope::default());
            let mut sink = Bracketer::new(this.ast, this.names, &mut this.page);
            this.printer.print(expression, Place::ANYWHERE, &mut sink);
        });
    }
}
