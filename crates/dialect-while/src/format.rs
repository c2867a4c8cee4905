//! The canonical layout: the syntax of `.imp` files, one expression of a sequence to a line.

use whilst_core::{Bracketing, deep};
use whilst_syntax::Page;
use whilst_syntax::print::{Level, Place, Printer};

use crate::ast::{Ast, Expr, ExprId};
use crate::context::Context;
use crate::print::{Part, Phrases};

pub(crate) fn format(context: Context<'_>, page: Page<'_>) -> String {
    // Where the closers are not keywords, braces do their work.
    let closers = context.reserves("endif") && context.reserves("endwhile");
    let mut formatter = Formatter {
        ast: context.ast,
        phrases: Phrases { context, bracketing: Bracketing::Minimal, closers },
        page,
    };
    formatter.sequence(context.root);
    formatter.page.finish()
}

struct Formatter<'p, 's> {
    ast: &'p Ast,
    phrases: Phrases<'p>,
    page: Page<'s>,
}

impl Formatter<'_, '_> {
    fn sequence(&mut self, mut id: ExprId) {
        let ast = self.ast;
        while let Expr::Seq(first, rest) = ast.expr(id) {
            self.page.line(ast.span(id).start);
            self.expression(first);
            self.page.write(";");
            id = rest;
        }
        self.page.line(ast.span(id).start);
        self.expression(id);
    }

    fn expression(&mut self, id: ExprId) {
        deep(|| match self.ast.expr(id) {
            Expr::Seq(..) => {
                self.page.write("(");
                self.body(id);
                self.page.write(")");
            }
            Expr::If(e1, e2, e3) => {
                self.page.write("if ");
                self.inline(e1);
                self.either(" then", " then {");
                self.body(e2);
                self.either("else", "} else {");
                self.body(e3);
                self.either("endif", "}");
            }
            Expr::While(e1, e2) => {
                self.either("while ", "while (");
                self.inline(e1);
                self.either(" do", ") {");
                self.body(e2);
                self.either("endwhile", "}");
            }
            // `skip` is the same tree as `false`, and says more where it was written.
            Expr::Bool(false) if self.page.is_skip(self.ast.span(id)) => self.page.write("skip"),
            _ => self.inline(id),
        });
    }

    fn either(&mut self, with_closers: &str, with_braces: &str) {
        self.page.write(if self.phrases.closers { with_closers } else { with_braces });
    }

    fn inline(&mut self, id: ExprId) {
        self.phrases.print(Part::Source(id), Place::from(Level::Open), &mut self.page.out);
    }

    fn body(&mut self, id: ExprId) {
        self.page.indent();
        self.sequence(id);
        self.page.dedent(self.ast.span(id).end);
    }
}
