//! The canonical layout: one statement to a line, and every body in brackets. The words come from the templates.

mod annotations;
mod brackets;

use whilst_core::{Bodies, Bracketing, Span, deep};
use whilst_syntax::Page;
use whilst_syntax::print::{Item, Level, Place, Printer};

use crate::assertions::Specification;
use crate::context::Context;
use crate::print::{PhrasePrinter, Printable};
use crate::scope::Scope;
use crate::tree::statements::Written;
use crate::tree::{Ast, ExprId, Phrase, Stmt, StmtId};
use annotations::{Annotator, on_own_line};
use brackets::Bracketer;
pub(crate) use brackets::DoubtfulNames;

pub(crate) fn program(context: Context<'_>, names: DoubtfulNames, page: Page<'_>) -> String {
    statements(context, None, names, page).finish()
}

pub(crate) fn triple(
    context: Context<'_>,
    specification: &Specification,
    names: DoubtfulNames,
    mut page: Page<'_>,
) -> String {
    for annotation in specification.opening() {
        on_own_line(annotation, &mut page);
    }
    let mut page = statements(context, Some(specification), names, page);
    if let Some(postcondition) = specification.closing() {
        on_own_line(postcondition, &mut page);
    }
    page.finish()
}

fn statements<'s>(
    mut context: Context<'_>,
    specification: Option<&Specification>,
    names: DoubtfulNames,
    page: Page<'s>,
) -> Page<'s> {
    context.bracketing = Bracketing::Minimal;
    let braces_are_taken = specification.is_some() || context.settings.comments.has("{");
    let mut formatter = Formatter {
        ast: context.ast,
        phrases: PhrasePrinter::new(&context),
        annotator: Annotator { ast: context.ast, specification },
        brackets: if braces_are_taken { ["(", ")"] } else { ["{", "}"] },
        bodies: context.settings.bodies,
        names,
        page,
    };
    formatter.sequence(context.root);
    formatter.page
}

struct Formatter<'a, 'p, 's> {
    ast: &'p Ast,
    phrases: PhrasePrinter<'a, 'p>,
    annotator: Annotator<'a>,
    /// Those of a body.
    brackets: [&'static str; 2],
    bodies: Bodies,
    names: DoubtfulNames,
    page: Page<'s>,
}

impl Formatter<'_, '_, '_> {
    /// A derived form stays as it was written, though everything else sees its translation.
    fn written(&self, id: StmtId) -> Written {
        self.ast.derived.get(&id).copied().unwrap_or_else(|| self.ast[id].written())
    }

    fn level(&self, id: StmtId) -> Level {
        self.written(id).template.level
    }

    /// Whether it is a sequence that no label holds together.
    fn is_chain(&mut self, id: StmtId) -> bool {
        self.level(id) == Level::Sequence && !self.page.has_label(self.ast.stmt_span(id))
    }

    /// Writes statements on lines of their own, and gives the place in the source at which they end.
    fn sequence(&mut self, whole: StmtId) -> u32 {
        self.annotator.before(whole, &mut self.page);
        self.lines_and_after(whole)
    }

    /// The same, but without the assertions before the whole.
    fn lines_and_after(&mut self, whole: StmtId) -> u32 {
        self.lines(whole);
        let end = self.annotator.after(whole, &mut self.page);
        end.unwrap_or(self.ast.stmt_span(whole).end)
    }

    /// The same, but without the assertions around the whole.
    fn lines(&mut self, mut id: StmtId) {
        let mut tails: Vec<StmtId> = Vec::new();
        loop {
            let span = self.ast.stmt_span(id);
            let is_chain = self.is_chain(id);
            if let (Stmt::Seq(first, _), true) = (self.ast[id], is_chain) {
                self.annotator.before(first, &mut self.page);
            }
            self.page.line(span.start);
            id = match self.ast[id] {
                // What is said after a sequence goes inside its brackets, as what is said after its last statement does.
                Stmt::Seq(first, rest) if is_chain && self.is_chain(first) => {
                    self.bracketed(|this| this.lines_and_after(first));
                    self.page.write(";");
                    rest
                }
                Stmt::Seq(first, rest) if is_chain => {
                    self.statement(first);
                    self.page.write(";");
                    self.annotator.after(first, &mut self.page);
                    rest
                }
                Stmt::Proc { rest, .. } if is_chain => {
                    self.declaration(id);
                    // A file may have nothing but declarations.
                    if self.ast.stmt_span(rest).is_empty() {
                        break;
                    }
                    self.page.write(";");
                    rest
                }
                _ => {
                    self.statement(id);
                    break;
                }
            };
            self.annotator.before(id, &mut self.page);
            tails.push(id);
        }
        for tail in tails.into_iter().rev() {
            self.annotator.after(tail, &mut self.page);
        }
    }

    fn statement(&mut self, id: StmtId) {
        let written = self.written(id);
        deep(|| {
            self.labelled(self.ast.stmt_span(id), |this| match written.template.level {
                Level::Sequence => this.bracketed(|this| {
                    this.lines(id);
                    this.ast.stmt_span(id).end
                }),
                Level::Block => this.block(id),
                _ => this.items(id, written.template.items),
            })
        });
    }

    /// Writes the phrase at `span`, with the label that it has in the source.
    fn labelled(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        let label = self.page.take_label(span);
        self.page.write(if label.is_some() { "[" } else { "" });
        write(self);
        self.page.write(label.unwrap_or(""));
    }

    fn items(&mut self, id: StmtId, items: &[Item]) {
        let written = self.written(id);
        let mut parts = written.parts.into_iter().flatten();
        let word = self.phrases.word(self.ast[id], written.name, Scope::default());
        for (index, &item) in items.iter().enumerate() {
            match item {
                Item::Part(_) | Item::Condition | Item::Body => match parts.next() {
                    Some(Phrase::Stmt(part)) if self.needs_brackets(written, &items[..=index], part) => {
                        self.bracketed(|this| this.sequence(part))
                    }
                    Some(Phrase::Stmt(part)) => self.statement(part),
                    Some(Phrase::Expr(part)) => self.expression(part),
                    None => {}
                },
                Item::Between("do") => {
                    self.annotator.clauses(id, &mut self.page);
                    self.page.write(" do ");
                }
                // `for (S₁; b; S₂)` needs a `do` only after a clause.
                Item::Separator(")") => {
                    self.page.write(")");
                    let has_clauses = self.annotator.clauses(id, &mut self.page);
                    self.page.write(if has_clauses { " do " } else { " " });
                }
                _ => self.phrases.print_item(item, &word, &mut self.page.out),
            }
        }
        // A loop that tests last has its clauses there.
        if items.last() == Some(&Item::Condition) {
            self.annotator.clauses(id, &mut self.page);
        }
    }

    fn expression(&mut self, id: ExprId) {
        self.labelled(self.ast.expr_span(id), |this| {
            let part = Printable::Source(Phrase::Expr(id), Scope::default());
            this.phrases.print(
                part,
                Place::ANYWHERE,
                &mut Bracketer::new(this.ast, this.names, &mut this.page),
            );
        });
    }

    /// Whether the `part` that comes at the end of these `items` is put in brackets.
    fn needs_brackets(&self, whole: Written, items: &[Item], part: StmtId) -> bool {
        let level = self.level(part);
        match items {
            _ if self.annotator.surrounds(part) => true,
            [.., Item::Between("else"), Item::Body] => {
                self.written(part).kind != "if" || self.bodies == Bodies::Greedy
            }
            // `S₁ or S₂ or S₃` is one chain.
            [.., Item::Part(place)] => {
                level != Level::Statement && !(level == whole.template.level && place.admits(level))
            }
            _ => true,
        }
    }

    /// Indents what `write` writes, which gives the place in the source at which that ends.
    fn bracketed(&mut self, write: impl FnOnce(&mut Self) -> u32) {
        let [open, close] = self.brackets;
        self.page.write(open);
        self.page.indent();
        let end = write(self);
        self.page.dedent(end);
        self.page.write(close);
    }

    /// `var x := a` or `proc p is S`, without the rest of its block.
    fn declaration(&mut self, id: StmtId) {
        let items = self.written(id).template.items;
        let items = items.strip_prefix(&[Item::Opener("begin")]).unwrap_or(items);
        let own = items.split(|item| matches!(item, Item::Separator(_))).next();
        self.items(id, own.unwrap_or_default());
    }

    fn block(&mut self, mut id: StmtId) {
        self.page.write("begin");
        self.page.indent();
        let mut later: Vec<StmtId> = Vec::new();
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
            later.push(id);
        }
        let mut end = self.sequence(id);
        for declaration in later.into_iter().rev() {
            end = self.annotator.after(declaration, &mut self.page).unwrap_or(end);
        }
        self.page.dedent(end);
        self.page.write("end");
    }
}
