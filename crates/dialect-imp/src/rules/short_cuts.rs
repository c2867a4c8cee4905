//! Winskel's short cuts that look only at the right operand. A written tree may use them; no evaluator does.

use whilst_core::Rule;

pub(crate) static CONJ_RIGHT_FF: Rule =
    Rule::new("conj_ff2_ns", &["⟨b₂, s⟩ ⇓ false"], "⟨b₁ ∧ b₂, s⟩ ⇓ false");
pub(crate) static DISJ_RIGHT_TT: Rule = Rule::new("disj_tt2_ns", &["⟨b₂, s⟩ ⇓ true"], "⟨b₁ ∨ b₂, s⟩ ⇓ true");
