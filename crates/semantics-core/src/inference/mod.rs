//! What a dialect supplies so that the derivation trees which people write can be checked.
//!
//! An evaluator cannot do that job. It knows one rule for each judgement where several may be right, and it
//! cannot go on from a premise whose result is wrong. So checking is a conversation about one judgement:
//!
//! 1. The marker has each written term read once, by [`ReadPhrase`], and gets a [`Phrase`].
//! 2. It asks the phrase which [rules](Derivable::rules) might conclude the judgement.
//! 3. It has the phrase [apply](Derivable::apply) each of those. Whenever the rule needs a premise, it hands that
//!    premise's phrase to [`Premises`], and goes on from the result that is written there.
//!
//! Phrases are compared by their [`Structure`]. Their text is only for messages.
//!
//! Sequences of small steps need none of this: [`Program::cursor`](crate::Program::cursor) follows them.

mod judgement;
mod structure;

pub use judgement::{Answer, Declared, Derivable, Parameter, Phrase, Premises, Returned, Start};
pub use structure::Structure;

use crate::{ParseError, ParseOptions, Settings, Value};

/// Which reading to prefer, where a text has two. In imp, `x = 1` is both a comparison and an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefer {
    /// The one that gives a value.
    Expression,
    /// The one that gives only a state.
    Statement,
}

/// The reader of a dialect's terms. With this, a dialect is also what [`Dialect::inference`](crate::Dialect::inference) asks for.
pub trait ReadPhrase: Sync {
    /// Reads anything that the dialect prints as a term, running blocks included.
    fn read_phrase(&self, text: &str, prefer: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError>;

    /// The value for which it makes no difference whether a state lists a variable, if there is one.
    fn value_when_unlisted(&self, _settings: &Settings) -> Option<Value> {
        None
    }
}
