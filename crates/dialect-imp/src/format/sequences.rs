//! Sequences and blocks, whose statements and declarations each get a line.
//!
//! Both are chains that lean to the right and may be very long, so they are followed in a loop. An assertion after
//! a link of the chain comes after all the later links too, so those assertions are written last, from the inside out.

use whilst_syntax::print::{Item, Level};

use super::formatter::Formatter;
use crate::tree::{Stmt, StmtId};

impl Formatter<'_, '_, '_> {
    /// Writes statements on lines of their own, with the assertions around them. Returns where they end in the source.
    pub(super) fn sequence(&mut self, whole: StmtId) -> u32 {
        self.annotator.before(whole, &mut self.page);
        self.lines_and_assertions_after(whole)
    }

    fn lines_and_assertions_after(&mut self, whole: StmtId) -> u32 {
        self.lines(whole);
        let end_of_assertions = self.annotator.after(whole, &mut self.page);
        end_of_assertions.unwrap_or(self.ast.stmt_span(whole).end)
    }

    /// Writes statements on lines of their own, with only the assertions between them.
    pub(super) fn lines(&mut self, whole: StmtId) {
        let mut tails: Vec<StmtId> = Vec::new();
        let mut id = whole;
        while let Some(rest) = self.first_line(id) {
            self.annotator.before(rest, &mut self.page);
            tails.push(rest);
            id = rest;
        }

        for tail in tails.into_iter().rev() {
            self.annotator.after(tail, &mut self.page);
        }
    }

    /// Writes the first statement or declaration of a sequence, and returns the rest if there is any.
    fn first_line(&mut self, id: StmtId) -> Option<StmtId> {
        let start = self.ast.stmt_span(id).start;
        let is_chain = self.is_chain(id);
        match self.ast[id] {
            Stmt::Seq(first, rest) if is_chain => {
                self.annotator.before(first, &mut self.page);
                self.page.line(start);
                self.statement_and_semicolon(first);
                Some(rest)
            }
            // A procedure outside all brackets.
            Stmt::Proc { rest, .. } if is_chain => {
                self.page.line(start);
                self.declaration(id);
                // A file may have nothing but declarations.
                if self.ast.stmt_span(rest).is_empty() {
                    return None;
                }
                self.page.write(";");
                Some(rest)
            }
            _ => {
                self.page.line(start);
                self.statement(id);
                None
            }
        }
    }

    fn statement_and_semicolon(&mut self, id: StmtId) {
        if self.is_chain(id) {
            // An assertion after a sequence goes inside its brackets, as one after its last statement does.
            self.bracketed(|this| this.lines_and_assertions_after(id));
            self.page.write(";");
        } else {
            self.statement(id);
            self.page.write(";");
            self.annotator.after(id, &mut self.page);
        }
    }

    /// Whether a statement was written as a sequence, and no label holds it together.
    fn is_chain(&mut self, id: StmtId) -> bool {
        self.level(id) == Level::Sequence && !self.page.has_label(self.ast.stmt_span(id))
    }

    /// Writes `begin`, the declarations, the statements and `end`.
    pub(super) fn block(&mut self, mut id: StmtId) {
        self.page.write("begin");
        self.page.indent();

        let mut later_declarations: Vec<StmtId> = Vec::new();
        while let Stmt::Var { rest, continues, .. } | Stmt::Proc { rest, continues, .. } = self.ast[id] {
            // The span of a block's first declaration starts at its `begin`.
            self.page.line_at_declaration(self.ast.stmt_span(id).start);
            self.declaration(id);
            self.page.write(";");
            id = rest;
            if !continues {
                break;
            }
            self.annotator.before(id, &mut self.page);
            later_declarations.push(id);
        }

        let mut end = self.sequence(id);
        for declaration in later_declarations.into_iter().rev() {
            if let Some(end_of_assertions) = self.annotator.after(declaration, &mut self.page) {
                end = end_of_assertions;
            }
        }
        self.page.dedent(end);
        self.page.write("end");
    }

    /// Writes `var x := a` or `proc p is S`, which is the part of a block's template between `begin` and `;`.
    fn declaration(&mut self, id: StmtId) {
        let items = self.written(id).template.items;
        let items = items.strip_prefix(&[Item::Opener("begin")]).unwrap_or(items);
        let length = items.iter().take_while(|item| !matches!(item, Item::Separator(_))).count();
        self.follow_template(id, &items[..length]);
    }
}
