//! Formulas over the initial state, and the solver that looks for a state that makes one true.

mod formula;
mod script;

use std::collections::BTreeSet;

use whilst_core::{Bindings, Value};

use crate::code::Code;
use crate::{Obstacle, Tools};
pub(crate) use formula::{Formulas, Node, Term};

impl Formulas {
    /// A state of the variables `names` in which `goal` is true, or None if it is proved that there is none.
    pub(crate) fn solve(
        &self,
        goal: Term,
        code: &Code,
        names: &BTreeSet<String>,
        tools: &Tools<'_>,
    ) -> Result<Option<Bindings>, Obstacle> {
        let mut state: Bindings = names.iter().map(|name| (name.clone(), Value::ZERO)).collect();
        if goal == Term::TRUE || goal == Term::FALSE {
            return Ok((goal == Term::TRUE).then_some(state));
        }
        let reply = (tools.ask)(script::write(self, goal))?;
        let Some(model) = script::read(&reply)? else { return Ok(None) };
        for (index, variable) in code.variables.iter().enumerate() {
            if let (Some(held), Some(value)) =
                (state.get_mut(&variable.key()), model.get(&script::value_name(index)))
            {
                *held = value.clone();
            }
            if model.get(&script::is_set_name(index)) == Some(&Value::Bool(false)) {
                state.remove(&variable.key());
            }
        }
        Ok(Some(state))
    }
}
