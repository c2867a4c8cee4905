//! The rule table. The names are those of San José State's CS 252.

use whilst_core::{Connective, Rule, RuleSet, Settings, Unset};

pub(crate) static BS_VAL: Rule = Rule::new("BS-VAL", &[], "⟨v, σ⟩ ⇓ ⟨v, σ⟩");
pub(crate) static BS_VAR: Rule = Rule::new("BS-VAR", &[], "⟨x, σ⟩ ⇓ ⟨v, σ⟩").provided("σ(x) = v");
pub(crate) static BS_VAR_UNSET: Rule =
    Rule::new("BS-VAR-UNSET", &[], "⟨x, σ⟩ ⇓ ⟨0, σ⟩").provided("x ∉ dom(σ)");
pub(crate) static BS_ASSIGN: Rule =
    Rule::new("BS-ASSIGN", &["⟨e, σ⟩ ⇓ ⟨v, σ′⟩"], "⟨x := e, σ⟩ ⇓ ⟨v, σ′[x ↦ v]⟩");
pub(crate) static BS_SEQ: Rule =
    Rule::new("BS-SEQ", &["⟨e₁, σ⟩ ⇓ ⟨v₁, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v₂, σ″⟩"], "⟨e₁; e₂, σ⟩ ⇓ ⟨v₂, σ″⟩");
pub(crate) static BS_OP: Rule =
    Rule::new("BS-OP", &["⟨e₁, σ⟩ ⇓ ⟨v₁, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v₂, σ″⟩"], "⟨e₁ op e₂, σ⟩ ⇓ ⟨v, σ″⟩")
        .provided("v = v₁ op v₂");
pub(crate) static BS_IF_TRUE: Rule = Rule::new(
    "BS-IFTRUE",
    &["⟨e₁, σ⟩ ⇓ ⟨true, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v, σ″⟩"],
    "⟨if e₁ then e₂ else e₃, σ⟩ ⇓ ⟨v, σ″⟩",
);
pub(crate) static BS_IF_FALSE: Rule = Rule::new(
    "BS-IFFALSE",
    &["⟨e₁, σ⟩ ⇓ ⟨false, σ′⟩", "⟨e₃, σ′⟩ ⇓ ⟨v, σ″⟩"],
    "⟨if e₁ then e₂ else e₃, σ⟩ ⇓ ⟨v, σ″⟩",
);
pub(crate) static BS_WHILE_TRUE: Rule = Rule::new(
    "BS-WHILE-TRUE",
    &["⟨e₁, σ⟩ ⇓ ⟨true, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v′, σ″⟩", "⟨while (e₁) e₂, σ″⟩ ⇓ ⟨v, σ‴⟩"],
    "⟨while (e₁) e₂, σ⟩ ⇓ ⟨v, σ‴⟩",
);
pub(crate) static BS_WHILE_FALSE: Rule =
    Rule::new("BS-WHILE-FALSE", &["⟨e₁, σ⟩ ⇓ ⟨false, σ′⟩"], "⟨while (e₁) e₂, σ⟩ ⇓ ⟨false, σ′⟩");
pub(crate) static BS_NOT_TRUE: Rule =
    Rule::new("BS-NOT-TRUE", &["⟨e, σ⟩ ⇓ ⟨true, σ′⟩"], "⟨not e, σ⟩ ⇓ ⟨false, σ′⟩");
pub(crate) static BS_NOT_FALSE: Rule =
    Rule::new("BS-NOT-FALSE", &["⟨e, σ⟩ ⇓ ⟨false, σ′⟩"], "⟨not e, σ⟩ ⇓ ⟨true, σ′⟩");

pub(crate) static SS_VAR: Rule = Rule::new("SS-VAR", &[], "⟨x, σ⟩ ⇒ ⟨v, σ⟩").provided("σ(x) = v");
pub(crate) static SS_VAR_UNSET: Rule =
    Rule::new("SS-VARUNSET", &[], "⟨x, σ⟩ ⇒ ⟨0, σ⟩").provided("x ∉ dom(σ)");
pub(crate) static SS_ASSIGN_CTX: Rule =
    Rule::new("SS-ASSIGNCTX", &["⟨e, σ⟩ ⇒ ⟨e′, σ′⟩"], "⟨x := e, σ⟩ ⇒ ⟨x := e′, σ′⟩");
pub(crate) static SS_ASSIGN: Rule = Rule::new("SS-ASSIGN", &[], "⟨x := v, σ⟩ ⇒ ⟨v, σ[x ↦ v]⟩");
pub(crate) static SS_SEQ_CTX: Rule =
    Rule::new("SS-SEQCTX", &["⟨e₁, σ⟩ ⇒ ⟨e₁′, σ′⟩"], "⟨e₁; e₂, σ⟩ ⇒ ⟨e₁′; e₂, σ′⟩");
pub(crate) static SS_SEQ: Rule = Rule::new("SS-SEQ", &[], "⟨v; e, σ⟩ ⇒ ⟨e, σ⟩");
pub(crate) static SS_OP_CTX_1: Rule =
    Rule::new("SS-OPCTX1", &["⟨e₁, σ⟩ ⇒ ⟨e₁′, σ′⟩"], "⟨e₁ op e₂, σ⟩ ⇒ ⟨e₁′ op e₂, σ′⟩");
pub(crate) static SS_OP_CTX_2: Rule =
    Rule::new("SS-OPCTX2", &["⟨e₂, σ⟩ ⇒ ⟨e₂′, σ′⟩"], "⟨v₁ op e₂, σ⟩ ⇒ ⟨v₁ op e₂′, σ′⟩");
pub(crate) static SS_OP: Rule = Rule::new("SS-OP", &[], "⟨v₁ op v₂, σ⟩ ⇒ ⟨v, σ⟩").provided("v = v₁ op v₂");
pub(crate) static SS_IF_CTX: Rule = Rule::new(
    "SS-IFCTX",
    &["⟨e₁, σ⟩ ⇒ ⟨e₁′, σ′⟩"],
    "⟨if e₁ then e₂ else e₃, σ⟩ ⇒ ⟨if e₁′ then e₂ else e₃, σ′⟩",
);
pub(crate) static SS_IF_TRUE: Rule = Rule::new("SS-IFTRUE", &[], "⟨if true then e₁ else e₂, σ⟩ ⇒ ⟨e₁, σ⟩");
pub(crate) static SS_IF_FALSE: Rule = Rule::new("SS-IFFALSE", &[], "⟨if false then e₁ else e₂, σ⟩ ⇒ ⟨e₂, σ⟩");
pub(crate) static SS_WHILE: Rule =
    Rule::new("SS-WHILE", &[], "⟨while (e₁) e₂, σ⟩ ⇒ ⟨if e₁ then (e₂; while (e₁) e₂) else false, σ⟩");
pub(crate) static SS_NOT_CTX: Rule =
    Rule::new("SS-NOTCTX", &["⟨e, σ⟩ ⇒ ⟨e′, σ′⟩"], "⟨not e, σ⟩ ⇒ ⟨not e′, σ′⟩");
pub(crate) static SS_NOT_TRUE: Rule = Rule::new("SS-NOTTRUE", &[], "⟨not true, σ⟩ ⇒ ⟨false, σ⟩");
pub(crate) static SS_NOT_FALSE: Rule = Rule::new("SS-NOTFALSE", &[], "⟨not false, σ⟩ ⇒ ⟨true, σ⟩");

/// The rules of `and`, or of `or`.
///
/// A left operand that is `false` has decided an `and`, and one that is `true` has left it undecided. For `or` it is
/// the other way round. Without short-circuiting the right operand is evaluated even so, by the strict rules.
pub(crate) struct ConnectiveRules {
    pub(crate) bs_undecided: Rule,
    pub(crate) bs_decided: Rule,
    pub(crate) bs_strict: Rule,
    pub(crate) ss_ctx: Rule,
    pub(crate) ss_undecided: Rule,
    pub(crate) ss_decided: Rule,
    pub(crate) ss_strict_ctx: Rule,
    pub(crate) ss_strict: Rule,
}

static AND: ConnectiveRules = ConnectiveRules {
    bs_undecided: Rule::new(
        "BS-AND-TRUE",
        &["⟨e₁, σ⟩ ⇓ ⟨true, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v, σ″⟩"],
        "⟨and e₁ e₂, σ⟩ ⇓ ⟨v, σ″⟩",
    ),
    bs_decided: Rule::new("BS-AND-FALSE", &["⟨e₁, σ⟩ ⇓ ⟨false, σ′⟩"], "⟨and e₁ e₂, σ⟩ ⇓ ⟨false, σ′⟩"),
    bs_strict: Rule::new(
        "BS-AND-FALSE",
        &["⟨e₁, σ⟩ ⇓ ⟨false, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v, σ″⟩"],
        "⟨and e₁ e₂, σ⟩ ⇓ ⟨false, σ″⟩",
    ),
    ss_ctx: Rule::new("SS-ANDCTX", &["⟨e₁, σ⟩ ⇒ ⟨e₁′, σ′⟩"], "⟨and e₁ e₂, σ⟩ ⇒ ⟨and e₁′ e₂, σ′⟩"),
    ss_undecided: Rule::new("SS-ANDTRUE", &[], "⟨and true e, σ⟩ ⇒ ⟨e, σ⟩"),
    ss_decided: Rule::new("SS-ANDFALSE", &[], "⟨and false e, σ⟩ ⇒ ⟨false, σ⟩"),
    ss_strict_ctx: Rule::new("SS-ANDCTX2", &["⟨e, σ⟩ ⇒ ⟨e′, σ′⟩"], "⟨and false e, σ⟩ ⇒ ⟨and false e′, σ′⟩"),
    ss_strict: Rule::new("SS-ANDFALSE", &[], "⟨and false v, σ⟩ ⇒ ⟨false, σ⟩"),
};

static OR: ConnectiveRules = ConnectiveRules {
    bs_undecided: Rule::new(
        "BS-OR-FALSE",
        &["⟨e₁, σ⟩ ⇓ ⟨false, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v, σ″⟩"],
        "⟨or e₁ e₂, σ⟩ ⇓ ⟨v, σ″⟩",
    ),
    bs_decided: Rule::new("BS-OR-TRUE", &["⟨e₁, σ⟩ ⇓ ⟨true, σ′⟩"], "⟨or e₁ e₂, σ⟩ ⇓ ⟨true, σ′⟩"),
    bs_strict: Rule::new(
        "BS-OR-TRUE",
        &["⟨e₁, σ⟩ ⇓ ⟨true, σ′⟩", "⟨e₂, σ′⟩ ⇓ ⟨v, σ″⟩"],
        "⟨or e₁ e₂, σ⟩ ⇓ ⟨true, σ″⟩",
    ),
    ss_ctx: Rule::new("SS-ORCTX", &["⟨e₁, σ⟩ ⇒ ⟨e₁′, σ′⟩"], "⟨or e₁ e₂, σ⟩ ⇒ ⟨or e₁′ e₂, σ′⟩"),
    ss_undecided: Rule::new("SS-ORFALSE", &[], "⟨or false e, σ⟩ ⇒ ⟨e, σ⟩"),
    ss_decided: Rule::new("SS-ORTRUE", &[], "⟨or true e, σ⟩ ⇒ ⟨true, σ⟩"),
    ss_strict_ctx: Rule::new("SS-ORCTX2", &["⟨e, σ⟩ ⇒ ⟨e′, σ′⟩"], "⟨or true e, σ⟩ ⇒ ⟨or true e′, σ′⟩"),
    ss_strict: Rule::new("SS-ORTRUE", &[], "⟨or true v, σ⟩ ⇒ ⟨true, σ⟩"),
};

pub(crate) fn rules_of(connective: Connective) -> &'static ConnectiveRules {
    match connective {
        Connective::And => &AND,
        Connective::Or => &OR,
    }
}

/// The rules in force under some settings, in the order in which they are printed.
pub(crate) fn in_force(settings: &Settings) -> RuleSet {
    RuleSet {
        big_step: big_step_in_force(settings),
        small_step: small_step_in_force(settings),
        ..RuleSet::default()
    }
}

fn big_step_in_force(settings: &Settings) -> Vec<&'static Rule> {
    let mut rules = vec![&BS_VAL, &BS_VAR];
    if settings.unset == Unset::Zero {
        rules.push(&BS_VAR_UNSET);
    }
    rules.extend([&BS_ASSIGN, &BS_SEQ, &BS_OP, &BS_IF_TRUE, &BS_IF_FALSE, &BS_WHILE_TRUE, &BS_WHILE_FALSE]);

    for connective in [&AND, &OR] {
        rules.push(&connective.bs_undecided);
        if settings.short_circuit {
            rules.push(&connective.bs_decided);
        } else {
            rules.push(&connective.bs_strict);
        }
    }
    rules.extend([&BS_NOT_TRUE, &BS_NOT_FALSE]);
    rules
}

fn small_step_in_force(settings: &Settings) -> Vec<&'static Rule> {
    let mut rules = vec![&SS_VAR];
    if settings.unset == Unset::Zero {
        rules.push(&SS_VAR_UNSET);
    }
    rules.extend([&SS_ASSIGN_CTX, &SS_ASSIGN, &SS_SEQ_CTX, &SS_SEQ, &SS_OP_CTX_1, &SS_OP_CTX_2, &SS_OP]);
    rules.extend([&SS_IF_CTX, &SS_IF_TRUE, &SS_IF_FALSE, &SS_WHILE]);

    for connective in [&AND, &OR] {
        rules.extend([&connective.ss_ctx, &connective.ss_undecided]);
        if settings.short_circuit {
            rules.push(&connective.ss_decided);
        } else {
            rules.extend([&connective.ss_strict_ctx, &connective.ss_strict]);
        }
    }
    rules.extend([&SS_NOT_CTX, &SS_NOT_TRUE, &SS_NOT_FALSE]);
    rules
}
