//! Lowering the expressions of imp. They keep their shape, and each name is resolved to its variable.

use whilst_core::{Value, deep};
use whilst_imp::schema::Sort;
use whilst_imp::tree;

use super::lowering::{Lowering, Scope};
use crate::code::{Expr, ExprId, StandIn};

impl Lowering<'_> {
    pub(super) fn expr(&mut self, id: tree::ExprId, scope: &Scope) -> Option<ExprId> {
        self.count_phrase(scope)?;
        let expr = deep(|| self.expr_root(id, scope))?;
        Some(self.code.add_expr(expr))
    }

    fn expr_root(&mut self, id: tree::ExprId, scope: &Scope) -> Option<Expr> {
        Some(match self.ast[id] {
            tree::Expr::Number(n) => match self.ast.numeral(n) {
                Value::Text(text) => Expr::Text(text.plain()),
                number => Expr::Number(number.as_int()?.clone()),
            },
            tree::Expr::Bool(t) => Expr::Bool(t),
            tree::Expr::Variable(x) => match self.placeholders.get(self.text(x)) {
                Some(&sort) => self.placeholder(self.text(x), sort, scope)?,
                None => Expr::Variable(self.resolve(x, scope)),
            },
            tree::Expr::Negate(a) => Expr::Negate(self.expr(a, scope)?),
            tree::Expr::Not(b) => Expr::Not(self.expr(b, scope)?),
            tree::Expr::Binary(op, a1, a2) => Expr::Binary(op, self.expr(a1, scope)?, self.expr(a2, scope)?),
            tree::Expr::Logic(op, b1, b2) => Expr::Logic(op, self.expr(b1, scope)?, self.expr(b2, scope)?),
            tree::Expr::List(w1, w2) => Expr::List(self.expr(w1, scope)?, self.expr(w2, scope)?),
            tree::Expr::NextInput if scope.in_par => return None,
            tree::Expr::NextInput => Expr::NextInput,
            tree::Expr::ResultIs(body, a) => Expr::ResultIs(self.stmt(body, scope)?, self.expr(a, scope)?),
        })
    }

    /// A placeholder is a function of the globals. In a block it might read other variables too, so it is not lowered.
    fn placeholder(&mut self, name: &str, sort: Sort, scope: &Scope) -> Option<Expr> {
        if scope.in_block {
            return None;
        }
        if let Some(&StandIn::Call(function)) = self.code.stand_ins.get(name) {
            let state = self.code.law_variables().into_iter().map(|x| self.code.value_of(x)).collect();
            return Some(Expr::Call(function, state));
        }
        Some(self.code.placeholder(name, sort == Sort::Condition))
    }
}
