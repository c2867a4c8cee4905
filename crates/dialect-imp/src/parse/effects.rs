//! Output, input and `havoc`, in all the ways that they are written.
//!
//! A state holds its input and output as `@in` and `@out`. The parser makes those names only for a program that
//! needs them, and that is how everything else knows whether a program reads or prints.

use whilst_core::{Diagnostic, INPUT, Name, OUTPUT, Span, Text, Value};
use whilst_syntax::print::Item::*;
use whilst_syntax::print::{Level, Template};

use super::builder::Builder;
use crate::tree::statements::{ANY, Written};
use crate::tree::{Expr, ExprId, Numeral, Phrase, Stmt, StmtId};

impl Builder<'_> {
    /// The string that the source has at `span`, in its quotes.
    pub(super) fn string(&mut self, span: Span) -> ExprId {
        let (text, _) = Text::quoted(span.text(self.source)).unwrap_or_default();
        self.string_constant(text, span)
    }

    fn string_constant(&mut self, text: Text, span: Span) -> ExprId {
        let constant = Numeral(self.ast.literals.intern_value(Value::Text(text)));
        self.ast.add_expr(Expr::Number(constant), span)
    }

    /// `w₁, w₂`
    fn pair(&mut self, first: ExprId, second: ExprId) -> ExprId {
        let span = self.ast.expr_span(first).to(self.ast.expr_span(second));
        self.ast.add_expr(Expr::List(first, second), span)
    }

    /// Several expressions as one, with commas between. None if there are none.
    pub(super) fn list_of(&mut self, items: Vec<ExprId>) -> Option<ExprId> {
        items.into_iter().reduce(|list, item| self.pair(list, item))
    }

    /// `print`, `write` or `output`. Each ends its line, unless the program has a `writeln` or a `\n` somewhere.
    pub(super) fn print(&mut self, items: Vec<ExprId>, span: Span) -> StmtId {
        self.ast.names.intern(OUTPUT);
        let program_ends_its_lines = self.ast.whole.ends_its_lines;
        if !program_ends_its_lines {
            self.warn_of_adjacent_numbers(&items);
        }

        let w = match self.list_of(items) {
            Some(list) => list,
            None => self.string_constant(Text::default(), span.after()),
        };
        let stmt = if program_ends_its_lines { Stmt::Write(w) } else { Stmt::Print(w) };
        self.stmt(stmt, span)
    }

    /// `print 1, 2` prints `12`, which is seldom meant.
    fn warn_of_adjacent_numbers(&mut self, items: &[ExprId]) {
        for (&first, &second) in items.iter().zip(items.iter().skip(1)) {
            if !self.ast.is_string(first) && !self.ast.is_string(second) {
                let span = self.ast.expr_span(second);
                let warning = Diagnostic::warning("nothing is printed between these numbers", span)
                    .help("to keep them apart, print a blank: `print a, \" \", b`");
                self.warnings.push(warning);
                return;
            }
        }
    }

    /// `writeln w` is `write w, "\n"`.
    pub(super) fn print_line(&mut self, items: Vec<ExprId>, span: Span) -> StmtId {
        static BARE: Template = Template::new(Level::Statement, &[Keyword("writeln")]);
        static FORM: Template = Template::new(Level::Statement, &[Before("writeln"), ANY]);
        self.ast.names.intern(OUTPUT);
        let newline = self.string_constant(Text::from("\n"), span.after());

        let Some(w) = self.list_of(items) else {
            return self.derived(Written::new("write", &BARE, None, []), Stmt::Write(newline), span);
        };
        let line = self.pair(w, newline);
        self.derived(Written::new("write", &FORM, None, [Phrase::Expr(w)]), Stmt::Write(line), span)
    }

    /// `read()`, in an expression.
    pub(super) fn next_input(&mut self, span: Span) -> ExprId {
        self.ast.names.intern(INPUT);
        self.ast.add_expr(Expr::NextInput, span)
    }

    /// `read x, y` is `read x; read y`.
    pub(super) fn read_each(&mut self, words: Vec<Span>, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Statement, &[Before("read"), ANY]);
        self.ast.names.intern(INPUT);
        self.one_for_each(&words, Stmt::Read, &FORM, span)
    }

    /// `havoc x, y` is `havoc x; havoc y`.
    pub(super) fn havoc_each(&mut self, words: Vec<Span>, span: Span) -> StmtId {
        static FORM: Template = Template::new(Level::Statement, &[Before("havoc"), ANY]);
        self.one_for_each(&words, Stmt::Havoc, &FORM, span)
    }

    /// The sequence that has a `statement` for each of the variables at `words`. It was written in the `form`.
    fn one_for_each(
        &mut self,
        words: &[Span],
        statement: fn(Name) -> Stmt,
        form: &'static Template,
        span: Span,
    ) -> StmtId {
        let names: Vec<Name> = words.iter().map(|&word| self.target(word)).collect();
        // The grammar asks for at least one variable.
        let Some((&last, earlier)) = names.split_last() else { return self.stmt(Stmt::Skip, span) };
        if earlier.is_empty() {
            return self.stmt(statement(last), span);
        }

        // The sequence grows from its end. What follows a variable starts in the source at the next word.
        let mut sequence = statement(last);
        for (&x, next_word) in earlier.iter().zip(words.iter().skip(1)).rev() {
            let first = self.stmt(statement(x), span);
            let rest = self.stmt(sequence, next_word.to(span));
            sequence = Stmt::Seq(first, rest);
        }

        // The formatter prints the variables as if they were a list of expressions.
        let variables = names.iter().map(|&x| self.ast.add_expr(Expr::Variable(x), span.after())).collect();
        match self.list_of(variables) {
            Some(list) => self.derived(Written::new("seq", form, None, [Phrase::Expr(list)]), sequence, span),
            None => self.stmt(sequence, span),
        }
    }
}
