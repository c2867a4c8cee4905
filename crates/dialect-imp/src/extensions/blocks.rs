//! `begin var x := a; S end`: a variable that lasts as long as `S`. `x@l` is that variable, stored at location `l`.

use whilst_core::{Name, Rule};

use crate::interface::{Applied, BigStep, Denotation, Proved, SmallStep, Stepped};
use crate::table::{BigRule, Rules, SmallRule, TO_A_STATE, TO_SKIP};
use crate::tree::{ExprId, StmtId};

pub(super) static RULES: Rules =
    Rules::new(&[&VAR_NS], &[&VAR_SOS, &BLOCK_1, &BLOCK_2, &BLOCK_SKIP]).with_operand(&VAR_CONTEXT);

static VAR_NS: BigRule = BigRule::either(
    Rule::new("var_ns", &["⟨S[x ↦ x@l], s[x@l ↦ 𝒜⟦a⟧s]⟩ ⇓ s′"], "⟨begin var x := a; S end, s⟩ ⇓ s′ ∖ x@l")
        .provided("l is free in s"),
    Rule::new(
        "var_ns",
        &["⟨a, s⟩ ⇓ n", "⟨S[x ↦ x@l], s[x@l ↦ n]⟩ ⇓ s′"],
        "⟨begin var x := a; S end, s⟩ ⇓ s′ ∖ x@l",
    )
    .provided("l is free in s"),
);

pub(super) fn big_step<S: BigStep>(x: Name, a: ExprId, rest: StmtId, s: &mut S) -> Proved<S> {
    let n = s.value(a)?;
    s.declare_variable(x, n);
    s.by(&VAR_NS, [rest])
}

static VAR_SOS: SmallRule = SmallRule::new(
    Rule::new(
        "var_sos",
        &[],
        "⟨begin var x := a; S end, s⟩ ⇒ ⟨begin var x@l; S[x ↦ x@l] end, s[x@l ↦ 𝒜⟦a⟧s]⟩",
    )
    .provided("l is free in s"),
)
.or_on_value(
    Rule::new("var_sos", &[], "⟨begin var x := n; S end, s⟩ ⇒ ⟨begin var x@l; S[x ↦ x@l] end, s[x@l ↦ n]⟩")
        .provided("l is free in s"),
);
static VAR_CONTEXT: Rule = Rule::new(
    "var1_sos",
    &["⟨a, s⟩ ⇒ ⟨a′, s′⟩"],
    "⟨begin var x := a; S end, s⟩ ⇒ ⟨begin var x := a′; S end, s′⟩",
);
pub(crate) static BLOCK_1: SmallRule = SmallRule::new(
    Rule::new("block1_sos", &["⟨S, s⟩ ⇒ ⟨S′, s′⟩"], "⟨begin D; S end, s⟩ ⇒ ⟨begin D; S′ end, s′⟩")
        .provided("D is var x@l or proc p"),
);
pub(crate) static BLOCK_2: SmallRule = SmallRule::only(
    TO_A_STATE,
    Rule::new("block2_sos", &["⟨S, s⟩ ⇒ s′"], "⟨begin D; S end, s⟩ ⇒ s′ ∖ D")
        .provided("D is var x@l or proc p"),
);
pub(crate) static BLOCK_SKIP: SmallRule = SmallRule::only(
    TO_SKIP,
    Rule::new("block_skip_sos", &[], "⟨begin D; skip end, s⟩ ⇒ ⟨skip, s ∖ D⟩")
        .provided("D is var x@l or proc p"),
);

pub(super) fn small_step(x: Name, a: ExprId, rest: StmtId, s: &mut impl SmallStep) -> Stepped {
    let n = s.value(a)?;
    s.declare_variable(x, n);
    s.by(&VAR_SOS, rest)
}

/// The rest means what it does when `x` names a new location.
pub(super) fn denotation(x: Name, a: ExprId, rest: StmtId, s: &mut impl Denotation) -> Applied {
    let n = s.value(a)?;
    s.declare_variable(x, n);
    s.apply(rest)?;
    Ok(None)
}
