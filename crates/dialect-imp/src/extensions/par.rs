//! `S₁ par S₂`: the steps of the two statements interleave.
//!
//! A big step runs a whole statement at once, so there is no big-step rule. The small-step rules only
//! say where the next step happens, and `drivers::stepper::threads` follows them.

use whilst_core::Rule;

use crate::table::{Rules, SmallRule, TO_A_STATE, TO_SKIP};

pub(super) static RULES: Rules = Rules::new(&[], &[&PAR_1, &PAR_2, &PAR_SKIP_1, &PAR_3, &PAR_4, &PAR_SKIP_2]);

pub(crate) static PAR_1: SmallRule =
    SmallRule::new(Rule::new("par1_sos", &["⟨S₁, s⟩ ⇒ ⟨S₁′, s′⟩"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁′ par S₂, s′⟩"));
pub(crate) static PAR_2: SmallRule =
    SmallRule::only(TO_A_STATE, Rule::new("par2_sos", &["⟨S₁, s⟩ ⇒ s′"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₂, s′⟩"));
pub(crate) static PAR_3: SmallRule =
    SmallRule::new(Rule::new("par3_sos", &["⟨S₂, s⟩ ⇒ ⟨S₂′, s′⟩"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁ par S₂′, s′⟩"));
pub(crate) static PAR_4: SmallRule =
    SmallRule::only(TO_A_STATE, Rule::new("par4_sos", &["⟨S₂, s⟩ ⇒ s′"], "⟨S₁ par S₂, s⟩ ⇒ ⟨S₁, s′⟩"));
pub(crate) static PAR_SKIP_1: SmallRule =
    SmallRule::only(TO_SKIP, Rule::new("par_skip1_sos", &[], "⟨skip par S, s⟩ ⇒ ⟨S, s⟩"));
pub(crate) static PAR_SKIP_2: SmallRule =
    SmallRule::only(TO_SKIP, Rule::new("par_skip2_sos", &[], "⟨S par skip, s⟩ ⇒ ⟨S, s⟩"));
