//! Building the tree as the grammar reduces.

use whilst_core::{Diagnostic, Int, Name, ParseOptions, Span, Whole};
use whilst_syntax::{Attempt, Literals, Usage, spelling};

use crate::tree::{Ast, Expr, ExprId, Numeral, Stmt, StmtId};

pub(crate) struct Builder<'s> {
    pub(super) source: &'s str,
    pub(super) options: &'s ParseOptions,
    /// Whether the text is read with what other courses add to the syntax.
    pub(super) attempt: Attempt,
    /// The `do` loops that are inside no other as yet: where each starts, and how deeply they nest in it.
    pub(super) do_loops: Vec<(u32, u32)>,
    /// Each call, with the number of arguments before its `;` if it has one.
    pub(super) calls: Vec<(StmtId, Option<usize>)>,
    pub(super) ast: Ast,
    /// Whether the text is a lone expression that must be a condition.
    pub(super) wants_condition: bool,
    /// In a law, the names that stand where a condition must.
    pub(super) conditions: Vec<ExprId>,
    pub(super) usage: Usage,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
    /// Stand-ins for missing expressions, which pass as either sort.
    pub(super) holes: Vec<ExprId>,
}

impl<'s> Builder<'s> {
    pub(super) fn new(source: &'s str, options: &'s ParseOptions, attempt: Attempt, whole: Whole) -> Self {
        let (do_loops, calls, wants_condition, conditions, usage, errors, warnings, holes) =
            Default::default();
        let mut ast = Ast::default();
        ast.whole = whole;
        Builder {
            source,
            options,
            attempt,
            do_loops,
            calls,
            ast,
            wants_condition,
            conditions,
            usage,
            errors,
            warnings,
            holes,
        }
    }

    pub(super) fn stmt(&mut self, stmt: Stmt, start: u32, end: u32) -> StmtId {
        self.check_statement(stmt);
        self.ast.add_stmt(stmt, Span::new(start, end))
    }

    pub(super) fn expr(&mut self, expr: Expr, start: u32, end: u32) -> ExprId {
        self.check_expression(expr, Span::new(start, end));
        self.ast.add_expr(expr, Span::new(start, end))
    }

    pub(super) fn name(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// A variable that gets a value here.
    pub(super) fn target(&mut self, word: Span) -> Name {
        let name = self.name(word);
        self.usage.note(name, word, true);
        name
    }

    pub(super) fn assignment(&mut self, word: Span, a: ExprId, end: u32) -> StmtId {
        let x = self.target(word);
        self.stmt(Stmt::Assign(x, a), word.start, end)
    }

    pub(super) fn read(&mut self, start: u32, end: u32) -> ExprId {
        let x = self.name(Span::new(start, end));
        self.usage.note(x, Span::new(start, end), false);
        self.expr(Expr::Variable(x), start, end)
    }

    pub(super) fn constant(&mut self, number: Int, span: Span) -> ExprId {
        self.errors.extend(Literals::refusal(&number, span, self.options));
        let numeral = Numeral(self.ast.literals.intern(number));
        self.ast.add_expr(Expr::Number(numeral), span)
    }

    pub(super) fn number(&mut self, start: u32, end: u32) -> ExprId {
        let number = self.ast.literals.numeral(self.source, Span::new(start, end), self.options);
        self.constant(number, Span::new(start, end))
    }

    /// `-3` is a constant, as in the textbooks; `-(3)` and `--3` are operations.
    pub(super) fn negation(&mut self, a: ExprId, start: u32, end: u32) -> ExprId {
        let span = self.ast.expr_span(a);
        if let Expr::Number(numeral) = self.ast[a]
            && span.end == end
            && span.text(self.source).starts_with(|c: char| c.is_ascii_digit())
            && let Some(number) = self.ast.numeral(numeral).as_int()
        {
            return self.constant(-number, Span::new(start, end));
        }
        self.expr(Expr::Negate(a), start, end)
    }

    pub(super) fn hole(&mut self, start: u32, end: u32) -> ExprId {
        let hole = self.constant(Int::ZERO, Span::new(start, end));
        self.holes.push(hole);
        hole
    }
}
