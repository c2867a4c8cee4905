//! The syntax in the shape that all dialects share.

use whilst_core::{Tree, deep};

use crate::ast::{Ast, Expr, Phrase, Stmt};

pub(crate) const CONSTRUCTS: &[&str] = &[
    "assign",
    "skip",
    "seq",
    "if",
    "while",
    "repeat",
    "abort",
    "choice",
    "par",
    "var",
    "proc",
    "call",
    "number",
    "variable",
    "negate",
    "add",
    "subtract",
    "multiply",
    "divide",
    "remainder",
    "resultis",
    "true",
    "false",
    "equal",
    "not-equal",
    "less",
    "less-equal",
    "greater",
    "greater-equal",
    "not",
    "and",
    "or",
];

impl Ast {
    pub(crate) fn tree(&self, phrase: Phrase) -> Tree {
        let parts: Vec<Tree> = self.children(phrase).map(|child| deep(|| self.tree(child))).collect();
        let (kind, name) = match phrase {
            Phrase::Stmt(id) => match self.stmt(id) {
                Stmt::Assign(x, _) => ("assign", Some(x)),
                Stmt::Skip => ("skip", None),
                Stmt::Seq(..) => ("seq", None),
                Stmt::If(..) => ("if", None),
                Stmt::While(..) => ("while", None),
                Stmt::Repeat(..) => ("repeat", None),
                Stmt::Abort => ("abort", None),
                Stmt::Choice(..) => ("choice", None),
                Stmt::Par(..) => ("par", None),
                Stmt::Var { name, .. } => ("var", Some(name)),
                Stmt::Proc { name, .. } => ("proc", Some(name)),
                Stmt::Call(p) => ("call", Some(p)),
            },
            Phrase::Expr(id) => match self.expr(id) {
                Expr::Number(n) => return Tree::named("number", self.numeral(n).to_string(), []),
                Expr::Bool(t) => return Tree::boolean(t),
                Expr::Variable(x) => ("variable", Some(x)),
                Expr::Negate(_) => ("negate", None),
                Expr::Binary(op, ..) => (op.kind(), None),
                Expr::ResultIs(..) => ("resultis", None),
                Expr::Not(_) => ("not", None),
                Expr::Logic(connective, ..) => (connective.kind(), None),
            },
        };
        Tree::named(kind, name.map_or("", |name| self.names.text(name)), parts)
    }
}
