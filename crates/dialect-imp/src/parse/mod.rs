//! Building the tree as the grammar reduces.

mod assertions;
mod blocks;
mod sorts;

use whilst_core::{Diagnostic, Int, Name, ParseError, ParseOptions, Span};
use whilst_syntax::{Form, Literals, Parsed, Style, Usage, spelling};

use crate::ast::{Ast, Expr, ExprId, Numeral, Stmt, StmtId};
use crate::forms::Annotations;
pub(crate) use blocks::Item;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, clippy::panic, unreachable_pub)]
    grammar,
    "/imp.rs"
);

/// What a text holds.
pub(crate) struct Reading {
    pub(crate) ast: Ast,
    pub(crate) root: StmtId,
    pub(crate) annotations: Annotations,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) fn parse(form: Form, source: &str, options: &ParseOptions) -> Result<Reading, ParseError> {
    let (tree, warnings) = whilst_syntax::parse_as(form, source, Style::Statements, options, |tokens| {
        let (ast, annotations, usage, errors, holes) = Default::default();
        let mut builder = Builder { source, options, ast, annotations, usage, errors, holes };
        let root = grammar::ProgramParser::new().parse(&mut builder, tokens)?;
        builder.refuse_choice_in_expressions(root);
        builder.tell_globals_from_locals(root);
        // The other forms are about all states, and a triple may well have both `x` and `X`.
        let warnings = match form {
            Form::Program => builder.usage.warnings(&builder.ast.names, options),
            _ => Vec::new(),
        };
        Ok(Parsed { tree: (builder.ast, root, builder.annotations), errors: builder.errors, warnings })
    })?;
    let (ast, root, annotations) = tree;
    ast.literals.check()?;
    Ok(Reading { ast, root, annotations, warnings })
}

pub(crate) struct Builder<'s> {
    source: &'s str,
    options: &'s ParseOptions,
    ast: Ast,
    annotations: Annotations,
    usage: Usage,
    errors: Vec<Diagnostic>,
    /// Stand-ins for missing expressions, which pass as either sort.
    holes: Vec<ExprId>,
}

impl Builder<'_> {
    fn stmt(&mut self, stmt: Stmt, start: u32, end: u32) -> StmtId {
        self.check_statement(stmt);
        self.ast.add_stmt(stmt, Span::new(start, end))
    }

    fn expr(&mut self, expr: Expr, start: u32, end: u32) -> ExprId {
        self.check_expression(expr, Span::new(start, end));
        self.ast.add_expr(expr, Span::new(start, end))
    }

    fn name(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// A variable that gets a value here.
    fn target(&mut self, word: Span) -> Name {
        let name = self.name(word);
        self.usage.note(name, word, true);
        name
    }

    fn assignment(&mut self, word: Span, a: ExprId, end: u32) -> StmtId {
        let x = self.target(word);
        self.stmt(Stmt::Assign(x, a), word.start, end)
    }

    fn call(&mut self, word: Span, start: u32, end: u32) -> StmtId {
        let p = self.name(word);
        self.stmt(Stmt::Call(p), start, end)
    }

    fn conditional(&mut self, b: ExprId, s1: StmtId, s2: Option<StmtId>, start: u32, end: u32) -> StmtId {
        let s2 = s2.unwrap_or_else(|| self.stmt(Stmt::Skip, end, end));
        self.stmt(Stmt::If(b, s1, s2), start, end)
    }

    fn read(&mut self, start: u32, end: u32) -> ExprId {
        let x = self.name(Span::new(start, end));
        self.usage.note(x, Span::new(start, end), false);
        self.expr(Expr::Variable(x), start, end)
    }

    fn constant(&mut self, number: Int, span: Span) -> ExprId {
        self.errors.extend(Literals::refusal(&number, span, self.options));
        let numeral = Numeral(self.ast.literals.intern(number));
        self.ast.add_expr(Expr::Number(numeral), span)
    }

    fn number(&mut self, start: u32, end: u32) -> ExprId {
        let number = self.ast.literals.numeral(self.source, Span::new(start, end), self.options);
        self.constant(number, Span::new(start, end))
    }

    /// `-3` is a constant, as in the textbooks; `-(3)` and `--3` are operations.
    fn negation(&mut self, a: ExprId, start: u32, end: u32) -> ExprId {
        let span = self.ast.expr_span(a);
        if let Expr::Number(numeral) = self.ast.expr(a)
            && span.end == end
            && span.text(self.source).starts_with(|c: char| c.is_ascii_digit())
            && let Some(number) = self.ast.numeral(numeral).as_int()
        {
            return self.constant(-number, Span::new(start, end));
        }
        self.expr(Expr::Negate(a), start, end)
    }

    fn hole(&mut self, start: u32, end: u32) -> ExprId {
        let hole = self.constant(Int::ZERO, Span::new(start, end));
        self.holes.push(hole);
        hole
    }
}
