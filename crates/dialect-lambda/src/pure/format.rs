//! The canonical layout: a short term on one line; a long application with each part on its own.

use whilst_core::{Name, Names, deep};
use whilst_syntax::Page;

use super::ast::{Shape, Term};
use super::print::{Position, Printer};

/// A term of more layers than this is long.
const MOST_ON_A_LINE: usize = 32;

pub(super) fn format(names: &Names, root: &Term, page: Page<'_>) -> String {
    let mut formatter = Formatter { names, page, binders: Vec::new() };
    formatter.lines(root, Position::Alone);
    formatter.page.finish()
}

struct Formatter<'p, 's> {
    names: &'p Names,
    page: Page<'s>,
    /// The parameters that are in scope, from the outside in.
    binders: Vec<Name>,
}

impl Formatter<'_, '_> {
    /// Writes `term` on lines of its own.
    fn lines(&mut self, term: &Term, position: Position) {
        if !is_long(term) {
            self.page.line(term.place().start);
            self.print(|printer| printer.part(term, position));
        } else if matches!(term.shape(), Shape::Apply(..)) && !position.needs_brackets(term) {
            // `f a b` is `(f a) b`, so the arguments are found from the last to the first.
            let mut function = term;
            let mut arguments = Vec::new();
            while let Shape::Apply(t1, t2) = function.shape() {
                arguments.push(t2);
                function = t1;
            }
            self.lines(function, Position::Function);
            for argument in arguments.into_iter().rev() {
                self.lines(argument, Position::Argument);
            }
        } else {
            deep(|| self.bracketed(term));
        }
    }

    /// `(λx.λy.`, then the rest of `term` indented, then `)`.
    fn bracketed(&mut self, term: &Term) {
        let outer_binders = self.binders.len();
        self.page.line(term.place().start);
        self.page.write("(");
        let mut body = term;
        while let Shape::Lambda(x, inner) = body.shape() {
            self.print(|printer| printer.open_lambda(x.0));
            body = inner;
        }

        self.page.indent();
        self.lines(body, Position::Alone);
        // The place of the body itself may take in the closing bracket.
        let last = if let Shape::Apply(_, argument) = body.shape() { argument } else { body };
        self.page.dedent(last.place().end);
        self.page.write(")");
        self.binders.truncate(outer_binders);
    }

    /// Lends a printer the page and the parameters that are in scope.
    fn print(&mut self, write: impl FnOnce(&mut Printer<'_, '_>)) {
        let mut printer = Printer::new(self.names, &mut self.page.out);
        printer.binders = std::mem::take(&mut self.binders);
        write(&mut printer);
        self.binders = printer.binders;
    }
}

fn is_long(term: &Term) -> bool {
    term.layers().nth(MOST_ON_A_LINE).is_some()
}
