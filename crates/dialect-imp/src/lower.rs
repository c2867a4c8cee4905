//! A program as the engine sees it. Each site names the rule that the big-step evaluator would blame.

use whilst_core::{Names, Rule, Settings, Trees, Value};
use whilst_engine::{Node, Source};

use crate::ast::{Expr, ExprId, Stmt, StmtId};
use crate::program::Context;
use crate::rules::natural::*;

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Stmt(StmtId),
    /// With the rule of its statement.
    Expr(ExprId, &'static Rule),
}

impl Source for Context<'_> {
    type Phrase = Part;
    const HAS_VALUE: bool = false;

    fn names(&self) -> &Names {
        self.ast.names()
    }

    fn settings(&self) -> &Settings {
        &self.settings
    }

    fn root(&self) -> Part {
        Part::Stmt(self.root)
    }

    fn node(&self, part: Part) -> Option<Node<Part>> {
        match part {
            Part::Stmt(id) => self.statement_node(id),
            Part::Expr(id, rule) => self.expression_node(id, rule),
        }
    }
}

impl Context<'_> {
    fn statement_node(&self, id: StmtId) -> Option<Node<Part>> {
        let rules = if self.settings.trees == Trees::Expressions { &BY_PREMISE } else { &BY_CONDITION };
        let (s, e, place) = (Part::Stmt, Part::Expr, self.ast.stmt_span(id));
        Some(match self.ast.stmt(id) {
            Stmt::Assign(x, a) => Node::Assign(x, e(a, &rules.ass)),
            Stmt::Skip => Node::Constant(Value::ZERO),
            Stmt::Seq(s1, s2) => Node::Seq(s(s1), s(s2)),
            Stmt::If(b, s1, s2) => Node::If(e(b, &rules.if_tt), s(s1), s(s2), (&rules.if_tt, place)),
            Stmt::While(b, body) => {
                Node::While(e(b, &rules.while_tt), s(body), (&rules.while_tt, place), place)
            }
            Stmt::Repeat(body, b) => {
                Node::Repeat(e(b, &rules.repeat_tt), s(body), (&rules.repeat_tt, place), place)
            }
            Stmt::Var { name, initial, rest, .. } => Node::Block(name, e(initial, &rules.var), s(rest)),
            Stmt::Abort => Node::Stuck(self.abort(id)),
            Stmt::Choice(..) | Stmt::Par(..) | Stmt::Proc { .. } | Stmt::Call(_) => return None,
        })
    }

    fn expression_node(&self, id: ExprId, outer: &'static Rule) -> Option<Node<Part>> {
        let has_own_rule = self.settings.trees == Trees::Expressions;
        let site = |own: &'static Rule| (if has_own_rule { own } else { outer }, self.ast.expr_span(id));
        let e = |id: ExprId| Part::Expr(id, outer);
        Some(match self.ast.expr(id) {
            Expr::Number(n) => Node::Constant(self.ast.numeral(n).clone()),
            Expr::Bool(t) => Node::Constant(Value::Bool(t)),
            Expr::Variable(x) => Node::Variable(x, site(&READ)),
            Expr::Negate(a) => Node::Negate(e(a), site(&NEG)),
            Expr::Binary(op, a1, a2) => {
                Node::Operate(op, e(a1), e(a2), site(if op.is_comparison() { &REL } else { &OP }))
            }
            Expr::Not(b) => Node::Not(e(b), site(outer)),
            Expr::Logic(connective, b1, b2) => Node::Logic(connective, e(b1), e(b2), site(outer)),
            Expr::ResultIs(..) => return None,
        })
    }
}
