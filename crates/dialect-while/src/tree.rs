//! The syntax in the shape that all dialects share.

use whilst_core::{Tree, deep};

use crate::ast::{Ast, Expr, ExprId};

pub(crate) const CONSTRUCTS: &[&str] = &[
    "number",
    "true",
    "false",
    "variable",
    "assign",
    "seq",
    "if",
    "while",
    "add",
    "subtract",
    "multiply",
    "divide",
    "less",
    "less-equal",
    "greater",
    "greater-equal",
    "not",
    "and",
    "or",
];

impl Ast {
    pub(crate) fn tree(&self, id: ExprId) -> Tree {
        let parts: Vec<Tree> = self.expr(id).children().map(|child| deep(|| self.tree(child))).collect();
        match self.expr(id) {
            Expr::Number(i) => Tree::named("number", self.numeral(i).to_string(), parts),
            Expr::Bool(b) => Tree::boolean(b),
            Expr::Variable(x) => Tree::named("variable", self.names.text(x), parts),
            Expr::Assign(x, _) => Tree::named("assign", self.names.text(x), parts),
            Expr::Seq(..) => Tree::new("seq", parts),
            Expr::Op(op, ..) => Tree::new(op.kind(), parts),
            Expr::If(..) => Tree::new("if", parts),
            Expr::While(..) => Tree::new("while", parts),
            Expr::Logic(connective, ..) => Tree::new(connective.kind(), parts),
            Expr::Not(_) => Tree::new("not", parts),
        }
    }
}
