//! The released types and traits. Terms are text in canonical spelling, so equal terms are equal strings.

use std::rc::Rc;

use crate::inference::ReadPhrase;
use crate::unmet::free_location;
use crate::{BinaryOp, ParseError, ParseOptions, Rule, Settings, Stack, State, Unmet, Value};

/// A dialect's big-step rules, in a form that checks one inference at a time.
pub trait Inference: Sync {
    /// Reads anything that the dialect prints as a term, running blocks included.
    ///
    /// Where a text such as `x = 1` has two readings, `gives_value` picks the one that has a value.
    #[deprecated = "use `whilst_marking::mark`"]
    fn read(
        &self,
        text: &str,
        gives_value: bool,
        options: &ParseOptions,
    ) -> Result<Box<dyn Phrase>, ParseError>;

    /// The value for which it makes no difference whether a state lists a variable, if there is one.
    fn unlisted_value(&self, _settings: &Settings) -> Option<Value> {
        None
    }

    /// The reader that this is a view of. None for a dialect that knows terms only as text.
    #[doc(hidden)]
    fn phrase_reader(&self) -> Option<&dyn ReadPhrase> {
        None
    }
}

/// A term that a judgement can be about.
#[deprecated = "use `whilst_marking::mark`"]
pub trait Phrase {
    /// Its canonical spelling, which reads as the same phrase again.
    fn text(&self) -> String;

    /// A key that it shares with the same phrase under other names for its bound variables, if it can have any.
    fn identity(&self) -> Option<String> {
        None
    }

    /// The rules whose conclusion has its shape, the usual ones first.
    fn rules(&self, start: &Start) -> Result<Vec<&'static Rule>, Unmet>;

    /// What one of those rules concludes. It asks `premises` for its premises, from left to right.
    fn apply(&self, rule: &'static Rule, start: &Start, premises: &mut dyn Premises)
    -> Result<Answer, Unmet>;

    /// Whether a judgement about it may leave out a final state that is the same as the first.
    fn may_omit_state(&self) -> bool {
        false
    }
}

/// Where a judgement starts.
#[deprecated = "use `whilst_marking::mark`"]
#[derive(Clone, Default)]
pub struct Start {
    /// The state on its left.
    pub state: State,
    /// What the judgements below it declare, the innermost on top.
    pub declared: Stack<Declared>,
}

impl Start {
    /// The same declarations with another state.
    pub fn with_state(&self, state: &State) -> Start {
        Start { state: Rc::clone(state), declared: self.declared.clone() }
    }
}

/// A declaration that a judgement depends on and does not show.
#[deprecated = "use `whilst_marking::mark`"]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Declared {
    Variable { name: Rc<str>, location: u32 },
    Procedure { name: Rc<str>, body: Rc<str> },
}

/// The right side of a big-step judgement.
#[deprecated = "use `whilst_marking::mark`"]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// The value in canonical spelling. A statement has none.
    pub value: Option<String>,
    /// The final state.
    pub state: State,
}

impl Answer {
    /// A value and a final state.
    pub fn of(value: &Value, state: &State) -> Answer {
        Answer { value: Some(value.to_string()), state: Rc::clone(state) }
    }

    /// The value, for a rule that computes with it.
    pub fn value(&self) -> Result<Value, Unmet> {
        let text = self.value.as_deref().ok_or(Unmet::Premise)?;
        Value::parse(text).or_else(|| Value::parse_sequence(text)).ok_or(Unmet::Premise)
    }
}

/// The premises that someone has written for one judgement.
#[deprecated = "use `whilst_marking::mark`"]
pub trait Premises {
    /// The result that is written for the premise about `term`.
    fn prove(&mut self, term: &str, start: &Start) -> Result<Answer, Unmet>;

    /// Notes a false side condition that does not keep the rest of the rule from being checked.
    fn object(&mut self, needs: String);

    /// The states in which the premises start, for a rule that leaves its user a choice of location.
    fn first_states(&self) -> Vec<State>;

    /// The state in which the conclusion ends, for a rule that leaves its user a choice of value.
    #[doc(hidden)]
    fn last_state(&self) -> Option<State> {
        None
    }

    /// A location for a new variable `name`. Any that `state` lacks will do: the one that a premise has, or else the lowest.
    fn free_location(&self, name: &str, state: &State) -> u32 {
        free_location(name, state, &self.first_states())
    }

    /// `left op right`, under the settings and limits in force.
    fn compute(&mut self, left: &Value, op: BinaryOp, right: &Value) -> Result<Value, Unmet>;

    /// Proves the premise that `term` gives `wanted`, and tells its final state.
    fn prove_truth(&mut self, term: &str, wanted: bool, start: &Start) -> Result<State, Unmet> {
        let answer = self.prove(term, start)?;
        let found = answer.value()?;
        if found != Value::Bool(wanted) {
            self.object(format!("needs `{term}` to give {wanted}, and it gives {}", found.brief()));
        }
        Ok(answer.state)
    }
}
