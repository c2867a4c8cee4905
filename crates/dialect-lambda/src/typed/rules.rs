//! The rule table.
//!
//! A store `σ` maps locations `ℓ` to values, and each call has a location for its parameter. `B` is
//! the rest of a block's statements. `with ℓ in e` is a call in progress, and is never in a source.

use whilst_core::{Rule, RuleSet};

// Big steps.

pub(super) static E_VAL: Rule = Rule::new("E-Val", &[], "⟨v, σ⟩ ⇓ ⟨v, σ⟩");
pub(super) static E_VAR: Rule = Rule::new("E-Var", &[], "⟨ℓ, σ⟩ ⇓ ⟨v, σ⟩").provided("σ(ℓ) = v");
pub(super) static E_OP: Rule =
    Rule::new("E-Op", &["⟨e₁, σ⟩ ⇓ ⟨v₁, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v₂, σ″⟩"], "⟨e₁ op e₂, σ⟩ ⇓ ⟨v, σ″⟩")
        .provided("v = v₁ op v₂");
pub(super) static E_APP: Rule = Rule::new(
    "E-App",
    &["⟨e₁, σ⟩ ⇓ ⟨f, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v₂, σ″⟩", "⟨{B}[x ↦ ℓ], σ″[ℓ ↦ v₂]⟩ ⇓ ⟨v, σ‴⟩"],
    "⟨e₁(e₂), σ⟩ ⇓ ⟨v, σ‴ ∖ ℓ⟩",
)
.provided("f(x) is {B} and ℓ ∉ dom(σ″)");
pub(super) static E_ASSIGN: Rule =
    Rule::new("E-Assign", &["⟨e, σ⟩ ⇓ ⟨v₁, σ′⟩", "⟨{B}, σ′[ℓ ↦ v₁]⟩ ⇓ ⟨v, σ″⟩"], "⟨{ℓ = e; B}, σ⟩ ⇓ ⟨v, σ″⟩");
pub(super) static E_RETURN: Rule =
    Rule::new("E-Return", &["⟨e, σ⟩ ⇓ ⟨v, σ′⟩"], "⟨{return e; B}, σ⟩ ⇓ ⟨v, σ′⟩");

// Small steps.

/// The premise of each rule that only says where the step happens.
const STEP: &[&str] = &["⟨e, σ⟩ ⇒ ⟨e′, σ′⟩"];

pub(super) static R_VAR: Rule = Rule::new("R-Var", &[], "⟨ℓ, σ⟩ ⇒ ⟨v, σ⟩").provided("σ(ℓ) = v");
pub(super) static R_OP_1: Rule = Rule::new("R-Op1", STEP, "⟨e op e₂, σ⟩ ⇒ ⟨e′ op e₂, σ′⟩");
pub(super) static R_OP_2: Rule = Rule::new("R-Op2", STEP, "⟨v₁ op e, σ⟩ ⇒ ⟨v₁ op e′, σ′⟩");
pub(super) static R_OP_3: Rule = Rule::new("R-Op3", &[], "⟨v₁ op v₂, σ⟩ ⇒ ⟨v, σ⟩").provided("v = v₁ op v₂");
pub(super) static R_APP_1: Rule = Rule::new("R-App1", STEP, "⟨e(e₂), σ⟩ ⇒ ⟨e′(e₂), σ′⟩");
pub(super) static R_APP_2: Rule = Rule::new("R-App2", STEP, "⟨v₁(e), σ⟩ ⇒ ⟨v₁(e′), σ′⟩");
pub(super) static R_APP_3: Rule = Rule::new("R-App3", &[], "⟨f(v), σ⟩ ⇒ ⟨with ℓ in {B}[x ↦ ℓ], σ[ℓ ↦ v]⟩")
    .provided("f(x) is {B} and ℓ ∉ dom(σ)");
pub(super) static R_WITH_1: Rule = Rule::new("R-With1", STEP, "⟨with ℓ in e, σ⟩ ⇒ ⟨with ℓ in e′, σ′⟩");
pub(super) static R_WITH_2: Rule = Rule::new("R-With2", &[], "⟨with ℓ in v, σ⟩ ⇒ ⟨v, σ ∖ ℓ⟩");
pub(super) static R_ASSIGN_1: Rule = Rule::new("R-Assign1", STEP, "⟨{ℓ = e; B}, σ⟩ ⇒ ⟨{ℓ = e′; B}, σ′⟩");
pub(super) static R_ASSIGN_2: Rule = Rule::new("R-Assign2", &[], "⟨{ℓ = v; B}, σ⟩ ⇒ ⟨{B}, σ[ℓ ↦ v]⟩");
pub(super) static R_RETURN_1: Rule =
    Rule::new("R-Return1", STEP, "⟨{return e; B}, σ⟩ ⇒ ⟨{return e′; B}, σ′⟩");
pub(super) static R_RETURN_2: Rule = Rule::new("R-Return2", &[], "⟨{return v; B}, σ⟩ ⇒ ⟨v, σ⟩");

// Types and subtypes.

static T_CONST: Rule =
    Rule::new("T-Const", &[], "Γ ⊢ c : T").provided("T is whichever of int and bool and null holds c");
pub(super) static T_NAME: Rule = Rule::new("T-Name", &[], "Γ ⊢ x : T").provided("Γ(x) = T");
pub(super) static T_ARITH: Rule =
    Rule::new("T-Arith", &["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"], "Γ ⊢ e₁ op e₂ : int").provided("op ∈ {+, -, *}");
pub(super) static T_ORDER: Rule =
    Rule::new("T-Order", &["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"], "Γ ⊢ e₁ op e₂ : bool")
        .provided("op ∈ {<, ≤, >, ≥}");
static T_EQUAL: Rule =
    Rule::new("T-Equal", &["Γ ⊢ e₁ : T₁", "Γ ⊢ e₂ : T₂"], "Γ ⊢ e₁ op e₂ : bool").provided("op ∈ {==, ≠}");
pub(super) static T_APP: Rule = Rule::new("T-App", &["Γ ⊢ e₁ : T₁ → T₂", "Γ ⊢ e₂ : T₁"], "Γ ⊢ e₁(e₂) : T₂");
pub(super) static T_ASSIGN: Rule =
    Rule::new("T-Assign", &["Γ ⊢ e : Γ(x)", "Γ ⊢ {B} : T"], "Γ ⊢ {x = e; B} : T")
        .provided("x is the parameter");
pub(super) static T_RETURN: Rule = Rule::new("T-Return", &["Γ ⊢ e : T"], "Γ ⊢ {return e; B} : T")
    .provided("each assignment in B is well typed and each e′ that B returns has type T");
pub(super) static T_FUN: Rule = Rule::new("T-Fun", &["Γ[x ↦ T₁] ⊢ {B} : T₂"], "Γ ⊢ T₂ f(T₁ x) {B}")
    .provided("Γ(f) = T₁ → T₂ and f is defined once");
static T_SUB: Rule = Rule::new("T-Sub", &["Γ ⊢ e : T₁", "T₁ ≤ T₂"], "Γ ⊢ e : T₂");
static S_REFLEX: Rule = Rule::new("S-Reflex", &[], "T ≤ T");
static S_MEMBER: Rule = Rule::new("S-Member", &["T ≤ U"], "T ≤ T₁ ∨ T₂").provided("U is T₁ or T₂");
static S_PARTS: Rule = Rule::new("S-Parts", &["T₁ ≤ T", "T₂ ≤ T"], "T₁ ∨ T₂ ≤ T");
static S_FUN: Rule = Rule::new("S-Fun", &["U₁ ≤ T₁", "T₂ ≤ U₂"], "(T₁ → T₂) ≤ (U₁ → U₂)");

pub(super) fn all() -> RuleSet {
    RuleSet {
        big_step: vec![&E_VAL, &E_VAR, &E_OP, &E_APP, &E_ASSIGN, &E_RETURN],
        small_step: vec![
            &R_VAR,
            &R_OP_1,
            &R_OP_2,
            &R_OP_3,
            &R_APP_1,
            &R_APP_2,
            &R_APP_3,
            &R_WITH_1,
            &R_WITH_2,
            &R_ASSIGN_1,
            &R_ASSIGN_2,
            &R_RETURN_1,
            &R_RETURN_2,
        ],
        typing: vec![
            &T_CONST, &T_NAME, &T_ARITH, &T_ORDER, &T_EQUAL, &T_APP, &T_ASSIGN, &T_RETURN, &T_FUN, &T_SUB,
            &S_REFLEX, &S_MEMBER, &S_PARTS, &S_FUN,
        ],
    }
}
