//! The small-step rules of expressions, for `steps=expression`.

use whilst_core::{Rule, Settings};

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
pub(crate) static RESULTIS_SKIP: Rule =
    Rule::new("resultis_skip_sos", &[], "⟨(skip resultis a), s⟩ ⇒ ⟨a, s⟩");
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

// The extensions that the parser reads only on its second attempt.
pub(crate) static LIST_LEFT: Rule =
    Rule::new("list1_sos", &["⟨w₁, s⟩ ⇒ ⟨w₁′, s′⟩"], "⟨(w₁, w₂), s⟩ ⇒ ⟨(w₁′, w₂), s′⟩");
pub(crate) static LIST_RIGHT: Rule =
    Rule::new("list2_sos", &["⟨w, s⟩ ⇒ ⟨w′, s′⟩"], "⟨(v, w), s⟩ ⇒ ⟨(v, w′), s′⟩");
pub(crate) static LIST: Rule = Rule::new("list_sos", &[], "⟨(v₁, v₂), s⟩ ⇒ ⟨v₁ · v₂, s⟩");
pub(crate) static NEXT: Rule =
    Rule::new("next_sos", &[], "⟨read(), s⟩ ⇒ ⟨n, s[@in ↦ I]⟩").provided("s(@in) = n · I");
pub(crate) static SECOND_ATTEMPT_RULES: &[&Rule] = &[&LIST_LEFT, &LIST_RIGHT, &LIST, &NEXT];

/// The rules of all the other expressions, in the order in which they are printed.
pub(crate) fn in_force(settings: &Settings) -> Vec<&'static Rule> {
    let mut rules = vec![&READ, &NEG_CONTEXT, &NEG, &OP_LEFT, &OP_RIGHT, &OP, &RESULTIS_1];
    if settings.step_rules().ends_in_skip {
        rules.push(&RESULTIS_SKIP);
    } else {
        rules.push(&RESULTIS_2);
    }

    rules.extend([&NOT_CONTEXT, &NOT, &LOGIC_LEFT]);
    if settings.short_circuit {
        rules.extend([&CONJ_TT, &CONJ_FF, &DISJ_TT, &DISJ_FF]);
    } else {
        rules.extend([&LOGIC_RIGHT, &LOGIC]);
    }
    rules
}
