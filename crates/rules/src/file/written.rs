//! A rule as it is written, and as a table of rules prints it.

use std::fmt;

use whilst_core::{Semantics, Span};

use crate::syntax::{Calculation, Metavariable, State, Syntax};

/// The arrow of a judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Big,
    Small,
    /// Small steps up to a final configuration. Only a premise has this.
    Steps,
}

impl Relation {
    pub(crate) const ALL: [Relation; 3] = [Relation::Big, Relation::Small, Relation::Steps];

    pub(crate) fn of(semantics: Semantics) -> Relation {
        if semantics == Semantics::SmallStep { Relation::Small } else { Relation::Big }
    }

    pub(crate) fn semantics(self) -> Semantics {
        if self == Relation::Big { Semantics::BigStep } else { Semantics::SmallStep }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenRule {
    pub(crate) premises: Vec<Judgement>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) conclusion: Judgement,
}

#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub(crate) phrase: Syntax,
    pub(crate) state: State,
    pub(crate) relation: Relation,
    pub(crate) right: Right,
    /// Whether it is written as `𝒜⟦a⟧s = n`.
    pub(crate) is_equation: bool,
    pub(crate) span: Span,
}

/// What stands on the right of an arrow.
#[derive(Clone, Debug)]
pub(crate) enum Right {
    /// `s′`
    State(State),
    /// `n`
    Phrase(Syntax),
    /// `⟨n, s′⟩`, `⟨S′, s′⟩` or `⟨brk, s′⟩`
    Both(Syntax, State),
    /// `r`
    Any(Metavariable),
}

/// Each `bool` is false where the condition says "not".
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// `n > 0`, or `n = 𝒜⟦a⟧s`
    Holds(Calculation),
    /// `s = s′`
    SameStates(State, State, bool),
    /// `x = y`
    SamePhrases(Syntax, Syntax, bool),
    /// `x ∈ FV(a)`
    IsFree(Syntax, Syntax, bool),
    /// `x ∈ dom(s)`
    HasValue(Syntax, State, bool),
    /// `n ∈ ℤ`
    AnyInteger(Metavariable),
}

impl Right {
    pub(crate) fn metavariables(&self) -> Vec<&Metavariable> {
        match self {
            Right::State(state) => state.metavariables(),
            Right::Phrase(phrase) => phrase.metavariables(),
            Right::Both(phrase, state) => [phrase.metavariables(), state.metavariables()].concat(),
            Right::Any(result) => vec![result],
        }
    }
}

impl Judgement {
    /// The metavariables on the left of its arrow.
    pub(crate) fn inputs(&self) -> Vec<&Metavariable> {
        [self.phrase.metavariables(), self.state.metavariables()].concat()
    }
}

impl Condition {
    pub(crate) fn metavariables(&self) -> Vec<&Metavariable> {
        match self {
            Condition::Holds(calculation) => calculation.metavariables(),
            Condition::SameStates(left, right, _) => [left.metavariables(), right.metavariables()].concat(),
            Condition::SamePhrases(left, right, _) | Condition::IsFree(left, right, _) => {
                [left.metavariables(), right.metavariables()].concat()
            }
            Condition::HasValue(name, state, _) => [name.metavariables(), state.metavariables()].concat(),
            Condition::AnyInteger(integer) => vec![integer],
        }
    }
}

impl fmt::Display for Right {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Right::State(state) => write!(out, "{state}"),
            Right::Phrase(phrase) => write!(out, "{phrase}"),
            Right::Both(phrase, state) => write!(out, "⟨{phrase}, {state}⟩"),
            Right::Any(result) => out.write_str(&result.name),
        }
    }
}

/// With the symbols that a [`Rule`](whilst_core::Rule) has, whatever the course's are.
impl fmt::Display for Judgement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Judgement { phrase, state, right, .. } = self;
        if self.is_equation {
            return write!(out, "{} = {right}", Calculation::Meaning(phrase.clone(), state.clone()));
        }
        let arrow = match self.relation {
            Relation::Big => "⇓",
            Relation::Small => "⇒",
            Relation::Steps => "⇒*",
        };
        write!(out, "⟨{phrase}, {state}⟩ {arrow} {right}")
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equals = |is_so: &bool| if *is_so { "=" } else { "≠" };
        let is_in = |is_so: &bool| if *is_so { "∈" } else { "∉" };
        match self {
            Condition::Holds(calculation) => write!(out, "{calculation}"),
            Condition::SameStates(left, right, is_so) => write!(out, "{left} {} {right}", equals(is_so)),
            Condition::SamePhrases(left, right, is_so) => write!(out, "{left} {} {right}", equals(is_so)),
            Condition::IsFree(name, phrase, is_so) => write!(out, "{name} {} FV({phrase})", is_in(is_so)),
            Condition::HasValue(name, state, is_so) => write!(out, "{name} {} dom({state})", is_in(is_so)),
            Condition::AnyInteger(integer) => write!(out, "{} ∈ ℤ", integer.name),
        }
    }
}
