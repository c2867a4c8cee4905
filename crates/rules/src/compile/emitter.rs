//! The clauses of a rule as they are made, and the registers that have a value by then.

use rustc_hash::FxHashMap;

use super::clauses::{Action, Clause, Register};
use crate::file::Condition;
use crate::syntax::{Grammar, Metavariable};

pub(super) struct Emitter {
    pub(super) grammar: &'static Grammar,
    /// A built-in rule passes the state on through its expressions, and a course's rule does not.
    pub(super) is_built_in: bool,
    pub(super) clauses: Vec<Clause>,
    pub(super) register_names: Vec<String>,
    /// How many of the registers the conclusion and the clauses so far fill.
    pub(super) filled: usize,
    pub(super) variables: Vec<String>,
    /// By the name of a metavariable, or by the text of a calculation that has been made.
    known: FxHashMap<String, Register>,
    /// For each `r`, the register of its state.
    pub(super) result_states: FxHashMap<String, Register>,
    /// The conditions that are still to be tested. Matching a result may add some.
    pub(super) conditions: Vec<Condition>,
    /// The premise or the condition that is being worked on.
    pub(super) text: String,
}

impl Emitter {
    pub(super) fn new(grammar: &'static Grammar, is_built_in: bool, conditions: Vec<Condition>) -> Emitter {
        Emitter {
            grammar,
            is_built_in,
            clauses: Vec::new(),
            register_names: Vec::new(),
            filled: 0,
            variables: Vec::new(),
            known: FxHashMap::default(),
            result_states: FxHashMap::default(),
            conditions,
            text: String::new(),
        }
    }

    pub(super) fn emit(&mut self, action: Action) {
        // Any register that is filled by now may turn out to be dead.
        self.clauses.push(Clause { action, text: self.text.clone(), dead: (0..self.filled).collect() });
        self.filled = self.register_names.len();
    }

    /// A new register, which `name` means from now on.
    pub(super) fn bind(&mut self, name: &str) -> Register {
        let register = self.register_names.len();
        self.register_names.push(name.to_owned());
        self.alias(name, register);
        register
    }

    pub(super) fn alias(&mut self, name: &str, register: Register) {
        self.known.insert(name.to_owned(), register);
    }

    pub(super) fn find(&self, name: &str) -> Option<Register> {
        self.known.get(name).copied()
    }

    /// The register of a metavariable that has been checked to have a value.
    pub(super) fn register(&self, metavariable: &Metavariable) -> Register {
        self.find(&metavariable.name).unwrap_or_default()
    }

    pub(super) fn knows(&self, metavariables: &[&Metavariable]) -> bool {
        self.first_unknown(metavariables).is_none()
    }

    pub(super) fn first_unknown<'m>(&self, metavariables: &[&'m Metavariable]) -> Option<&'m Metavariable> {
        metavariables.iter().copied().find(|metavariable| self.find(&metavariable.name).is_none())
    }
}
