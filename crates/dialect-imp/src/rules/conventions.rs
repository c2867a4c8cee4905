//! What the printed rules lean on and do not define themselves.

use whilst_core::{Scoping, Settings, Trees};

const MEANING: [&str; 2] = [
    "𝒜⟦a⟧s = n",
    "The expression a has the value n in that state, by the rules of expressions. The setting trees=expressions prints those.",
];

const EFFECTS_IN_CONDITIONS: [&str; 2] = [
    "⟨a, s⟩ ⇓ ⟨n, s′⟩",
    "The expression a changes the state. A program that has such a one uses the rules of trees=expressions throughout, \
     and each premise about an expression passes its state on to the next.",
];

const EFFECTS_IN_PREMISES: [&str; 2] = [
    "⟨a, s⟩ ⇓ ⟨n, s′⟩",
    "The expression a changes the state. Each premise about an expression then passes its state on to the next, and \
     the last to the conclusion.",
];

const LOCATIONS: [&str; 2] = [
    "s ∖ x@l",
    "The state without the variable at location l. A block takes the lowest location that is free.",
];

pub(crate) fn in_force(settings: &Settings) -> Vec<[&'static str; 2]> {
    let (renaming, procedure) = match settings.scope {
        Scoping::Static => (
            "The statement with x@l for each x that no inner block declares, in the bodies of its procedures too.",
            "The statement is the body of the nearest p that is declared around the call. It sees the variables and the procedures at that declaration.",
        ),
        Scoping::Mixed => (
            "The statement with x@l for each x that no inner block declares. The body of a procedure gets it only when it is called.",
            "The statement is the body of the nearest p that is declared around the call. It sees the procedures at that declaration, and the variables at the call.",
        ),
        Scoping::Dynamic => (
            "The statement with x@l for each x that no inner block declares. The body of a procedure gets it only when it is called.",
            "The statement is the body of the p whose block was entered last and is still open. It sees the variables and the procedures at the call.",
        ),
    };
    let mut all = match settings.trees {
        Trees::Statements => vec![MEANING, EFFECTS_IN_CONDITIONS],
        Trees::Expressions => vec![EFFECTS_IN_PREMISES],
    };
    all.extend([["S[x ↦ x@l]", renaming], LOCATIONS, ["p means S", procedure]]);
    all
}
