//! The big-step rules as checks on trees that people write.

use std::rc::Rc;

use whilst_core::{Answer, Limit, ParseError, ParseOptions, Phrase, Premises, Rule, Start, Unmet};

use super::ast::{Shape, Term};
use super::parse::parse;
use super::parsed::LambdaProgram;
use super::rules::{R_APP, R_REFLEX};
use super::substitute::Substitution;

impl Phrase for LambdaProgram {
    fn text(&self) -> String {
        self.text_of(&self.root)
    }

    /// The term in prefix form, with indices for its bound variables.
    fn identity(&self) -> Option<String> {
        let word = |term: &Term| match term.shape() {
            Shape::Number(_) | Shape::Free(_) => self.text_of(term) + " ",
            Shape::Bound(index) => format!("#{index} "),
            Shape::Lambda(..) => "λ".to_owned(),
            Shape::Apply(..) => "@".to_owned(),
        };
        Some(self.root.layers().map(word).collect())
    }

    fn rules(&self, _: &Start) -> Result<Vec<&'static Rule>, Unmet> {
        match self.root.shape() {
            Shape::Number(_) | Shape::Lambda(..) => Ok(vec![&R_REFLEX]),
            Shape::Apply(..) => Ok(vec![&R_APP]),
            Shape::Free(_) | Shape::Bound(_) => Err(Unmet::Condition("a variable is not a value".to_owned())),
        }
    }

    fn apply(&self, _: &'static Rule, start: &Start, premises: &mut dyn Premises) -> Result<Answer, Unmet> {
        let Shape::Apply(t1, t2) = self.root.shape() else {
            return Ok(Answer { value: Some(self.text()), state: Rc::clone(&start.state) });
        };
        let v1 = premises.prove(&self.text_of(t1), start)?.value.ok_or(Unmet::Premise)?;
        let v2 = premises.prove(&self.text_of(t2), start)?.value.ok_or(Unmet::Premise)?;
        premises.prove(&substituted_body(&v1, &v2, &self.options)?, start)
    }
}

/// `t₃[x ↦ v₂]`, where `v₁` is `λx.t₃`. The two are read as one term, so that they share their names.
fn substituted_body(v1: &str, v2: &str, options: &ParseOptions) -> Result<String, Unmet> {
    let redex = parse(&format!("({v1}) ({v2})"), options).map_err(|error| match error {
        ParseError::Limit(limit, _) => Unmet::Limit(limit),
        ParseError::Invalid(_) => Unmet::Premise,
    })?;
    if let Shape::Apply(function, argument) = redex.root.shape()
        && let Shape::Lambda(_, t3) = function.shape()
    {
        let body = Substitution::new(&redex, argument).apply(t3);
        let fits = body.size() <= options.limits.term_size;
        return fits.then(|| redex.text_of(&body)).ok_or(Unmet::Limit(Limit::TermSize));
    }
    Err(Unmet::Condition(format!("needs a function on the left, and that gives `{v1}`")))
}
