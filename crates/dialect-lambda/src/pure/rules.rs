//! The rule table. The names are those of Victoria University of Wellington's SWEN 430.

use whilst_core::{Rule, RuleSet};

pub(super) static R_REFLEX: Rule = Rule::new("R-Reflex", &[], "v ⇓ v");
pub(super) static R_APP: Rule = Rule::new("R-App", &["t₁ ⇓ λx.t₃", "t₂ ⇓ v₂", "t₃[x ↦ v₂] ⇓ v"], "t₁ t₂ ⇓ v");

pub(super) static R_APP_1: Rule = Rule::new("R-App1", &["t₁ ⇒ t₁′"], "t₁ t₂ ⇒ t₁′ t₂");
pub(super) static R_APP_2: Rule = Rule::new("R-App2", &["t₂ ⇒ t₂′"], "v₁ t₂ ⇒ v₁ t₂′");
pub(super) static R_APP_3: Rule = Rule::new("R-App3", &[], "(λx.t) v ⇒ t[x ↦ v]");

pub(super) fn all() -> RuleSet {
    RuleSet {
        big_step: vec![&R_REFLEX, &R_APP],
        small_step: vec![&R_APP_1, &R_APP_2, &R_APP_3],
        ..RuleSet::default()
    }
}
