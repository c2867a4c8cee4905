//! What the lowering of an imp program keeps track of: which variable and which procedure each name stands for.

use std::collections::BTreeMap;

use whilst_core::{Name, Stack};
use whilst_imp::ImpProgram;
use whilst_imp::assertions::Specification;
use whilst_imp::schema::Sort;
use whilst_imp::tree::{self, Ast, ParameterList};

use crate::code::{Code, Owner, Var};

/// Procedures that each call the next one twice make exponentially many copies.
const MOST_COPIED_PHRASES: usize = 100_000;

/// What is declared at one place in a program.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) variables: Stack<(Name, Var)>,
    /// Each name has an index into [`Lowering::procedures`].
    pub(super) procedures: Stack<(Name, usize)>,
    /// The bodies of the calls that have not returned.
    pub(super) active_calls: Stack<tree::StmtId>,
    /// How many variables of blocks there are, visible or not.
    pub(super) locations: u32,
    pub(super) in_block: bool,
    pub(super) in_par: bool,
}

#[derive(Clone)]
pub(super) struct Procedure {
    pub(super) body: tree::StmtId,
    pub(super) parameter_list: ParameterList,
    /// The scope of its declaration.
    pub(super) scope: Scope,
}

/// The lowering of one program. A method gives None for a phrase that the intermediate language cannot express.
pub(super) struct Lowering<'a> {
    pub(super) code: &'a mut Code,
    pub(super) program: &'a ImpProgram,
    pub(super) ast: &'a Ast,
    /// For the program of a triple: its assertions.
    pub(super) specification: Option<&'a Specification>,
    /// For a side of a law: the names that stand for any statement or expression.
    pub(super) placeholders: BTreeMap<String, Sort>,
    pub(super) procedures: Vec<Procedure>,
    /// How many phrases have been copied from the bodies of procedures.
    copied_phrases: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(code: &'a mut Code, program: &'a ImpProgram) -> Self {
        Lowering {
            code,
            program,
            ast: program.ast(),
            specification: None,
            placeholders: BTreeMap::new(),
            procedures: Vec::new(),
            copied_phrases: 0,
        }
    }

    pub(super) fn text(&self, name: Name) -> &'a str {
        self.ast.names().text(name)
    }

    /// The variable that `x` stands for: that of the nearest declaration, or else the global one.
    pub(super) fn resolve(&mut self, x: Name, scope: &Scope) -> Var {
        match scope.variables.iter().find(|(name, _)| *name == x) {
            Some(&(_, declared)) => declared,
            None => self.code.variable(self.text(x), Owner::Store),
        }
    }

    /// The variable that a declaration of `x` makes.
    pub(super) fn local(&mut self, x: Name, location: u32) -> Var {
        self.code.variable(self.text(x), Owner::Block(location))
    }

    /// Counts a phrase that is about to be lowered. None if it is one copy too many.
    pub(super) fn count_phrase(&mut self, scope: &Scope) -> Option<()> {
        if scope.active_calls.is_empty() {
            return Some(());
        }
        self.copied_phrases += 1;
        if self.copied_phrases <= MOST_COPIED_PHRASES { Some(()) } else { None }
    }
}
