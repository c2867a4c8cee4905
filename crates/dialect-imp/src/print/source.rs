//! The outermost layer of a phrase of the program.

use whilst_core::{BinaryOp, Connective, Name, Scoping, Slot, Value};
use whilst_syntax::print::{Layer, Word};

use super::printer::{PhrasePrinter, Printable, constant};
use crate::scope::Scope;
use crate::tree::expressions::{LIST, NEGATE, NEXT_INPUT, NOT, RESULTIS, VARIABLE, connection, operation};
use crate::tree::{Expr, ExprId, Phrase, Stmt, StmtId};

impl<'a> PhrasePrinter<'a, '_> {
    pub(super) fn statement(&self, id: StmtId, scope: Scope) -> Layer<'_, Printable<'a>> {
        let stmt = self.context.ast[id];
        let written = stmt.written();

        let parts = std::array::from_fn(|index| {
            let part = written.parts[index]?;
            Some(Printable::Source(part, self.scope_of_part(stmt, index, scope)))
        });
        let word = self.word(stmt, written.name, scope);
        Layer { template: written.template, word, parts, continues: stmt.continues() }
    }

    /// The scope for the part of a statement that has this `index`. A declaration hides any outer variable of its name.
    #[inline(always)]
    fn scope_of_part(&self, stmt: Stmt, index: usize, scope: Scope) -> Scope {
        let scopes = &self.context.scopes;
        let is_first = index == 0;
        match stmt {
            // The first part of `var x := a; S` is `a`, in which `x` is still the outer one.
            Stmt::Var { name, .. } if !is_first => scopes.hiding(scope, name),
            // The first part of a procedure is its body. Unless scope is static, each call decides what that means.
            Stmt::Proc { .. } if is_first && scopes.scoping != Scoping::Static => Scope::default(),
            Stmt::Proc { parameters, .. } if is_first => {
                let mut body_scope = scope;
                for parameter in self.context.ast.parameters(parameters) {
                    body_scope = scopes.hiding(body_scope, parameter.name);
                }
                body_scope
            }
            _ => scope,
        }
    }

    /// How a statement shows the `name` that it has in it, such as the `x` of `x := a`.
    #[inline]
    pub(crate) fn word(&self, stmt: Stmt, name: Option<Name>, scope: Scope) -> Word<'a> {
        let Some(name) = name else { return Word::None };
        match stmt {
            Stmt::Proc { parameters, .. } => Word::Pieces(self.context.ast.heading(name, parameters)),
            _ if stmt.target().is_some() => self.name(self.context.scopes.slot(scope, name)),
            // A procedure that is called has no location, and a variable that is declared has none yet.
            _ => self.name(Slot::global(name)),
        }
    }

    /// `x`, or `x@1` for the variable of a block.
    pub(super) fn name(&self, x: Slot) -> Word<'a> {
        Word::Name(self.context.ast.names.text(x.name), x.location)
    }

    pub(super) fn expression(&self, id: ExprId, scope: Scope) -> Layer<'_, Printable<'a>> {
        let e = |id: ExprId| Printable::Source(Phrase::Expr(id), scope);
        match self.context.ast[id] {
            Expr::Number(n) => constant(self.context.ast.numeral(n).clone()),
            Expr::Bool(t) => constant(Value::Bool(t)),
            Expr::Variable(x) => Layer::new(&VARIABLE, self.name(self.context.scopes.slot(scope, x)), []),
            Expr::Negate(a) => Layer::new(&NEGATE, Word::None, [e(a)]),
            Expr::Binary(op, a1, a2) => binary(e(a1), op, e(a2)),
            Expr::ResultIs(body, a) => {
                let body = Printable::Source(Phrase::Stmt(body), scope);
                Layer::new(&RESULTIS, Word::None, [body, e(a)])
            }
            Expr::List(w1, w2) => Layer::new(&LIST, Word::None, [e(w1), e(w2)]),
            Expr::NextInput => Layer::new(&NEXT_INPUT, Word::None, []),
            Expr::Not(b) => Layer::new(&NOT, Word::None, [e(b)]),
            Expr::Logic(connective, b1, b2) => logic(e(b1), connective, e(b2)),
        }
    }
}

/// `a₁ op a₂`
#[inline]
pub(super) fn binary<'w, 'a>(a1: Printable<'a>, op: BinaryOp, a2: Printable<'a>) -> Layer<'w, Printable<'a>> {
    Layer::new(operation(op), Word::Operator(op.symbol()), [a1, a2])
}

/// `b₁ ∧ b₂` or `b₁ ∨ b₂`
#[inline]
pub(super) fn logic<'w, 'a>(
    b1: Printable<'a>,
    connective: Connective,
    b2: Printable<'a>,
) -> Layer<'w, Printable<'a>> {
    let (template, symbol) = connection(connective);
    Layer::new(template, Word::Operator(symbol), [b1, b2])
}
