//! The canonical layout: one expression of a sequence to a line, and each body indented.

use whilst_core::{Bracketing, deep};
use whilst_syntax::Page;
use whilst_syntax::print::{Level, Place, Printer};

use crate::ast::{Ast, Expr, ExprId};
use crate::context::Context;
use crate::print::{ExprPrinter, Printable, Spelling};

/// How bodies are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// `while e do … endwhile`
    Closers,
    /// `while (e) { … }`
    Braces,
    /// `while (e) ( … )`, a first branch without brackets, and `and e e`. No such text can be mistaken for imp.
    Handout,
}

/// The words of `if e₁ then e₂ else e₃`, after its `if`.
struct IfWords {
    after_condition: &'static str,
    between_branches: &'static str,
    end: &'static str,
}

/// The words of `while (e₁) e₂`.
struct WhileWords {
    start: &'static str,
    after_condition: &'static str,
    end: &'static str,
}

impl Syntax {
    /// The syntax of `.imp` files. Where its closers are not keywords, brackets do their work.
    pub(crate) fn canonical(context: Context<'_>) -> Syntax {
        if context.reserves("endif") && context.reserves("endwhile") {
            Syntax::Closers
        } else if context.options.settings.comments.has("{") {
            Syntax::Handout
        } else {
            Syntax::Braces
        }
    }

    fn if_words(self) -> IfWords {
        match self {
            Syntax::Closers => IfWords { after_condition: " then", between_branches: "else", end: "endif" },
            Syntax::Braces => IfWords { after_condition: " then {", between_branches: "} else {", end: "}" },
            Syntax::Handout => IfWords { after_condition: " then", between_branches: "else (", end: ")" },
        }
    }

    fn while_words(self) -> WhileWords {
        match self {
            Syntax::Closers => WhileWords { start: "while ", after_condition: " do", end: "endwhile" },
            Syntax::Braces => WhileWords { start: "while (", after_condition: ") {", end: "}" },
            Syntax::Handout => WhileWords { start: "while (", after_condition: ") (", end: ")" },
        }
    }

    /// How an expression is written that stays on one line.
    fn spelling(self) -> Spelling {
        match self {
            Syntax::Closers => Spelling::ImpFile,
            Syntax::Braces | Syntax::Handout => Spelling::Handout,
        }
    }
}

pub(crate) fn format(context: Context<'_>, syntax: Syntax, page: Page<'_>) -> String {
    let printer = ExprPrinter { context, bracketing: Bracketing::Minimal, spelling: syntax.spelling() };
    let mut formatter = Formatter { ast: context.ast, syntax, printer, page };
    formatter.sequence(context.root);
    formatter.page.finish()
}

struct Formatter<'p, 's> {
    ast: &'p Ast,
    syntax: Syntax,
    printer: ExprPrinter<'p>,
    page: Page<'s>,
}

impl Formatter<'_, '_> {
    /// Gives each expression of a sequence a line. A sequence may be very long, so this does not recurse.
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

    /// Writes an expression, starting on the current line.
    fn expression(&mut self, id: ExprId) {
        deep(|| match self.ast.expr(id) {
            Expr::Seq(..) => {
                self.page.write("(");
                self.body(id);
                self.page.write(")");
            }
            Expr::If(e1, e2, e3) => {
                let words = self.syntax.if_words();
                self.page.write("if ");
                self.on_one_line(e1);
                self.page.write(words.after_condition);
                self.body(e2);
                self.page.write(words.between_branches);
                self.body(e3);
                self.page.write(words.end);
            }
            Expr::While(e1, e2) => {
                let words = self.syntax.while_words();
                self.page.write(words.start);
                self.on_one_line(e1);
                self.page.write(words.after_condition);
                self.body(e2);
                self.page.write(words.end);
            }
            // `skip` is sugar for `false`, and stays where it was written.
            Expr::Bool(false) if self.page.is_skip(self.ast.span(id)) => self.page.write("skip"),
            _ => self.on_one_line(id),
        });
    }

    fn on_one_line(&mut self, id: ExprId) {
        self.printer.print(Printable::Source(id), Place::from(Level::Open), &mut self.page.out);
    }

    /// Writes indented lines.
    fn body(&mut self, id: ExprId) {
        self.page.indent();
        self.sequence(id);
        self.page.dedent(self.ast.span(id).end);
    }
}
