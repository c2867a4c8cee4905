//! What a program does, before a protocol puts that into words.
//!
//! The reference evaluators, an oracle and the model of mistakes all give a [`Behaviour`], so that one piece of code
//! can word them all alike.

use whilst_core::{Halt, Run, Value};

use crate::{Ending, Outcome};

/// A store in the order in which it is printed.
pub(crate) type Entries = Vec<(String, Value)>;

/// What one step leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Configuration {
    /// None for a bare state.
    pub(crate) term: Option<String>,
    pub(crate) store: Entries,
}

/// How the terms of a trace are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermForm {
    /// In any way. They must be parsed and printed again before they are compared, which is slow.
    Free,
    /// Already in the one form in which they are compared.
    Canonical,
}

/// One run of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Behaviour {
    pub(crate) ending: Ending,
    pub(crate) steps: Vec<Configuration>,
    /// The rule of each step, where the reference took them.
    pub(crate) step_rules: Vec<&'static str>,
    pub(crate) term_form: TermForm,
    pub(crate) value: Option<Value>,
    pub(crate) store: Entries,
    pub(crate) output: String,
}

impl Behaviour {
    /// A behaviour that is only an ending.
    pub(crate) fn bare(ending: Ending) -> Behaviour {
        Behaviour {
            ending,
            steps: Vec::new(),
            step_rules: Vec::new(),
            term_form: TermForm::Free,
            value: None,
            store: Vec::new(),
            output: String::new(),
        }
    }

    pub(crate) fn of_run(run: Run) -> Behaviour {
        let ending = match &run.outcome {
            Ok(_) => Ending::Result,
            Err(Halt::Stuck(stuck)) => Ending::Stuck(Some(stuck.reason.name().to_owned())),
            Err(Halt::Diverges | Halt::Limit(_)) => Ending::Endless,
        };
        Behaviour {
            value: run.outcome.ok().flatten(),
            store: run.store.into_iter().collect(),
            output: run.output.unwrap_or_default(),
            ..Behaviour::bare(ending)
        }
    }

    pub(crate) fn of_outcome(outcome: Outcome) -> Behaviour {
        Behaviour {
            value: outcome.value,
            store: outcome.store.into_iter().collect(),
            output: outcome.output,
            ..Behaviour::bare(outcome.ending)
        }
    }
}
