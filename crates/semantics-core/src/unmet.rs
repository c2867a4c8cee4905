//! The states that a written judgement has, and why a rule may conclude nothing in them.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::{Bindings, Limit, Slot};

/// A state in a judgement. A block's variable has a name such as `x@1`.
pub type State = Rc<Bindings>;

/// Why a rule concludes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unmet {
    /// A side condition is false. The text says what the rule needs, as in "needs `x` to have a value".
    Condition(String),
    /// A premise is missing or has no usable result, which the checker already knows.
    Premise,
    /// A limit was reached.
    Limit(Limit),
}

impl Unmet {
    /// What a term says when it is given a rule that is not one of its own.
    #[doc(hidden)]
    pub fn foreign_rule() -> Unmet {
        Unmet::Condition("is about another kind of term".to_owned())
    }
}

/// A location for a new variable `name` in `state`: the one that it has in one of the `written` states, or else the lowest.
pub(crate) fn free_location(name: &str, state: &State, written: &[State]) -> u32 {
    let used: BTreeSet<u32> = locals(state).map(|(_, location)| location).collect();

    for (variable, location) in written.iter().flat_map(locals) {
        if variable == name && !used.contains(&location) {
            return location;
        }
    }
    (1..).find(|location| !used.contains(location)).unwrap_or(1)
}

/// The name and the location of each variable that a block has declared.
fn locals(state: &State) -> impl Iterator<Item = (&str, u32)> {
    state.keys().filter_map(|variable| Slot::parts(variable))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    fn state(variables: &[&str]) -> State {
        Rc::new(variables.iter().map(|name| (name.to_string(), Value::ZERO)).collect())
    }

    #[test]
    fn a_new_variable_goes_where_the_writer_put_it_if_that_is_free() {
        let before = state(&["x", "y@1"]);
        assert_eq!(free_location("x", &before, &[state(&["x@7", "y@1"])]), 7);
        assert_eq!(free_location("x", &before, &[state(&["x@1"])]), 2);
        assert_eq!(free_location("x", &before, &[state(&["z@7"])]), 2);
    }
}
