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
    /// All of an expression but its parts: its construct, and its own name or numeral.
    pub(crate) fn construct(&self, id: ExprId) -> (&'static str, String) {
        let bare = |kind: &'static str| (kind, String::new());
        match self.expr(id) {
            Expr::Number(i) => ("number", self.numeral(i).to_string()),
            Expr::Bool(true) => bare("true"),
            Expr::Bool(false) => bare("false"),
            Expr::Variable(x) => ("variable", self.names.text(x).to_owned()),
            Expr::Assign(x, _) => ("assign", self.names.text(x).to_owned()),
            Expr::Seq(..) => bare("seq"),
            Expr::Op(op, ..) => bare(op.kind()),
            Expr::If(..) => bare("if"),
            Expr::While(..) => bare("while"),
            Expr::Logic(connective, ..) => bare(connective.kind()),
            Expr::Not(_) => bare("not"),
        }
    }

    pub(crate) fn tree(&self, id: ExprId) -> Tree {
        let parts: Vec<Tree> = self.expr(id).children().map(|child| deep(|| self.tree(child))).collect();
        let (kind, text) = self.construct(id);
        Tree::named(kind, text, parts)
    }
}
