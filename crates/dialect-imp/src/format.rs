//! The canonical layout: one statement to a line, and every body in braces.

use whilst_core::{Name, Sink, deep};
use whilst_syntax::Page;

use crate::ast::{ExprId, Stmt, StmtId};
use crate::print::{Part, Printer, alternative};
use crate::program::Context;
use crate::scope::Scope;

pub(crate) fn format(context: &Context<'_>, page: Page<'_>) -> String {
    let mut formatter = Formatter { context, page };
    formatter.sequence(context.root);
    formatter.page.finish()
}

struct Formatter<'a, 'p, 's> {
    context: &'a Context<'p>,
    page: Page<'s>,
}

impl Formatter<'_, '_, '_> {
    fn sequence(&mut self, mut id: StmtId) {
        let ast = self.context.ast;
        while let Stmt::Seq(first, rest) = ast.stmt(id) {
            self.page.line(ast.stmt_span(id).start);
            self.statement(first);
            self.page.write(";");
            id = rest;
        }
        self.page.line(ast.stmt_span(id).start);
        self.statement(id);
    }

    fn statement(&mut self, id: StmtId) {
        let ast = self.context.ast;
        deep(|| match ast.stmt(id) {
            Stmt::Seq(..) => self.braces(id),
            Stmt::If(b, s1, s2) => {
                self.header("if ", b, " then ");
                self.braces(s1);
                if !ast.stmt_span(s2).is_empty() {
                    self.page.write(" else ");
                    match ast.stmt(s2) {
                        Stmt::If(..) => self.statement(s2),
                        _ => self.braces(s2),
                    }
                }
            }
            Stmt::While(b, body) => {
                self.header("while ", b, " do ");
                self.braces(body);
            }
            Stmt::Repeat(body, b) => {
                self.page.write("repeat ");
                self.braces(body);
                self.header(" until ", b, "");
            }
            Stmt::Choice(s1, s2) | Stmt::Par(s1, s2) => {
                let is_par = matches!(ast.stmt(id), Stmt::Par(..));
                self.alternative(s1);
                self.page.write(" ");
                self.page.out.put(alternative(is_par, self.context.settings.keywords));
                self.page.write(" ");
                match (is_par, ast.stmt(s2)) {
                    (true, Stmt::Par(..)) | (false, Stmt::Choice(..)) => self.statement(s2),
                    _ => self.alternative(s2),
                }
            }
            Stmt::Var { .. } | Stmt::Proc { .. } => self.block(id),
            Stmt::Assign(..) | Stmt::Skip | Stmt::Abort | Stmt::Call(_) => {
                self.inline(Part::Stmt(id, Scope::default()))
            }
        });
    }

    fn inline(&mut self, part: Part<'_>) {
        Printer::new(self.context, &mut self.page.out).whole(part);
    }

    fn header(&mut self, before: &str, e: ExprId, after: &str) {
        self.page.write(before);
        self.inline(Part::Expr(e, Scope::default()));
        self.page.write(after);
    }

    fn braces(&mut self, id: StmtId) {
        self.page.write("{");
        self.page.indent();
        self.sequence(id);
        self.page.dedent(self.context.ast.stmt_span(id).end);
        self.page.write("}");
    }

    fn alternative(&mut self, id: StmtId) {
        match self.context.ast.stmt(id) {
            Stmt::Assign(..) | Stmt::Skip | Stmt::Abort | Stmt::Call(_) => self.statement(id),
            _ => self.braces(id),
        }
    }

    fn block(&mut self, mut id: StmtId) {
        let ast = self.context.ast;
        self.page.write("begin");
        self.page.indent();
        let mut more = true;
        while more {
            (id, more) = match ast.stmt(id) {
                Stmt::Var { name, initial, rest, continues } => {
                    self.declare("var", name, id);
                    if !ast.expr_span(initial).is_empty() {
                        self.header(" := ", initial, "");
                    }
                    (rest, continues)
                }
                Stmt::Proc { name, body, rest, continues } => {
                    self.declare("proc", name, id);
                    self.page.write(" is ");
                    self.braces(body);
                    (rest, continues)
                }
                _ => break,
            };
            self.page.write(";");
        }
        self.sequence(id);
        self.page.dedent(ast.stmt_span(id).end);
        self.page.write("end");
    }

    fn declare(&mut self, keyword: &str, name: Name, id: StmtId) {
        // The span of a block's first declaration starts at its `begin`.
        self.page.line_at_declaration(self.context.ast.stmt_span(id).start);
        self.page.out.prefix_keyword(keyword);
        self.page.write(self.context.ast.names.text(name));
    }
}
