//! The correct inferences of a derivation, for which there is credit.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use whilst_core::{Bindings, Rule, Value};

use crate::Problem;

/// How an inference is tied to the start of the derivation, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// Nothing before it is wrong.
    Flawless,
    /// It follows from the start, perhaps by way of slips.
    Follows,
    /// It does not, so it counts only if a right derivation has it.
    Loose,
}

/// A correct inference.
#[derive(Clone, Debug)]
pub(crate) struct Earned {
    pub(crate) rule: &'static str,
    /// A hash of its left side, by which it is found in a right derivation.
    pub(crate) identity: u64,
    pub(crate) standing: Standing,
    /// The values that it has for the variables that are given.
    pub(crate) inputs: Bindings,
    /// Whether it has its rule's name, or needs none.
    pub(crate) is_named: bool,
}

impl Earned {
    /// The inference by `rule` that has `term` and `state` on its left.
    pub(crate) fn new(
        rule: &'static Rule,
        term: &str,
        state: &Bindings,
        standing: Standing,
        problem: &Problem<'_>,
    ) -> Earned {
        let mut inputs = state.clone();
        inputs.retain(|name, _| problem.inputs.is_some_and(|given| given.contains_key(name)));
        Earned { rule: rule.name, identity: identity(term, state, problem), standing, inputs, is_named: true }
    }
}

/// A hash that does not depend on brackets, nor on whether a state lists the variables that are 0.
fn identity(term: &str, state: &Bindings, problem: &Problem<'_>) -> u64 {
    // A student may group `;` in another way.
    let term: String = term.chars().filter(|&c| !c.is_whitespace() && !"(){}".contains(c)).collect();
    let matters = |&(name, value): &(&String, &Value)| Some(value) != problem.unlisted_value(name).as_ref();
    let variables: Vec<(&String, &Value)> = state.iter().filter(matters).collect();
    BuildHasherDefault::<DefaultHasher>::default().hash_one((term, variables))
}
