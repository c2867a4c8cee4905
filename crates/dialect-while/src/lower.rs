//! A program as the fast engine sees it: each expression becomes one of the engine's nodes.
//!
//! The engine must get stuck exactly as the big-step evaluator does. So a node that can be stuck has a site: the
//! rule that this evaluator would blame, and the place in the source.

use whilst_core::{Names, Rule, Settings, Value};
use whilst_engine::{Node, Source};

use crate::ast::{Expr, ExprId};
use crate::context::Context;
use crate::rules::*;

impl Source for Context<'_> {
    type Phrase = ExprId;
    const HAS_VALUE: bool = true;

    fn names(&self) -> &Names {
        self.ast.names()
    }

    fn settings(&self) -> &Settings {
        &self.options.settings
    }

    fn root(&self) -> ExprId {
        self.root
    }

    fn node(&self, id: ExprId) -> Option<Node<ExprId>> {
        let ast = self.ast;
        let site = |rule: &'static Rule, id: ExprId| (rule, ast.span(id));
        Some(match ast.expr(id) {
            Expr::Number(i) => Node::Constant(ast.numeral(i).clone()),
            Expr::Bool(b) => Node::Constant(Value::Bool(b)),
            Expr::Variable(x) => Node::Variable(x, site(&BS_VAR, id)),
            Expr::Assign(x, e) => Node::Assign(x, e),
            Expr::Seq(e1, e2) => Node::Seq(e1, e2),
            Expr::Op(op, e1, e2) => Node::Operate(op, e1, e2, site(&BS_OP, id)),
            Expr::If(e1, e2, e3) => Node::If(e1, e2, e3, site(&BS_IF_TRUE, e1)),
            Expr::While(e1, e2) => Node::While(e1, e2, site(&BS_WHILE_TRUE, e1), ast.span(id)),
            Expr::Logic(connective, e1, e2) => {
                Node::Logic(connective, e1, e2, site(&rules_of(connective).bs_undecided, e1))
            }
            Expr::Not(e) => Node::Not(e, site(&BS_NOT_TRUE, e)),
        })
    }
}
