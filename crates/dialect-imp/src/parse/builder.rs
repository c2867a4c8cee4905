//! Building the tree as the grammar recognises its phrases. The other files of this folder add methods to the builder.

use whilst_core::{Diagnostic, Int, Name, ParseOptions, Span, Whole};
use whilst_syntax::{Attempt, Form, Literals, Usage, spelling};

use crate::tree::{Ast, Expr, ExprId, Numeral, Stmt, StmtId};

/// The tree so far, and what has been noticed on the way.
pub(crate) struct Builder<'s> {
    pub(super) source: &'s str,
    /// What the whole text must be.
    pub(super) form: Form,
    pub(super) options: &'s ParseOptions,
    pub(super) attempt: Attempt,

    pub(super) ast: Ast,
    /// The `do` loops that are not yet known to be inside another.
    pub(super) do_loops: Vec<DoLoop>,
    /// The calls, which are checked at the end, since a procedure may be declared after them.
    pub(super) calls: Vec<CallSite>,
    /// In a law, the names that stand where a condition must.
    pub(super) conditions: Vec<ExprId>,
    /// The stand-ins for expressions that the text lacks. They pass as either sort, so that one slip gives one error.
    pub(super) holes: Vec<ExprId>,

    /// Where variables are read and assigned, for the warnings.
    pub(super) usage: Usage,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// A `do S while b` that has been read.
pub(super) struct DoLoop {
    /// Where it starts in the source.
    pub(super) start: u32,
    /// 1 if it has no `do` loop inside, 2 if those that it has have none, and so on.
    pub(super) depth: u32,
}

/// A call that has been read.
pub(super) struct CallSite {
    pub(super) id: StmtId,
    /// For a call that is written `p(a, b; z)`, the number of arguments before the `;`.
    pub(super) first_result: Option<usize>,
}

impl<'s> Builder<'s> {
    pub(super) fn new(
        source: &'s str,
        form: Form,
        options: &'s ParseOptions,
        attempt: Attempt,
        whole: Whole,
    ) -> Self {
        let mut ast = Ast::default();
        ast.whole = whole;
        Builder {
            source,
            form,
            options,
            attempt,
            ast,
            do_loops: Vec::new(),
            calls: Vec::new(),
            conditions: Vec::new(),
            holes: Vec::new(),
            usage: Usage::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Adds a statement, and checks the sort of its expression.
    pub(super) fn stmt(&mut self, stmt: Stmt, span: Span) -> StmtId {
        self.check_statement(stmt);
        self.ast.add_stmt(stmt, span)
    }

    /// Adds an expression, and checks the sorts of its operands.
    pub(super) fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        self.check_expression(expr, span);
        self.ast.add_expr(expr, span)
    }

    /// The name that the source has at `word`.
    pub(super) fn name(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// The variable at `word`, which gets a value there.
    pub(super) fn target(&mut self, word: Span) -> Name {
        let x = self.name(word);
        self.note_assignment(x, word);
        x
    }

    /// The expression that reads the variable at `word`.
    pub(super) fn variable(&mut self, word: Span) -> ExprId {
        let x = self.name(word);
        self.note_read(x, word);
        self.expr(Expr::Variable(x), word)
    }

    /// `x := a`, for the variable at `word`.
    pub(super) fn assignment(&mut self, word: Span, a: ExprId, end: u32) -> StmtId {
        let x = self.target(word);
        self.stmt(Stmt::Assign(x, a), Span::new(word.start, end))
    }

    /// Adds a constant. It is an error if the settings have no such number, as naturals have no -1.
    pub(super) fn constant(&mut self, number: Int, span: Span) -> ExprId {
        if let Some(error) = Literals::refusal(&number, span, self.options) {
            self.errors.push(error);
        }
        let numeral = Numeral(self.ast.literals.intern(number));
        self.ast.add_expr(Expr::Number(numeral), span)
    }

    /// The constant whose digits are at `span`.
    pub(super) fn number(&mut self, span: Span) -> ExprId {
        let number = self.ast.literals.numeral(self.source, span, self.options);
        self.constant(number, span)
    }

    /// `-3` is a constant, as in the textbooks; `-(3)` and `--3` are operations.
    pub(super) fn negation(&mut self, a: ExprId, span: Span) -> ExprId {
        let operand = self.ast.expr_span(a);
        let has_brackets = operand.end != span.end;
        let starts_with_digit = operand.text(self.source).starts_with(|c: char| c.is_ascii_digit());

        if !has_brackets
            && starts_with_digit
            && let Expr::Number(numeral) = self.ast[a]
            && let Some(number) = self.ast.numeral(numeral).as_int()
        {
            return self.constant(-number, span);
        }
        self.expr(Expr::Negate(a), span)
    }

    /// A stand-in for an expression that the text lacks. That error has been reported already.
    pub(super) fn hole(&mut self, span: Span) -> ExprId {
        let hole = self.constant(Int::ZERO, span);
        self.holes.push(hole);
        hole
    }
}
