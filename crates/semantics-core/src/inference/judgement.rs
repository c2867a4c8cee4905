//! The parts of a judgement `⟨phrase, start⟩ ⇓ answer`, and how a rule asks for its premises.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use super::structure::Structure;
use crate::unmet::free_location;
use crate::{BinaryOp, Rule, Stack, State, Unmet, Value};

/// A term of some dialect, with the big-step rules that are about it.
pub trait Derivable: Any {
    /// Its canonical spelling.
    fn text(&self) -> String;

    /// What it has in common with every term that counts as the same.
    fn structure(&self) -> Structure;

    /// The rules whose conclusion has its shape, the usual ones first.
    fn rules(&self, start: &Start) -> Result<Vec<&'static Rule>, Unmet>;

    /// What this `rule`, and no other, concludes. It asks `premises` for its premises, from left to right.
    fn apply(&self, rule: &'static Rule, start: &Start, premises: &mut dyn Premises)
    -> Result<Answer, Unmet>;

    /// What it stands for on the right of an arrow, if not for itself. A numeral stands for its value.
    fn denoted(&self) -> Option<Returned> {
        None
    }

    /// The same term grouped as `first; second`, if it is a row of statements that is now grouped in another way.
    fn regrouped(&self, _first: &Phrase, _second: &Phrase) -> Option<Phrase> {
        None
    }

    /// Why a whole program cannot end with this term on the right, if it cannot.
    fn objection_as_result(&self) -> Option<&'static str> {
        None
    }

    /// Whether a judgement about it may leave out a final state that is the same as the first.
    fn may_omit_state(&self) -> bool {
        false
    }
}

/// A handle to a term. Cloning takes constant time, and two handles are equal if their terms have one [`Structure`].
#[derive(Clone)]
pub struct Phrase(Rc<dyn Derivable>);

impl Phrase {
    /// A handle to `term`.
    pub fn new(term: impl Derivable) -> Phrase {
        Phrase(Rc::new(term))
    }

    /// The term itself, for the dialect that made it.
    pub fn downcast<T: Derivable>(&self) -> Option<&T> {
        let term: &dyn Any = &*self.0;
        term.downcast_ref()
    }

    /// What it stands for on the right of an arrow.
    pub fn as_result(&self) -> Returned {
        self.denoted().unwrap_or_else(|| Returned::Phrase(self.clone()))
    }
}

impl Deref for Phrase {
    type Target = dyn Derivable;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl PartialEq for Phrase {
    fn eq(&self, other: &Phrase) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.structure() == other.structure()
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text())
    }
}

/// Where a judgement starts.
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
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Declared {
    Variable { name: Rc<str>, location: u32 },
    Procedure { name: Rc<str>, parameters: Rc<[Parameter]>, body: Phrase },
}

/// A [`Stack`] hashes what it is given. The name will do, and spares a walk over a procedure's body.
impl Hash for Declared {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let (Declared::Variable { name, .. } | Declared::Procedure { name, .. }) = self;
        name.hash(state);
    }
}

/// A parameter of a procedure.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name in the body.
    pub name: Rc<str>,
    /// Whether it is copied out at the end of a call, and not in at the start.
    pub is_result: bool,
}

/// What a big step gives besides a state.
#[derive(Clone, PartialEq)]
pub enum Returned {
    /// A number, a truth value or the like.
    Value(Value),
    /// A result that is itself a term, such as `λx.x` or `throw`.
    Phrase(Phrase),
}

impl fmt::Display for Returned {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Returned::Value(value) => value.fmt(out),
            Returned::Phrase(phrase) => phrase.fmt(out),
        }
    }
}

/// The right side of a big-step judgement.
#[derive(Clone)]
pub struct Answer {
    /// None for a statement that ends normally.
    pub returned: Option<Returned>,
    /// The final state.
    pub state: State,
}

impl Answer {
    /// A value and a final state.
    pub fn of(value: &Value, state: &State) -> Answer {
        Answer { returned: Some(Returned::Value(value.clone())), state: Rc::clone(state) }
    }

    /// The value, for a rule that computes with it.
    pub fn value(&self) -> Result<Value, Unmet> {
        match &self.returned {
            Some(Returned::Value(value)) => Ok(value.clone()),
            _ => Err(Unmet::Premise),
        }
    }

    /// The result, for a rule that takes it apart as a term.
    pub fn phrase(&self) -> Result<Phrase, Unmet> {
        match &self.returned {
            Some(Returned::Phrase(phrase)) => Ok(phrase.clone()),
            _ => Err(Unmet::Premise),
        }
    }
}

/// The premises that someone has written for one judgement.
pub trait Premises {
    /// The result that is written for the premise about `phrase`, whether or not it is the right one.
    fn prove(&mut self, phrase: &Phrase, start: &Start) -> Result<Answer, Unmet>;

    /// Notes a false side condition that does not keep the rest of the rule from being checked.
    fn object(&mut self, needs: String);

    /// The states in which the premises start that the rule has not asked for yet.
    fn first_states(&self) -> Vec<State>;

    /// The state in which the conclusion ends, for a rule that leaves its user a choice of value.
    fn last_state(&self) -> Option<State>;

    /// `left op right`, under the settings and limits in force.
    fn compute(&mut self, left: &Value, op: BinaryOp, right: &Value) -> Result<Value, Unmet>;

    /// A location for a new variable `name`. Any that `state` lacks will do: the one that a premise has, or else the lowest.
    fn free_location(&self, name: &str, state: &State) -> u32 {
        free_location(name, state, &self.first_states())
    }

    /// Proves the premise that `phrase` gives `wanted`, and tells its final state.
    fn prove_truth(&mut self, phrase: &Phrase, wanted: bool, start: &Start) -> Result<State, Unmet> {
        let answer = self.prove(phrase, start)?;
        let found = answer.value()?;
        if found != Value::Bool(wanted) {
            self.object(format!("needs `{phrase}` to give {wanted}, and it gives {}", found.brief()));
        }
        Ok(answer.state)
    }
}
