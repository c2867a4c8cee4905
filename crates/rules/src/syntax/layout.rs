//! The canonical layout of a program that has a course's own forms: a statement to a line, and bodies in braces.

use whilst_core::signature::Kind;
use whilst_core::{Bracketing, ParseOptions, deep};
use whilst_syntax::Page;
use whilst_syntax::print::Level;

use super::form::{Construct, Hole, Item, Wanted};
use super::grammar::Grammar;
use super::print::{Printer, write_token};
use super::tree::Syntax;

/// `syntax` in canonical layout, with the comments of the `source` that it was read from.
pub(crate) fn lay_out(
    grammar: &Grammar,
    syntax: &Syntax,
    source: &str,
    options: &ParseOptions,
    ascii: bool,
) -> String {
    let mut options = grammar.adjusted(options);
    options.bracketing = Bracketing::Minimal;
    let mut layout = Layout {
        page: Page::new(source, grammar.style(), &options, ascii),
        printer: Printer::new(grammar.has_values, &options),
        has_values: grammar.has_values,
    };
    layout.lines(syntax);
    layout.page.finish()
}

struct Layout<'s> {
    page: Page<'s>,
    printer: Printer,
    has_values: bool,
}

fn is_sequence(syntax: &Syntax) -> bool {
    syntax.construct().is_some_and(|construct| construct.kind == Kind::Seq)
}

impl Layout<'_> {
    /// Writes each statement of a sequence on a line of its own.
    fn lines(&mut self, mut syntax: &Syntax) {
        while is_sequence(syntax)
            && let [first, rest] = syntax.parts()
        {
            self.page.line(first.span.start);
            self.statement(first);
            self.page.write(";");
            syntax = rest;
        }
        self.page.line(syntax.span.start);
        self.statement(syntax);
    }

    fn statement(&mut self, syntax: &Syntax) {
        match syntax.construct() {
            Some(construct) if construct.declares => self.block(syntax, ["begin", "end"]),
            Some(_) if is_sequence(syntax) => self.block(syntax, ["{", "}"]),
            Some(construct) if construct.form.first_phrase().is_none() => {
                deep(|| self.form(construct, syntax.parts()))
            }
            _ => self.printer.write(syntax, &mut self.page.out),
        }
    }

    fn block(&mut self, syntax: &Syntax, [opener, closer]: [&str; 2]) {
        self.page.write(opener);
        self.page.indent();
        deep(|| self.contents(syntax));
        self.page.dedent(syntax.span.end);
        self.page.write(closer);
    }

    fn contents(&mut self, syntax: &Syntax) {
        match syntax.construct() {
            Some(construct) if construct.declares => {
                self.page.line(syntax.span.start);
                self.form(construct, syntax.parts());
            }
            _ => self.lines(syntax),
        }
    }

    fn form(&mut self, construct: &Construct, parts: &[Syntax]) {
        let items = &construct.form.items;
        let mut parts = parts.iter();
        for (index, item) in items.iter().enumerate() {
            let rest = &items[index + 1..];
            match item {
                Item::Space if construct.declares && rest.len() == 1 => {}
                Item::Space => self.page.write(" "),
                Item::Token { text, .. } => write_token(text, &mut self.page.out),
                Item::Hole(hole) => {
                    let Some(part) = parts.next() else { return };
                    if construct.declares && rest.is_empty() {
                        deep(|| self.contents(part));
                    } else if self.is_body(hole, part, rest) {
                        self.block(part, ["{", "}"]);
                    } else {
                        self.printer.write_part(construct, hole, part, rest.is_empty(), &mut self.page.out);
                    }
                }
            }
        }
    }

    /// Whether a part gets lines of its own. One that a symbol follows, as in `for (S; b; S)`, stays in line.
    fn is_body(&self, hole: &Hole, part: &Syntax, rest: &[Item]) -> bool {
        if self.has_values {
            return is_sequence(part) && hole.reach == Level::Open;
        }
        let is_before_symbol = matches!(rest.first(), Some(Item::Token { .. }));
        hole.wanted == Wanted::Statement && (!is_before_symbol || is_sequence(part))
    }
}
