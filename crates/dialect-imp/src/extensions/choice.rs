//! `S₁ or S₂`: either statement may run. It has no denotation, since it may end in several states.

use whilst_core::Rule;

use crate::interface::{BigStep, Proved, SmallStep, Stepped};
use crate::table::{BigRule, Rules, SmallRule};
use crate::tree::StmtId;

pub(super) static RULES: Rules = Rules::new(&[&OR_1_NS, &OR_2_NS], &[&OR_1_SOS, &OR_2_SOS]);

static OR_1_NS: BigRule = BigRule::new(Rule::new("or1_ns", &["⟨S₁, s⟩ ⇓ s′"], "⟨S₁ or S₂, s⟩ ⇓ s′"));
static OR_2_NS: BigRule = BigRule::new(Rule::new("or2_ns", &["⟨S₂, s⟩ ⇓ s′"], "⟨S₁ or S₂, s⟩ ⇓ s′"));

pub(super) fn big_step<S: BigStep>(s1: StmtId, s2: StmtId, s: &mut S) -> Proved<S> {
    if s.takes_first() { s.by(&OR_1_NS, [s1]) } else { s.by(&OR_2_NS, [s2]) }
}

static OR_1_SOS: SmallRule = SmallRule::new(Rule::new("or1_sos", &[], "⟨S₁ or S₂, s⟩ ⇒ ⟨S₁, s⟩"));
static OR_2_SOS: SmallRule = SmallRule::new(Rule::new("or2_sos", &[], "⟨S₁ or S₂, s⟩ ⇒ ⟨S₂, s⟩"));

pub(super) fn small_step(s1: StmtId, s2: StmtId, s: &mut impl SmallStep) -> Stepped {
    if s.takes_first() { s.by(&OR_1_SOS, s1) } else { s.by(&OR_2_SOS, s2) }
}
