//! A phrase as it is written, in a program or in a rule.

use std::sync::Arc;

use whilst_core::{Span, Value, deep};

use super::form::{Construct, Sort};
use super::metavariable::Metavariable;
use super::spellings::Operator;

/// Cloning takes constant time, so the parser can remember what it has read at each place.
#[derive(Clone, Debug)]
pub(crate) struct Syntax {
    pub(crate) node: Arc<Node>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Node {
    /// A construct, with a phrase for each of its holes.
    Form(&'static Construct, Vec<Syntax>),
    Constant(Value),
    /// A variable of the program. In a written derivation it may have a location, as `x@1` does.
    Name(String, Option<u32>),
    Heading(Heading),
    /// Only a rule has these two.
    Metavariable(Metavariable),
    Calculation(Calculation),
}

/// The name of a procedure, with its parameters where it is declared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Heading {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Parameter>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    /// Whether it is copied out at the end of a call, and not in at the start.
    pub(crate) is_result: bool,
}

/// What a rule works out, such as `𝒜⟦a⟧s - 1`.
#[derive(Clone, Debug)]
pub(crate) enum Calculation {
    Constant(Value),
    Metavariable(Metavariable),
    /// `𝒜⟦a⟧s` or `ℬ⟦b⟧s`
    Meaning(Syntax, State),
    /// `s(x)`
    Read(State, Syntax),
    Not(Box<Calculation>),
    Operation(Box<Calculation>, Operator, Box<Calculation>),
    /// `v₁ · v₂`, with which the built-in rules join output.
    Join(Box<Calculation>, Box<Calculation>),
}

/// `s`, or `s[x ↦ n][y ↦ m]`.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) base: Metavariable,
    pub(crate) updates: Vec<(Syntax, Calculation)>,
}

impl Syntax {
    pub(crate) fn new(node: Node, span: Span) -> Syntax {
        Syntax { node: Arc::new(node), span }
    }

    pub(crate) fn form(construct: &'static Construct, parts: Vec<Syntax>, span: Span) -> Syntax {
        Syntax::new(Node::Form(construct, parts), span)
    }

    pub(crate) fn construct(&self) -> Option<&'static Construct> {
        match *self.node {
            Node::Form(construct, _) => Some(construct),
            _ => None,
        }
    }

    pub(crate) fn parts(&self) -> &[Syntax] {
        match &*self.node {
            Node::Form(_, parts) => parts,
            _ => &[],
        }
    }

    pub(crate) fn metavariable(&self) -> Option<&Metavariable> {
        match &*self.node {
            Node::Metavariable(metavariable) => Some(metavariable),
            _ => None,
        }
    }

    /// None for a metavariable or a calculation that may be a number or a truth value.
    pub(crate) fn sort(&self) -> Option<Sort> {
        match &*self.node {
            Node::Form(construct, _) => Some(construct.sort),
            Node::Constant(Value::Bool(_)) => Some(Sort::Truth),
            Node::Constant(Value::Text(_)) => Some(Sort::List),
            Node::Constant(_) | Node::Name(..) => Some(Sort::Number),
            Node::Metavariable(metavariable) => metavariable.class.sort(),
            Node::Heading(_) | Node::Calculation(_) => None,
        }
    }

    /// Every phrase in it, each before its parts.
    pub(crate) fn walk(&self) -> impl Iterator<Item = &Syntax> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let phrase = pending.pop()?;
            pending.extend(phrase.parts().iter().rev());
            Some(phrase)
        })
    }

    pub(crate) fn metavariables(&self) -> Vec<&Metavariable> {
        let mut all: Vec<&Metavariable> = Vec::new();
        for phrase in self.walk() {
            match &*phrase.node {
                Node::Metavariable(metavariable) => all.push(metavariable),
                Node::Calculation(calculation) => all.extend(calculation.metavariables()),
                _ => {}
            }
        }
        all
    }
}

impl Calculation {
    pub(crate) fn operation(left: Calculation, operator: Operator, right: Calculation) -> Calculation {
        Calculation::Operation(Box::new(left), operator, Box::new(right))
    }

    /// The numeral that it makes in a term.
    pub(crate) fn into_syntax(self, span: Span) -> Syntax {
        let node = match self {
            Calculation::Constant(value) => Node::Constant(value),
            Calculation::Metavariable(metavariable) => Node::Metavariable(metavariable),
            calculation => Node::Calculation(calculation),
        };
        Syntax::new(node, span)
    }

    pub(crate) fn metavariables(&self) -> Vec<&Metavariable> {
        match self {
            Calculation::Constant(_) => Vec::new(),
            Calculation::Metavariable(metavariable) => vec![metavariable],
            Calculation::Meaning(phrase, state) | Calculation::Read(state, phrase) => {
                [phrase.metavariables(), state.metavariables()].concat()
            }
            Calculation::Not(operand) => operand.metavariables(),
            Calculation::Operation(left, _, right) | Calculation::Join(left, right) => {
                [left.metavariables(), right.metavariables()].concat()
            }
        }
    }
}

impl State {
    pub(crate) fn of(base: Metavariable) -> State {
        State { base, updates: Vec::new() }
    }

    pub(crate) fn metavariables(&self) -> Vec<&Metavariable> {
        let mut all = vec![&self.base];
        for (name, value) in &self.updates {
            all.extend(name.metavariables());
            all.extend(value.metavariables());
        }
        all
    }
}

/// Dropping recurses into the parts, so it too must go through `deep`.
impl Drop for Node {
    fn drop(&mut self) {
        if let Node::Form(_, parts) = self {
            let parts = std::mem::take(parts);
            deep(|| drop(parts));
        }
    }
}
