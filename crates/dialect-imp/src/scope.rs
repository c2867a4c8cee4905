//! What each name means inside blocks and procedures.
//!
//! As in the textbook, there is an environment of variables and one of procedures. A [`Scope`] is a handle to each,
//! so a configuration that holds scopes is cheap to copy, hash and compare. [`Scopes`] holds what is behind the handles.

use std::cell::RefCell;
use std::hash::Hash;

use indexmap::IndexMap;
use rpds::RedBlackTreeMap;
use rustc_hash::FxBuildHasher;
use whilst_core::{Ignored, Name, Scoping, Slot};

use crate::tree::{ParameterList, StmtId};

/// The declarations that a phrase sees. The default is the scope outside all blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scope {
    pub(crate) variables: Environment,
    procedures: Environment,
    /// How many calls are under way. Comparisons ignore it, so that `proc p is call p` is seen to repeat.
    pub(crate) call_depth: Ignored<u32>,
}

/// A handle into [`Environments`]. Handles count from 1, since 0 is the environment that declares nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Environment(pub(crate) u32);

impl Environment {
    const EMPTY: Environment = Environment(0);

    fn at_index(index: usize) -> Environment {
        Environment(index as u32 + 1)
    }

    /// Where it is in its table. The empty environment is not there.
    #[inline(always)]
    fn index(self) -> Option<usize> {
        Some(self.0.checked_sub(1)? as usize)
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self == Environment::EMPTY
    }
}

/// The declaration of a variable: `name` means what is stored at `slot`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variable {
    name: Name,
    slot: Slot,
}

/// The declaration of a procedure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Procedure {
    name: Name,
    pub(crate) parameters: ParameterList,
    pub(crate) body: StmtId,
    /// The variables at its declaration. Only static scope needs them, so otherwise this is empty.
    variables: Environment,
}

/// A table of environments, each made from an outer one by one declaration.
///
/// Making the same environment again gives the same handle. So a loop that enters a block needs no more
/// memory, and its configurations can be seen to repeat.
struct Environments<Declaration>(RefCell<IndexMap<(Environment, Declaration), Visible, FxBuildHasher>>);

/// For each name that an environment knows, the environment that was made by the declaration of that name.
type Visible = RedBlackTreeMap<Name, Environment>;

impl<Declaration: Copy + Eq + Hash> Environments<Declaration> {
    fn new() -> Self {
        Environments(RefCell::default())
    }

    /// The environment `outer`, with a `declaration` of `name` in front.
    fn extend(&self, outer: Environment, name: Name, declaration: Declaration) -> Environment {
        let mut table = self.0.borrow_mut();
        if let Some(index) = table.get_index_of(&(outer, declaration)) {
            return Environment::at_index(index);
        }

        let extended = Environment::at_index(table.len());
        let mut visible = match outer.index() {
            Some(index) => table[index].clone(),
            None => Visible::new(),
        };
        visible.insert_mut(name, extended);
        table.insert((outer, declaration), visible);
        extended
    }

    /// The innermost declaration of `name`, and the environment that this declaration made.
    #[inline(never)]
    fn find(&self, environment: Environment, name: Name) -> Option<(Declaration, Environment)> {
        let index = environment.index()?;
        let table = self.0.borrow();
        let at_declaration = *table[index].get(&name)?;
        let (&(_outer, declaration), _visible) = table.get_index(at_declaration.index()?)?;
        Some((declaration, at_declaration))
    }
}

/// The environments of one run.
pub(crate) struct Scopes {
    pub(crate) scoping: Scoping,
    variables: Environments<Variable>,
    procedures: Environments<Procedure>,
}

impl Scopes {
    pub(crate) fn new(scoping: Scoping) -> Scopes {
        Scopes { scoping, variables: Environments::new(), procedures: Environments::new() }
    }

    /// The variable that `x` means. A name that no block declares is global.
    #[inline(always)]
    pub(crate) fn slot(&self, scope: Scope, x: Name) -> Slot {
        // Most programs have no blocks, and should not pay for a call.
        if scope.variables.is_empty() {
            return Slot::global(x);
        }
        match self.variables.find(scope.variables, x) {
            Some((variable, _)) => variable.slot,
            None => Slot::global(x),
        }
    }

    /// The scope inside a block that has declared the variable at `slot`.
    pub(crate) fn with_variable(&self, scope: Scope, slot: Slot) -> Scope {
        self.with_alias(scope, slot.name, slot)
    }

    /// The scope in which `name` means the variable at `slot`, though that was declared under another name.
    pub(crate) fn with_alias(&self, scope: Scope, name: Name, slot: Slot) -> Scope {
        let variables = self.variables.extend(scope.variables, name, Variable { name, slot });
        Scope { variables, ..scope }
    }

    /// The scope for printing a block that declares `x` and has not been entered.
    /// Its `x` has no location yet, and must not be shown with that of an outer `x`.
    pub(crate) fn hiding(&self, scope: Scope, x: Name) -> Scope {
        match self.slot(scope, x).location {
            Some(_) => self.with_variable(scope, Slot::global(x)),
            None => scope,
        }
    }

    /// A scope in which `x` means what it does in `scope`, and nothing else is declared.
    pub(crate) fn only(&self, scope: Scope, x: Name) -> Scope {
        let slot = self.slot(scope, x);
        match slot.location {
            Some(_) => self.with_variable(Scope::default(), slot),
            None => Scope::default(),
        }
    }

    /// The scope inside a block that has declared the procedure `name`.
    pub(crate) fn with_procedure(
        &self,
        scope: Scope,
        name: Name,
        parameters: ParameterList,
        body: StmtId,
    ) -> Scope {
        let variables = if self.scoping == Scoping::Static { scope.variables } else { Environment::EMPTY };
        let procedure = Procedure { name, parameters, body, variables };
        let procedures = self.procedures.extend(scope.procedures, name, procedure);
        Scope { procedures, ..scope }
    }

    /// The procedure that `p` means to a `caller`, and the scope in which its body runs.
    pub(crate) fn procedure(&self, caller: Scope, p: Name) -> Option<(Procedure, Scope)> {
        // `at_declaration` includes the procedure, which is how that can call itself.
        let (procedure, at_declaration) = self.procedures.find(caller.procedures, p)?;
        let call_depth = Ignored(caller.call_depth.0.saturating_add(1));

        let scope = match self.scoping {
            Scoping::Static => {
                Scope { variables: procedure.variables, procedures: at_declaration, call_depth }
            }
            Scoping::Mixed => Scope { variables: caller.variables, procedures: at_declaration, call_depth },
            Scoping::Dynamic => Scope { call_depth, ..caller },
        };
        Some((procedure, scope))
    }
}
