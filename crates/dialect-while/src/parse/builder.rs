//! Building the tree as the grammar recognises its phrases.

use whilst_core::{Diagnostic, Name, ParseOptions, Span};
use whilst_syntax::{Usage, spelling};

use crate::ast::{Ast, Expr, ExprId, Numeral};

/// The tree so far, and what has been noticed on the way.
pub(crate) struct Builder<'s> {
    source: &'s str,
    pub(super) options: &'s ParseOptions,
    pub(super) ast: Ast,
    /// Where variables are read and assigned, for the warnings.
    pub(super) usage: Usage,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// An expression, with a span that includes any brackets around it. The span in the tree does not.
#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub(super) id: ExprId,
    pub(super) span: Span,
}

impl<'s> Builder<'s> {
    pub(super) fn new(source: &'s str, options: &'s ParseOptions) -> Self {
        Builder {
            source,
            options,
            ast: Ast::default(),
            usage: Usage::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        self.ast.add(expr, span)
    }

    /// Adds an expression that has no brackets around it.
    pub(super) fn operand(&mut self, expr: Expr, span: Span) -> Operand {
        Operand { id: self.expr(expr, span), span }
    }

    /// A stand-in for an operand that the grammar never leaves out.
    pub(super) fn missing_operand(&mut self) -> Operand {
        self.operand(Expr::Bool(false), Span::default())
    }

    fn name(&mut self, word: Span) -> Name {
        self.ast.names.intern(&spelling(word.text(self.source)))
    }

    /// The expression that reads the variable at `word`.
    pub(super) fn variable(&mut self, word: Span) -> ExprId {
        let x = self.name(word);
        self.usage.note(x, word, false);
        self.expr(Expr::Variable(x), word)
    }

    /// The variable at `word`, which gets a value there.
    pub(super) fn target(&mut self, word: Span) -> Name {
        let x = self.name(word);
        self.usage.note(x, word, true);
        x
    }

    /// The constant at `span`. If its `digits` start later than it does, it has a minus sign.
    pub(super) fn number(&mut self, span: Span, digits: u32) -> ExprId {
        let (number, refusal) = self.ast.literals.signed(self.source, span, digits, self.options);
        if let Some(error) = refusal {
            self.errors.push(error);
        }
        let numeral = Numeral(self.ast.literals.intern(number));
        self.expr(Expr::Number(numeral), span)
    }

    /// `e₁; e₂; e₃` is `e₁; (e₂; e₃)`. It is built from its end, which needs no recursion.
    pub(super) fn sequence(&mut self, mut items: Vec<Operand>) -> ExprId {
        let mut rest = items.pop().unwrap_or_else(|| self.missing_operand());
        while let Some(first) = items.pop() {
            rest = self.operand(Expr::Seq(first.id, rest.id), first.span.to(rest.span));
        }
        rest.id
    }
}
