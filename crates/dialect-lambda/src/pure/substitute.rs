//! `t[x ↦ v]`, which never captures.
//!
//! Indices cannot be captured, but printed names could seem to be: putting `λz.y` for `x` in `λy.x`
//! must not print as `λy.λz.y`. So such a λ takes a new name, as it would on paper: `λy'.λz.y`.

use rustc_hash::FxHashSet;
use whilst_core::{Name, deep};

use super::ast::{Shape, Term};
use super::parsed::LambdaProgram;

/// The replacement of one parameter by a value.
pub(super) struct Substitution<'a> {
    program: &'a LambdaProgram,
    value: &'a Term,
    /// The free variables of the value, once they have been needed.
    free: Option<FxHashSet<Name>>,
    /// How many layers of the body have been rebuilt. The others are shared.
    pub(super) copied: u64,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(program: &'a LambdaProgram, value: &'a Term) -> Self {
        Substitution { program, value, free: None, copied: 0 }
    }

    /// The `body` of a λ, with the value in place of the parameter.
    pub(super) fn apply(&mut self, body: &Term) -> Term {
        self.under(0, body)
    }

    /// The same for a part of the body that is inside `depth` further λs.
    fn under(&mut self, depth: u32, term: &Term) -> Term {
        // Nothing reduces under a λ, so a variable that reaches out of the body is the parameter.
        // A part without one is shared, and not copied.
        if term.reach() <= depth {
            return term.clone();
        }
        self.copied += 1;
        deep(|| match term.shape() {
            Shape::Lambda(y, body) => {
                let y = self.harmless_name(y.0);
                let body = self.under(depth + 1, body);
                Term::lambda((y, self.program.names.text(y)), body, term.place())
            }
            Shape::Apply(t1, t2) => {
                Term::apply_at(self.under(depth, t1), self.under(depth, t2), term.place())
            }
            Shape::Bound(_) => self.value.clone(),
            Shape::Number(_) | Shape::Free(_) => term.clone(),
        })
    }

    /// `y`, or a fresh name if a `λy` would seem to capture a free variable of the value.
    fn harmless_name(&mut self, y: Name) -> Name {
        let Some(&fresh) = self.program.fresh_names.get(&y) else { return y };
        let free_in_value = self.free.get_or_insert_with(|| free_variables(self.value));
        if free_in_value.contains(&y) { fresh } else { y }
    }
}

/// `FV(t)`.
fn free_variables(term: &Term) -> FxHashSet<Name> {
    let mut free = FxHashSet::default();
    // A part may be shared exponentially often, so each is visited once.
    let mut seen = FxHashSet::default();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if term.has_free_variables() && seen.insert(term.serial()) {
            match term.shape() {
                Shape::Free(x) => {
                    free.insert(*x);
                }
                Shape::Lambda(_, body) => pending.push(body),
                Shape::Apply(t1, t2) => pending.extend([t1, t2]),
                Shape::Number(_) | Shape::Bound(_) => {}
            }
        }
    }
    free
}

#[cfg(test)]
mod tests {
    use whilst_core::ParseOptions;

    use super::*;
    use crate::pure::parse::parse;

    /// The text of what a redex reduces to.
    fn reduced(redex: &str) -> String {
        let program = parse(redex, &ParseOptions::default()).unwrap();
        let Shape::Apply(function, value) = program.root.shape() else { panic!("no application") };
        let Shape::Lambda(_, body) = function.shape() else { panic!("no function") };
        let result = Substitution::new(&program, value).apply(body);
        program.text_of(&result).replace('\\', "λ")
    }

    #[test]
    fn an_inner_parameter_hides_the_outer_one() {
        assert_eq!(reduced("(λx.x (λx.x)) 1"), "1 (λx.x)");
    }

    #[test]
    fn a_lambda_that_would_capture_is_renamed() {
        assert_eq!(reduced("(λx.λy.x) (λz.y)"), "λy'.λz.y");
        assert_eq!(reduced("(λx.λy.x) (λy.y)"), "λy.λy.y");
    }
}
