//! A program as the engine sees it. Each site names the rule that the big-step evaluator would blame.

use whilst_core::{Names, Rule, Settings, Trees, Value};
use whilst_engine::{Node, Source};

use crate::context::Context;
use crate::expressions::natural::stuck_at;
use crate::rules;
use crate::tree::{Expr, ExprId, Stmt, StmtId};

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
    /// None for a construct that the engine lacks. A reference evaluator then runs the program.
    fn statement_node(&self, id: StmtId) -> Option<Node<Part>> {
        let (stmt, place) = (self.ast[id], self.ast.stmt_span(id));
        let Some(rule) = rules::of(stmt).big_step_in_force(self.settings.trees == Trees::Expressions).next()
        else {
            return (stmt == Stmt::Abort).then(|| Node::Stuck(self.no_rule(id)));
        };
        let (s, e) = (Part::Stmt, |id: ExprId| Part::Expr(id, rule));
        Some(match stmt {
            Stmt::Assign(x, a) => Node::Assign(x, e(a)),
            Stmt::Skip => Node::Constant(Value::ZERO),
            Stmt::Seq(s1, s2) => Node::Seq(s(s1), s(s2)),
            Stmt::If(b, s1, s2) => Node::If(e(b), s(s1), s(s2), (rule, place)),
            Stmt::While(b, body) => Node::While(e(b), s(body), (rule, place), place),
            Stmt::Repeat(body, b) => Node::Repeat(e(b), s(body), (rule, place), place),
            Stmt::Var { name, initial, rest, .. } => Node::Block(name, e(initial), s(rest)),
            _ => return None,
        })
    }

    fn expression_node(&self, id: ExprId, outer: &'static Rule) -> Option<Node<Part>> {
        let has_own_rule = self.settings.trees == Trees::Expressions;
        let site = (if has_own_rule { stuck_at(self.ast[id]) } else { outer }, self.ast.expr_span(id));
        let e = |id: ExprId| Part::Expr(id, outer);
        Some(match self.ast[id] {
            Expr::Number(n) => Node::Constant(self.ast.numeral(n).clone()),
            Expr::Bool(t) => Node::Constant(Value::Bool(t)),
            Expr::Variable(x) => Node::Variable(x, site),
            Expr::Negate(a) => Node::Negate(e(a), site),
            Expr::Binary(op, a1, a2) => Node::Operate(op, e(a1), e(a2), site),
            Expr::Not(b) => Node::Not(e(b), site),
            Expr::Logic(connective, b1, b2) => Node::Logic(connective, e(b1), e(b2), site),
            Expr::ResultIs(..) => return None,
        })
    }
}
