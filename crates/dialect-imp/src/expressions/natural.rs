//! The big-step rules of expressions, for the courses in which an expression has a tree.

use whilst_core::{Rule, Settings};

use crate::tree::Expr;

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

// Winskel's short cuts that look only at the right operand. A written tree may use them; no evaluator does.
pub(crate) static CONJ_RIGHT_FF: Rule =
    Rule::new("conj_ff2_ns", &["⟨b₂, s⟩ ⇓ false"], "⟨b₁ ∧ b₂, s⟩ ⇓ false");
pub(crate) static DISJ_RIGHT_TT: Rule = Rule::new("disj_tt2_ns", &["⟨b₂, s⟩ ⇓ true"], "⟨b₁ ∨ b₂, s⟩ ⇓ true");

// The extensions that the parser reads only on its second attempt.
pub(crate) static LIST: Rule =
    Rule::new("list_ns", &["⟨w₁, s⟩ ⇓ v₁", "⟨w₂, s⟩ ⇓ v₂"], "⟨(w₁, w₂), s⟩ ⇓ v₁ · v₂");
pub(crate) static NEXT: Rule =
    Rule::new("next_ns", &[], "⟨read(), s⟩ ⇓ ⟨n, s[@in ↦ I]⟩").provided("s(@in) = n · I");
pub(crate) static SECOND_ATTEMPT_RULES: &[&Rule] = &[&LIST, &NEXT];

/// The rules of all the other expressions, in the order in which they are printed.
pub(crate) fn in_force(settings: &Settings) -> Vec<&'static Rule> {
    let mut rules = vec![&NUM, &READ, &NEG, &OP, &RESULTIS, &BOOL, &REL, &NOT_TT, &NOT_FF];
    if settings.short_circuit {
        rules.extend([&CONJ_TT, &CONJ_FF, &DISJ_TT, &DISJ_FF]);
    } else {
        rules.extend([&CONJ, &DISJ]);
    }
    rules
}

/// The rule that does not apply when this expression is itself stuck.
pub(crate) fn stuck_at(expr: Expr) -> &'static Rule {
    match expr {
        Expr::Negate(_) => &NEG,
        Expr::Binary(op, ..) if op.is_comparison() => &REL,
        Expr::Binary(..) => &OP,
        Expr::NextInput => &NEXT,
        _ => &READ,
    }
}
