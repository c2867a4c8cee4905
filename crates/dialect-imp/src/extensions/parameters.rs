//! `call p(a, z)`, for `proc p(val x, res r) is S`. The parameters are variables of a block around the body:
//! `x` starts with the value of `a`, `r` starts at 0, and at the end `r` is copied to `z`.
//!
//! The rules show one parameter of each kind. More are treated alike, from left to right.

use whilst_core::{Name, Rule, Value};

use crate::interface::{Actual, Applied, Argument, BigStep, Denotation, Proved, SmallStep, State, Stepped};
use crate::table::{BigRule, Rules, SmallRule};
use crate::tree::ExprId;

pub(super) static RULES: Rules = Rules::new(&[&BIND_NS], &[&BIND_SOS]);

const MEANS: &str = "p(val x, res r) means S, and k and l are free in s";

/// Evaluates the arguments of a call of `p`, from left to right.
fn actuals<S: State>(p: Name, arguments: ExprId, s: &mut S) -> Result<Vec<Actual>, S::Stop> {
    let mut actuals = Vec::new();
    for argument in s.arguments(p, arguments)? {
        actuals.push(match argument {
            Argument::Value(a) => Actual { value: s.value(a)?, copied_to: None },
            Argument::Result(z) => Actual { value: Value::ZERO, copied_to: Some(z) },
        });
    }
    Ok(actuals)
}

static BIND_NS: BigRule = BigRule::either(
    Rule::new(
        "bind_ns",
        &["⟨S[x ↦ x@k, r ↦ r@l], s[x@k ↦ 𝒜⟦a⟧s, r@l ↦ 0]⟩ ⇓ s′", "⟨z := r@l, s′⟩ ⇓ s″"],
        "⟨call p(a, z), s⟩ ⇓ s″ ∖ x@k ∖ r@l",
    )
    .provided(MEANS),
    Rule::new(
        "bind_ns",
        &["⟨a, s⟩ ⇓ n", "⟨S[x ↦ x@k, r ↦ r@l], s[x@k ↦ n, r@l ↦ 0]⟩ ⇓ s′", "⟨z := r@l, s′⟩ ⇓ s″"],
        "⟨call p(a, z), s⟩ ⇓ s″ ∖ x@k ∖ r@l",
    )
    .provided(MEANS),
);

pub(super) fn big_step<S: BigStep>(p: Name, arguments: ExprId, s: &mut S) -> Proved<S> {
    let actuals = actuals(p, arguments, s)?;
    s.by_body_of(&BIND_NS, p, &actuals)
}

static BIND_SOS: SmallRule = SmallRule::new(
    Rule::new(
        "bind_sos",
        &[],
        "⟨call p(a, z), s⟩ ⇒ ⟨begin var x@k; var r@l; S[x ↦ x@k, r ↦ r@l]; z := r@l end, s[x@k ↦ 𝒜⟦a⟧s, r@l ↦ 0]⟩",
    )
    .provided(MEANS),
);

pub(super) fn small_step(p: Name, arguments: ExprId, s: &mut impl SmallStep) -> Stepped {
    let actuals = actuals(p, arguments, s)?;
    s.by_body_of(&BIND_SOS, p, &actuals)
}

pub(super) fn denotation(p: Name, arguments: ExprId, s: &mut impl Denotation) -> Applied {
    let actuals = actuals(p, arguments, s)?;
    s.apply_body_of(p, &actuals)
}
