//! The big-step rules of the textbook's five statements.

use whilst_core::Rule;

use crate::table::BigRule;

pub(crate) static ASS: BigRule = BigRule::either(
    Rule::new("ass_ns", &[], "⟨x := a, s⟩ ⇓ s[x ↦ 𝒜⟦a⟧s]"),
    Rule::new("ass_ns", &["⟨a, s⟩ ⇓ n"], "⟨x := a, s⟩ ⇓ s[x ↦ n]"),
);
pub(crate) static SKIP: BigRule = BigRule::new(Rule::new("skip_ns", &[], "⟨skip, s⟩ ⇓ s"));
pub(crate) static COMP: BigRule =
    BigRule::new(Rule::new("comp_ns", &["⟨S₁, s⟩ ⇓ s′", "⟨S₂, s′⟩ ⇓ s″"], "⟨S₁; S₂, s⟩ ⇓ s″"));
pub(crate) static IF_TT: BigRule = BigRule::either(
    Rule::new("if_tt_ns", &["⟨S₁, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′").provided("ℬ⟦b⟧s = true"),
    Rule::new("if_tt_ns", &["⟨b, s⟩ ⇓ true", "⟨S₁, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′"),
);
pub(crate) static IF_FF: BigRule = BigRule::either(
    Rule::new("if_ff_ns", &["⟨S₂, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′").provided("ℬ⟦b⟧s = false"),
    Rule::new("if_ff_ns", &["⟨b, s⟩ ⇓ false", "⟨S₂, s⟩ ⇓ s′"], "⟨if b then S₁ else S₂, s⟩ ⇓ s′"),
);
pub(crate) static WHILE_TT: BigRule = BigRule::either(
    Rule::new("while_tt_ns", &["⟨S, s⟩ ⇓ s′", "⟨while b do S, s′⟩ ⇓ s″"], "⟨while b do S, s⟩ ⇓ s″")
        .provided("ℬ⟦b⟧s = true"),
    Rule::new(
        "while_tt_ns",
        &["⟨b, s⟩ ⇓ true", "⟨S, s⟩ ⇓ s′", "⟨while b do S, s′⟩ ⇓ s″"],
        "⟨while b do S, s⟩ ⇓ s″",
    ),
);
pub(crate) static WHILE_FF: BigRule = BigRule::either(
    Rule::new("while_ff_ns", &[], "⟨while b do S, s⟩ ⇓ s").provided("ℬ⟦b⟧s = false"),
    Rule::new("while_ff_ns", &["⟨b, s⟩ ⇓ false"], "⟨while b do S, s⟩ ⇓ s"),
);
