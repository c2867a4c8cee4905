//! The canonical layout: the syntax of `.imp` files, one expression of a sequence to a line.

use whilst_core::{Bracketing, deep};
use whilst_syntax::Page;
use whilst_syntax::print::{Level, Place, Printer};

use crate::ast::{Ast, Expr, ExprId};
use crate::context::Context;
use crate::print::{Part, Phrases};

/// How bodies are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// `while e do … endwhile`
    Closers,
    /// `while (e) { … }`
    Braces,
    /// `while (e) ( … )`, a first branch without brackets, and `and e e`. None of these is the textbook's imp.
    Handout,
}

impl Syntax {
    /// Where the closers are not keywords, brackets do their work.
    pub(crate) fn canonical(context: Context<'_>) -> Syntax {
        if context.reserves("endif") && context.reserves("endwhile") {
            Syntax::Closers
        } else if context.options.settings.comments.has("{") {
            Syntax::Handout
        } else {
            Syntax::Braces
        }
    }

    /// What stands after the condition of `if`, between its branches, and after them.
    fn of_if(self) -> [&'static str; 3] {
        match self {
            Syntax::Closers => [" then", "else", "endif"],
            Syntax::Braces => [" then {", "} else {", "}"],
            Syntax::Handout => [" then", "else (", ")"],
        }
    }

    /// What stands before the condition of `while`, after it, and after the body.
    fn of_while(self) -> [&'static str; 3] {
        match self {
            Syntax::Closers => ["while ", " do", "endwhile"],
            Syntax::Braces => ["while (", ") {", "}"],
            Syntax::Handout => ["while (", ") (", ")"],
        }
    }
}

pub(crate) fn format(context: Context<'_>, syntax: Syntax, page: Page<'_>) -> String {
    let phrases = Phrases { context, bracketing: Bracketing::Minimal, closers: syntax == Syntax::Closers };
    let mut formatter = Formatter { ast: context.ast, syntax, phrases, page };
    formatter.sequence(context.root);
    formatter.page.finish()
}

struct Formatter<'p, 's> {
    ast: &'p Ast,
    syntax: Syntax,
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
                let [then, otherwise, end] = self.syntax.of_if();
                self.page.write("if ");
                self.inline(e1);
                self.page.write(then);
                self.body(e2);
                self.page.write(otherwise);
                self.body(e3);
                self.page.write(end);
            }
            Expr::While(e1, e2) => {
                let [start, before_body, end] = self.syntax.of_while();
                self.page.write(start);
                self.inline(e1);
                self.page.write(before_body);
                self.body(e2);
                self.page.write(end);
            }
            // `skip` is the same tree as `false`, and says more where it was written.
            Expr::Bool(false) if self.page.is_skip(self.ast.span(id)) => self.page.write("skip"),
            _ => self.inline(id),
        });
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
