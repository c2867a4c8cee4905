//! A term as the marker sees it, whether it is a statement or an expression.

use whilst_core::inference::{self, Answer, Derivable, Premises, Returned, Start, Structure};
use whilst_core::{Rule, Unmet, Value};

use super::term::Term;
use super::{expressions, statements};
use crate::tree::{Expr, Phrase, Stmt};

impl Derivable for Term {
    fn text(&self) -> String {
        self.printed()
    }

    fn structure(&self) -> Structure {
        self.nodes()
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        match self.root {
            Phrase::Stmt(id) => statements::rules(self, id),
            Phrase::Expr(id) => Ok(expressions::rules(self, id)),
        }
    }

    fn apply(
        &self,
        rule: &'static Rule,
        start: &Start,
        premises: &mut dyn Premises,
    ) -> Result<Answer, Unmet> {
        match self.root {
            Phrase::Stmt(id) => statements::apply(self, id, rule, start, premises),
            Phrase::Expr(id) => expressions::apply(self, id, rule, start, premises),
        }
    }

    fn denoted(&self) -> Option<Returned> {
        if let Some(jump) = self.jump() {
            return Some(Returned::Phrase(inference::Phrase::new(self.keyword(jump.statement()))));
        }
        let Phrase::Expr(id) = self.root else { return None };
        match self.ast()[id] {
            Expr::Number(n) => Some(Returned::Value(self.ast().numeral(n).clone())),
            Expr::Bool(t) => Some(Returned::Value(Value::Bool(t))),
            _ => None,
        }
    }

    fn regrouped(&self, first: &inference::Phrase, second: &inference::Phrase) -> Option<inference::Phrase> {
        let split = self.split_like(first.downcast()?)?;
        let fits = split.first.nodes() == first.structure() && split.second.nodes() == second.structure();
        fits.then(|| inference::Phrase::new(split.whole))
    }

    fn objection_as_result(&self) -> Option<&'static str> {
        match self.root {
            Phrase::Stmt(id) if self.ast()[id] == Stmt::Throw => {
                Some("no handler catches this exception, so the program is stuck")
            }
            _ => None,
        }
    }

    fn may_omit_state(&self) -> bool {
        matches!(self.root, Phrase::Expr(_))
    }
}
