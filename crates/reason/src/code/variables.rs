//! Making, finding and listing the variables of the arena.

use super::arena::Code;
use super::phrases::{Owner, Var, Variable};

/// Fresh names are shown to the user, so the suffixes up to this are tried first: `x_1`, `x_2`, ...
const LARGEST_SHORT_SUFFIX: usize = 9;

impl Code {
    /// The variable of this name and owner, which is added if it is new.
    pub(crate) fn variable(&mut self, name: &str, owner: Owner) -> Var {
        let (index, _) = self.variables.insert_full(Variable { name: name.to_owned(), owner });
        Var(index)
    }

    pub(crate) fn find_variable(&self, name: &str, owner: Owner) -> Option<Var> {
        self.variables.get_index_of(&Variable { name: name.to_owned(), owner }).map(Var)
    }

    /// A new variable for a proof, named after `x`: `x_1`.
    pub(crate) fn fresh_variable(&mut self, x: Var) -> Var {
        let mut suffix = 1;
        // Trying every suffix in turn would take quadratic time in a long program, so the search then jumps ahead.
        let mut later_suffixes = (2..=LARGEST_SHORT_SUFFIX).chain(self.variables.len()..);
        loop {
            let name = format!("{}_{suffix}", self.name(x));
            let is_taken = self.find_variable(&name, Owner::Store).is_some()
                || self.find_variable(&name, Owner::Proof).is_some();
            if !is_taken {
                return self.variable(&name, Owner::Proof);
            }
            suffix = later_suffixes.next().unwrap_or_default();
        }
    }

    pub(crate) fn name(&self, x: Var) -> &str {
        &self.variables[x.0].name
    }

    /// The name that `x` has in a store: `x`, or `x@1` if a block declares it.
    pub(crate) fn store_key(&self, x: Var) -> String {
        let variable = &self.variables[x.0];
        match variable.location() {
            Some(location) => format!("{}@{location}", variable.name),
            None => variable.name.clone(),
        }
    }

    pub(crate) fn all_variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variables.len()).map(Var)
    }

    /// The variables that no block declares, with the input and the output if the program uses them.
    pub(crate) fn globals(&self) -> impl Iterator<Item = Var> {
        self.all_variables().filter(|x| self.variables[x.0].owner == Owner::Store)
    }

    /// The globals that a program can name.
    pub(crate) fn visible_globals(&self) -> Vec<Var> {
        self.globals().filter(|x| !self.variables[x.0].is_hidden()).collect()
    }

    /// The variables that make up a state of the program, apart from its input and output.
    pub(crate) fn state_variables(&self) -> Vec<Var> {
        self.all_variables().filter(|&x| self.is_state_variable(x)).collect()
    }

    fn is_state_variable(&self, x: Var) -> bool {
        let variable = &self.variables[x.0];
        let is_ordinary = variable.owner != Owner::Proof && !variable.is_hidden();
        is_ordinary || self.tagged.iter().any(|tagged| x == tagged.value || x == tagged.tag)
    }
}
