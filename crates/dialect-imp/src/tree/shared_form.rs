//! The syntax as a [`Tree`], the shape that all dialects share.

use whilst_core::signature::Kind;
use whilst_core::{Tree, deep};

use super::arena::Ast;
use super::expressions::Expr;
use super::handles::{ExprId, Phrase, StmtId};
use super::statements::Stmt;

impl Ast {
    /// All of a phrase but its parts: its construct, and its own name or numeral.
    #[doc(hidden)]
    pub fn construct(&self, phrase: Phrase) -> (&'static str, String) {
        match phrase {
            Phrase::Stmt(id) => (self[id].written().kind, self.text_of_statement(id)),
            Phrase::Expr(id) => (self.kind_of_expression(id).name(), self.text_of_expression(id)),
        }
    }

    pub(crate) fn tree(&self, phrase: Phrase) -> Tree {
        let parts: Vec<Tree> = self.children(phrase).map(|child| deep(|| self.tree(child))).collect();
        let (kind, text) = self.construct(phrase);
        Tree::named(kind, text, parts)
    }

    fn text_of_statement(&self, id: StmtId) -> String {
        if let Stmt::Proc { name, parameters, .. } = self[id] {
            return self.heading_text(name, parameters);
        }
        match self[id].written().name {
            Some(name) => self.names.text(name).to_owned(),
            None => String::new(),
        }
    }

    fn kind_of_expression(&self, id: ExprId) -> Kind {
        match self[id] {
            Expr::Number(_) if self.is_string(id) => Kind::String,
            Expr::Number(_) => Kind::Number,
            Expr::Variable(_) => Kind::Variable,
            Expr::Bool(truth) => Kind::of_truth(truth),
            Expr::Negate(_) => Kind::Negate,
            Expr::Binary(op, ..) => Kind::of_op(op),
            Expr::ResultIs(..) => Kind::ResultIs,
            Expr::List(..) => Kind::List,
            Expr::NextInput => Kind::NextInput,
            Expr::Not(_) => Kind::Not,
            Expr::Logic(connective, ..) => Kind::of_connective(connective),
        }
    }

    fn text_of_expression(&self, id: ExprId) -> String {
        match self[id] {
            Expr::Number(n) => self.numeral(n).to_string(),
            Expr::Variable(x) => self.names.text(x).to_owned(),
            _ => String::new(),
        }
    }
}
