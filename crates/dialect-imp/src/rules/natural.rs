//! Big-step rules.

use whilst_core::{Rule, Settings, Trees};

pub(crate) static SKIP: Rule = Rule::new("skip_ns", &[], "⟨skip, s⟩ ⇓ s");
pub(crate) static COMP: Rule = Rule::new("comp_ns", &["⟨S₁, s⟩ ⇓ s′", "⟨S₂, s′⟩ ⇓ s″"], "⟨S₁; S₂, s⟩ ⇓ s″");
pub(crate) static OR_1: Rule = Rule::new("or1_ns", &["⟨S₁, s⟩ ⇓ s′"], "⟨S₁ or S₂, s⟩ ⇓ s′");
pub(crate) static OR_2: Rule = Rule::new("or2_ns", &["⟨S₂, s⟩ ⇓ s′"], "⟨S₁ or S₂, s⟩ ⇓ s′");
pub(crate) static PROC: Rule = Rule::new("proc_ns", &["⟨S, s⟩ ⇓ s′"], "⟨begin proc p is S₁; S end, s⟩ ⇓ s′")
    .provided("p means S₁ within S");
pub(crate) static CALL: Rule =
    Rule::new("call_ns", &["⟨S, s⟩ ⇓ s′"], "⟨call p, s⟩ ⇓ s′").provided("p means S");

/// The rules of statements that contain an expression.
pub(crate) struct WithExpression {
    pub(crate) ass: Rule,
    pub(crate) if_tt: Rule,
    pub(crate) if_ff: Rule,
    pub(crate) while_tt: Rule,
    pub(crate) while_ff: Rule,
    pub(crate) repeat_tt: Rule,
    pub(crate) repeat_ff: Rule,
    pub(crate) var: Rule,
}

/// As Nielson and Nielson give them: the expression is in a side condition.
pub(crate) static BY_CONDITION: WithExpression = WithExpression {
    ass: Rule::new("ass_ns", &[], "⟨x := a, s⟩ ⇓ s[x ↦ 𝒜⟦a⟧s]"),
    if_tt: Rule::new("if_tt_ns", &["⟨S₁, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′")
        .provided("ℬ⟦b⟧s = true"),
    if_ff: Rule::new("if_ff_ns", &["⟨S₂, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′")
        .provided("ℬ⟦b⟧s = false"),
    while_tt: Rule::new("while_tt_ns", &["⟨S, s⟩ ⇓ s′", "⟨while b do S, s′⟩ ⇓ s″"], "⟨while b do S, s⟩ ⇓ s″")
        .provided("ℬ⟦b⟧s = true"),
    while_ff: Rule::new("while_ff_ns", &[], "⟨while b do S, s⟩ ⇓ s").provided("ℬ⟦b⟧s = false"),
    repeat_tt: Rule::new("repeat_tt_ns", &["⟨S, s⟩ ⇓ s′"], "⟨repeat S until b, s⟩ ⇓ s′")
        .provided("ℬ⟦b⟧s′ = true"),
    repeat_ff: Rule::new(
        "repeat_ff_ns",
        &["⟨S, s⟩ ⇓ s′", "⟨repeat S until b, s′⟩ ⇓ s″"],
        "⟨repeat S until b, s⟩ ⇓ s″",
    )
    .provided("ℬ⟦b⟧s′ = false"),
    var: Rule::new(
        "var_ns",
        &["⟨S[x ↦ x@l], s[x@l ↦ 𝒜⟦a⟧s]⟩ ⇓ s′"],
        "⟨begin var x := a; S end, s⟩ ⇓ s′ ∖ x@l",
    )
    .provided("l is free in s"),
};

/// As Winskel gives them: the expression has a tree of its own.
pub(crate) static BY_PREMISE: WithExpression = WithExpression {
    ass: Rule::new("ass_ns", &["⟨a, s⟩ ⇓ n"], "⟨x := a, s⟩ ⇓ s[x ↦ n]"),
    if_tt: Rule::new("if_tt_ns", &["⟨b, s⟩ ⇓ true", "⟨S₁, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′"),
    if_ff: Rule::new("if_ff_ns", &["⟨b, s⟩ ⇓ false", "⟨S₂, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′"),
    while_tt: Rule::new(
        "while_tt_ns",
        &["⟨b, s⟩ ⇓ true", "⟨S, s⟩ ⇓ s′", "⟨while b do S, s′⟩ ⇓ s″"],
        "⟨while b do S, s⟩ ⇓ s″",
    ),
    while_ff: Rule::new("while_ff_ns", &["⟨b, s⟩ ⇓ false"], "⟨while b do S, s⟩ ⇓ s"),
    repeat_tt: Rule::new("repeat_tt_ns", &["⟨S, s⟩ ⇓ s′", "⟨b, s′⟩ ⇓ true"], "⟨repeat S until b, s⟩ ⇓ s′"),
    repeat_ff: Rule::new(
        "repeat_ff_ns",
        &["⟨S, s⟩ ⇓ s′", "⟨b, s′⟩ ⇓ false", "⟨repeat S until b, s′⟩ ⇓ s″"],
        "⟨repeat S until b, s⟩ ⇓ s″",
    ),
    var: Rule::new(
        "var_ns",
        &["⟨a, s⟩ ⇓ n", "⟨S[x ↦ x@l], s[x@l ↦ n]⟩ ⇓ s′"],
        "⟨begin var x := a; S end, s⟩ ⇓ s′ ∖ x@l",
    )
    .provided("l is free in s"),
};

pub(crate) static NUM: Rule = Rule::new("num_ns", &[], "⟨n, s⟩ ⇓ n");
pub(crate) static READ: Rule = Rule::new("read_ns", &[], "⟨x, s⟩ ⇓ s(x)");
pub(crate) static NEG: Rule = Rule::new("neg_ns", &["⟨a, s⟩ ⇓ n₁"], "⟨-a, s⟩ ⇓ n").provided("n = 0 - n₁");
pub(crate) static OP: Rule =
    Rule::new("op_ns", &["⟨a₁, s⟩ ⇓ n₁", "⟨a₂, s⟩ ⇓ n₂"], "⟨a₁ op a₂, s⟩ ⇓ n").provided("n = n₁ op n₂");
pub(crate) static RESULTIS: Rule =
    Rule::new("resultis_ns", &["⟨S, s⟩ ⇓ s′", "⟨a, s′⟩ ⇓ ⟨n, s″⟩"], "⟨(S resultis a), s⟩ ⇓ ⟨n, s″⟩");
pub(crate) static BOOL: Rule = Rule::new("bool_ns", &[], "⟨t, s⟩ ⇓ t");
pub(crate) static REL: Rule =
    Rule::new("rel_ns", &["⟨a₁, s⟩ ⇓ n₁", "⟨a₂, s⟩ ⇓ n₂"], "⟨a₁ rel a₂, s⟩ ⇓ t").provided("t = (n₁ rel n₂)");
pub(crate) static NOT_TT: Rule = Rule::new("not_tt_ns", &["⟨b, s⟩ ⇓ true"], "⟨¬b, s⟩ ⇓ false");
pub(crate) static NOT_FF: Rule = Rule::new("not_ff_ns", &["⟨b, s⟩ ⇓ false"], "⟨¬b, s⟩ ⇓ true");
pub(crate) static CONJ_TT: Rule =
    Rule::new("conj_tt_ns", &["⟨b₁, s⟩ ⇓ true", "⟨b₂, s⟩ ⇓ t"], "⟨b₁ ∧ b₂, s⟩ ⇓ t");
pub(crate) static CONJ_FF: Rule = Rule::new("conj_ff_ns", &["⟨b₁, s⟩ ⇓ false"], "⟨b₁ ∧ b₂, s⟩ ⇓ false");
pub(crate) static DISJ_TT: Rule = Rule::new("disj_tt_ns", &["⟨b₁, s⟩ ⇓ true"], "⟨b₁ ∨ b₂, s⟩ ⇓ true");
pub(crate) static DISJ_FF: Rule =
    Rule::new("disj_ff_ns", &["⟨b₁, s⟩ ⇓ false", "⟨b₂, s⟩ ⇓ t"], "⟨b₁ ∨ b₂, s⟩ ⇓ t");
pub(crate) static CONJ: Rule =
    Rule::new("conj_ns", &["⟨b₁, s⟩ ⇓ t₁", "⟨b₂, s⟩ ⇓ t₂"], "⟨b₁ ∧ b₂, s⟩ ⇓ t").provided("t = t₁ ∧ t₂");
pub(crate) static DISJ: Rule =
    Rule::new("disj_ns", &["⟨b₁, s⟩ ⇓ t₁", "⟨b₂, s⟩ ⇓ t₂"], "⟨b₁ ∨ b₂, s⟩ ⇓ t").provided("t = t₁ ∨ t₂");

pub(super) fn in_force(settings: &Settings) -> Vec<&'static Rule> {
    let r = if settings.trees == Trees::Expressions { &BY_PREMISE } else { &BY_CONDITION };
    let mut rules = vec![&r.ass, &SKIP, &COMP, &r.if_tt, &r.if_ff, &r.while_tt, &r.while_ff];
    rules.extend([&r.repeat_tt, &r.repeat_ff, &OR_1, &OR_2, &r.var, &PROC, &CALL]);
    if settings.trees == Trees::Expressions {
        rules.extend([&NUM, &READ, &NEG, &OP, &RESULTIS, &BOOL, &REL, &NOT_TT, &NOT_FF]);
        match settings.short_circuit {
            true => rules.extend([&CONJ_TT, &CONJ_FF, &DISJ_TT, &DISJ_FF]),
            false => rules.extend([&CONJ, &DISJ]),
        }
    }
    rules
}
