//! Small-step rules, in three sets that share what they can.

use whilst_core::{Rule, Settings, Steps};

pub(crate) static COMP_1: Rule =
    Rule::new("comp1_sos", &["⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩"], "⟨S₁; S₂, s⟩ ⇒ ⟨S₁′; S₂, s′⟩");
pub(crate) static REPEAT: Rule =
    Rule::new("repeat_sos", &[], "⟨repeat S until b, s⟩ ⇒ ⟨S; if b then skip else repeat S until b, s⟩");
pub(crate) static OR_1: Rule = Rule::new("or1_sos", &[], "⟨S₁ or S₂, s⟩ ⇒ ⟨S₁, s⟩");
pub(crate) static OR_2: Rule = Rule::new("or2_sos", &[], "⟨S₁ or S₂, s⟩ ⇒ ⟨S₂, s⟩");
pub(crate) static PAR_1: Rule =
    Rule::new("par1_sos", &["⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁′ par S₂, s′⟩");
pub(crate) static PAR_3: Rule =
    Rule::new("par3_sos", &["⟨S₂, s⟩ ⇒ ⟨S₂′, s′⟩"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁ par S₂′, s′⟩");
pub(crate) static PROC: Rule =
    Rule::new("proc_sos", &[], "⟨begin proc p is S₁; S end, s⟩ ⇒ ⟨begin proc p; S end, s⟩")
        .provided("p means S₁ within S");
pub(crate) static CALL: Rule = Rule::new("call_sos", &[], "⟨call p, s⟩ ⇒ ⟨S, s⟩").provided("p means S");
pub(crate) static BLOCK_1: Rule =
    Rule::new("block1_sos", &["⟨S, s⟩ ⇒ ⟨S′, s′⟩"], "⟨begin D; S end, s⟩ ⇒ ⟨begin D; S′ end, s′⟩")
        .provided("D is var x@l or proc p");

// Where a step may end in a bare state: `steps=statement` and `steps=expression`.
pub(crate) static SKIP: Rule = Rule::new("skip_sos", &[], "⟨skip, s⟩ ⇒ s");
pub(crate) static COMP_2: Rule = Rule::new("comp2_sos", &["⟨S₁, s⟩ ⇒ s′"], "⟨S₁; S₂, s⟩ ⇒ ⟨S₂, s′⟩");
pub(crate) static WHILE: Rule =
    Rule::new("while_sos", &[], "⟨while b do S, s⟩ ⇒ ⟨if b then (S; while b do S) else skip, s⟩");
pub(crate) static PAR_2: Rule = Rule::new("par2_sos", &["⟨S₁, s⟩ ⇒ s′"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₂, s′⟩");
pub(crate) static PAR_4: Rule = Rule::new("par4_sos", &["⟨S₂, s⟩ ⇒ s′"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁, s′⟩");
pub(crate) static BLOCK_2: Rule = Rule::new("block2_sos", &["⟨S, s⟩ ⇒ s′"], "⟨begin D; S end, s⟩ ⇒ s′ ∖ D")
    .provided("D is var x@l or proc p");

// Where expressions take no steps: `steps=statement` and `steps=skip`.
pub(crate) static ASS: Rule = Rule::new("ass_sos", &[], "⟨x := a, s⟩ ⇒ s[x ↦ 𝒜⟦a⟧s]");
pub(crate) static IF_TT: Rule =
    Rule::new("if_tt_sos", &[], "⟨if b then S₁ else S₂, s⟩ ⇒ ⟨S₁, s⟩").provided("ℬ⟦b⟧s = true");
pub(crate) static IF_FF: Rule =
    Rule::new("if_ff_sos", &[], "⟨if b then S₁ else S₂, s⟩ ⇒ ⟨S₂, s⟩").provided("ℬ⟦b⟧s = false");
pub(crate) static VAR: Rule = Rule::new(
    "var_sos",
    &[],
    "⟨begin var x := a; S end, s⟩ ⇒ ⟨begin var x@l; S[x ↦ x@l] end, s[x@l ↦ 𝒜⟦a⟧s]⟩",
)
.provided("l is free in s");

// `steps=skip`
pub(crate) static ASS_TO_SKIP: Rule = Rule::new("ass_sos", &[], "⟨x := a, s⟩ ⇒ ⟨skip, s[x ↦ 𝒜⟦a⟧s]⟩");
pub(crate) static COMP_SKIP: Rule = Rule::new("comp_skip_sos", &[], "⟨skip; S, s⟩ ⇒ ⟨S, s⟩");
pub(crate) static WHILE_TT: Rule =
    Rule::new("while_tt_sos", &[], "⟨while b do S, s⟩ ⇒ ⟨S; while b do S, s⟩").provided("ℬ⟦b⟧s = true");
pub(crate) static WHILE_FF: Rule =
    Rule::new("while_ff_sos", &[], "⟨while b do S, s⟩ ⇒ ⟨skip, s⟩").provided("ℬ⟦b⟧s = false");
pub(crate) static PAR_SKIP_1: Rule = Rule::new("par_skip1_sos", &[], "⟨skip par S, s⟩ ⇒ ⟨S, s⟩");
pub(crate) static PAR_SKIP_2: Rule = Rule::new("par_skip2_sos", &[], "⟨S par skip, s⟩ ⇒ ⟨S, s⟩");
pub(crate) static BLOCK_SKIP: Rule =
    Rule::new("block_skip_sos", &[], "⟨begin D; skip end, s⟩ ⇒ ⟨skip, s ∖ D⟩")
        .provided("D is var x@l or proc p");

// `steps=expression`
pub(crate) static ASS_CONTEXT: Rule =
    Rule::new("ass1_sos", &["⟨a, s⟩ ⇒ ⟨a′, s′⟩"], "⟨x := a, s⟩ ⇒ ⟨x := a′, s′⟩");
pub(crate) static ASS_VALUE: Rule = Rule::new("ass_sos", &[], "⟨x := n, s⟩ ⇒ s[x ↦ n]");
pub(crate) static IF_CONTEXT: Rule =
    Rule::new("if1_sos", &["⟨b, s⟩ ⇒ ⟨b′, s′⟩"], "⟨if b then S₁ else S₂, s⟩ ⇒ ⟨if b′ then S₁ else S₂, s′⟩");
pub(crate) static IF_TRUE: Rule = Rule::new("if_tt_sos", &[], "⟨if true then S₁ else S₂, s⟩ ⇒ ⟨S₁, s⟩");
pub(crate) static IF_FALSE: Rule = Rule::new("if_ff_sos", &[], "⟨if false then S₁ else S₂, s⟩ ⇒ ⟨S₂, s⟩");
pub(crate) static VAR_CONTEXT: Rule = Rule::new(
    "var1_sos",
    &["⟨a, s⟩ ⇒ ⟨a′, s′⟩"],
    "⟨begin var x := a; S end, s⟩ ⇒ ⟨begin var x := a′; S end, s′⟩",
);
pub(crate) static VAR_VALUE: Rule =
    Rule::new("var_sos", &[], "⟨begin var x := n; S end, s⟩ ⇒ ⟨begin var x@l; S[x ↦ x@l] end, s[x@l ↦ n]⟩")
        .provided("l is free in s");
pub(crate) static READ: Rule = Rule::new("read_sos", &[], "⟨x, s⟩ ⇒ ⟨s(x), s⟩");
pub(crate) static NEG_CONTEXT: Rule = Rule::new("neg1_sos", &["⟨a, s⟩ ⇒ ⟨a′, s′⟩"], "⟨-a, s⟩ ⇒ ⟨-a′, s′⟩");
pub(crate) static NEG: Rule = Rule::new("neg_sos", &[], "⟨-(n₁), s⟩ ⇒ ⟨n, s⟩").provided("n = 0 - n₁");
pub(crate) static OP_LEFT: Rule =
    Rule::new("op1_sos", &["⟨a₁, s⟩ ⇒ ⟨a₁′, s′⟩"], "⟨a₁ op a₂, s⟩ ⇒ ⟨a₁′ op a₂, s′⟩");
pub(crate) static OP_RIGHT: Rule =
    Rule::new("op2_sos", &["⟨a, s⟩ ⇒ ⟨a′, s′⟩"], "⟨n op a, s⟩ ⇒ ⟨n op a′, s′⟩");
pub(crate) static OP: Rule = Rule::new("op_sos", &[], "⟨n₁ op n₂, s⟩ ⇒ ⟨v, s⟩").provided("v = n₁ op n₂");
pub(crate) static RESULTIS_1: Rule =
    Rule::new("resultis1_sos", &["⟨S, s⟩ ⇒ ⟨S′, s′⟩"], "⟨(S resultis a), s⟩ ⇒ ⟨(S′ resultis a), s′⟩");
pub(crate) static RESULTIS_2: Rule =
    Rule::new("resultis2_sos", &["⟨S, s⟩ ⇒ s′"], "⟨(S resultis a), s⟩ ⇒ ⟨a, s′⟩");
pub(crate) static NOT_CONTEXT: Rule = Rule::new("not1_sos", &["⟨b, s⟩ ⇒ ⟨b′, s′⟩"], "⟨¬b, s⟩ ⇒ ⟨¬b′, s′⟩");
pub(crate) static NOT: Rule = Rule::new("not_sos", &[], "⟨¬t₁, s⟩ ⇒ ⟨t, s⟩").provided("t = ¬t₁");
pub(crate) static LOGIC_LEFT: Rule =
    Rule::new("logic1_sos", &["⟨b₁, s⟩ ⇒ ⟨b₁′, s′⟩"], "⟨b₁ op b₂, s⟩ ⇒ ⟨b₁′ op b₂, s′⟩")
        .provided("op is ∧ or ∨");
pub(crate) static CONJ_TT: Rule = Rule::new("conj_tt_sos", &[], "⟨true ∧ b, s⟩ ⇒ ⟨b, s⟩");
pub(crate) static CONJ_FF: Rule = Rule::new("conj_ff_sos", &[], "⟨false ∧ b, s⟩ ⇒ ⟨false, s⟩");
pub(crate) static DISJ_TT: Rule = Rule::new("disj_tt_sos", &[], "⟨true ∨ b, s⟩ ⇒ ⟨true, s⟩");
pub(crate) static DISJ_FF: Rule = Rule::new("disj_ff_sos", &[], "⟨false ∨ b, s⟩ ⇒ ⟨b, s⟩");
pub(crate) static LOGIC_RIGHT: Rule =
    Rule::new("logic2_sos", &["⟨b, s⟩ ⇒ ⟨b′, s′⟩"], "⟨t op b, s⟩ ⇒ ⟨t op b′, s′⟩").provided("op is ∧ or ∨");
pub(crate) static LOGIC: Rule =
    Rule::new("logic_sos", &[], "⟨t₁ op t₂, s⟩ ⇒ ⟨t, s⟩").provided("t = t₁ op t₂");

pub(super) fn in_force(settings: &Settings) -> Vec<&'static Rule> {
    let pars = [&PAR_1, &PAR_2, &PAR_3, &PAR_4];
    let (core, par, blocks): (&[&Rule], _, &[&Rule]) = match settings.steps {
        Steps::Statement => {
            (&[&ASS, &SKIP, &COMP_1, &COMP_2, &IF_TT, &IF_FF, &WHILE], pars, &[&VAR, &BLOCK_1, &BLOCK_2])
        }
        Steps::Skip => (
            &[&ASS_TO_SKIP, &COMP_1, &COMP_SKIP, &IF_TT, &IF_FF, &WHILE_TT, &WHILE_FF],
            [&PAR_1, &PAR_SKIP_1, &PAR_3, &PAR_SKIP_2],
            &[&VAR, &BLOCK_1, &BLOCK_SKIP],
        ),
        Steps::Expression => (
            &[&ASS_CONTEXT, &ASS_VALUE, &SKIP, &COMP_1, &COMP_2, &IF_CONTEXT, &IF_TRUE, &IF_FALSE, &WHILE],
            pars,
            &[&VAR_CONTEXT, &VAR_VALUE, &BLOCK_1, &BLOCK_2],
        ),
    };
    let mut rules = [core, &[&REPEAT, &OR_1, &OR_2], &par, blocks, &[&PROC, &CALL]].concat();
    if settings.steps == Steps::Expression {
        rules.extend([&READ, &NEG_CONTEXT, &NEG, &OP_LEFT, &OP_RIGHT, &OP, &RESULTIS_1, &RESULTIS_2]);
        rules.extend([&NOT_CONTEXT, &NOT, &LOGIC_LEFT]);
        match settings.short_circuit {
            true => rules.extend([&CONJ_TT, &CONJ_FF, &DISJ_TT, &DISJ_FF]),
            false => rules.extend([&LOGIC_RIGHT, &LOGIC]),
        }
    }
    rules
}
