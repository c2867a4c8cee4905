//! What is known at the point that is being lowered: what each name means, and which variables surely have a value.
//!
//! Under `unset=stuck`, reading a variable needs a check. That is left out where every way there has set it.

use rustc_hash::FxHashMap;
use whilst_core::{Bindings, Name, Value};

use super::assembler::{Assembler, Label};
use crate::code::{Instruction, Register, Role};
use crate::source::{Site, Source};

/// Where the value of a phrase is to go. None if nobody asks for it.
pub(super) type Destination = Option<Register>;

/// A phrase whose value must be true or false, and where a run is stuck if it is neither.
#[derive(Clone, Copy)]
pub(super) struct Condition<P> {
    pub(super) phrase: P,
    pub(super) site: Site,
}

#[derive(Clone)]
pub(super) struct Procedure {
    pub(super) entry: Label,
    pub(super) arguments: Vec<Argument>,
}

/// How one parameter is passed.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) parameter: Name,
    /// It carries the value to the procedure, or the result back.
    pub(super) register: Register,
    pub(super) is_result: bool,
}

/// What the name of a variable means at the point being lowered.
#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    /// None for a global variable that has not been used yet.
    pub(super) register: Option<Register>,
    /// Whether it has a value on every way here.
    pub(super) is_set: bool,
}

pub(super) struct Lowering<'s, S> {
    pub(super) source: &'s S,
    pub(super) out: Assembler,
    /// By the index of each name.
    pub(super) variables: Vec<Variable>,
    /// The variables that have come to be known as set, in order.
    newly_set: Vec<Name>,
    /// The register that counts the input, once some is read.
    input_count: Option<Register>,
    /// For each name of a procedure that has been declared, what it means here. None if its block has ended.
    pub(super) procedures: FxHashMap<Name, Option<Procedure>>,
}

impl<'s, S: Source> Lowering<'s, S> {
    pub(super) fn new(source: &'s S, inputs: &Bindings) -> Self {
        let mut variables = vec![Variable::default(); source.names().count()];
        for name in inputs.keys().filter_map(|text| source.names().find(text)) {
            variables[name.index()].is_set = true;
        }
        Lowering {
            source,
            out: Assembler::default(),
            variables,
            newly_set: Vec::new(),
            input_count: None,
            procedures: FxHashMap::default(),
        }
    }

    /// Lowers code that may not run, such as a branch. What it sets is not known to be set after it.
    pub(super) fn conditionally(&mut self, lower: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let known_before = self.newly_set.len();
        lower(self)?;
        for name in self.newly_set.drain(known_before..) {
            self.variables[name.index()].is_set = false;
        }
        Some(())
    }

    /// Notes that the variable `name` has a value from here on.
    pub(super) fn note_set(&mut self, name: Name) {
        let variable = &mut self.variables[name.index()];
        if !variable.is_set {
            variable.is_set = true;
            self.newly_set.push(name);
        }
    }

    /// The register of the variable `name`.
    pub(super) fn variable(&mut self, name: Name) -> Option<Register> {
        let variable = &mut self.variables[name.index()];
        if variable.register.is_none() {
            variable.register = self.out.register(Role::Global(name));
        }
        variable.register
    }

    pub(super) fn input_count(&mut self) -> Option<Register> {
        if self.input_count.is_none() {
            self.input_count = self.out.register(Role::InputCount);
        }
        self.input_count
    }

    pub(super) fn copy(&mut self, to: Destination, from: Register) {
        if let Some(to) = to {
            self.out.emit(Instruction::Copy { to, from });
        }
    }

    pub(super) fn copy_constant(&mut self, to: Destination, value: Value) -> Option<()> {
        let from = self.out.constant(value)?;
        self.copy(to, from);
        Some(())
    }
}
