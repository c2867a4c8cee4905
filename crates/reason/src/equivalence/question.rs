//! What is compared, and in which sense.

use std::collections::BTreeSet;

use whilst_core::{Dialect, Program, Settings};
use whilst_imp::{Expression, Imp, ImpProgram};

/// Two texts that were read under the same settings.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Pair<'a> {
    /// Statements of imp.
    Statements([&'a ImpProgram; 2]),
    /// Expressions of imp.
    Expressions([&'a Expression; 2]),
    /// Programs of any dialect, which can be run and little else.
    Programs([&'a dyn Program; 2], &'a dyn Dialect, &'a Settings),
}

impl<'a> Pair<'a> {
    pub(super) fn imp(self) -> Option<[&'a ImpProgram; 2]> {
        match self {
            Pair::Statements(programs) => Some(programs),
            Pair::Expressions(expressions) => Some(expressions.map(Expression::program)),
            Pair::Programs(..) => None,
        }
    }

    pub(super) fn runnable(self) -> ([&'a dyn Program; 2], &'a dyn Dialect, &'a Settings) {
        match self {
            Pair::Statements([a, b]) => ([a, b], &Imp, a.settings()),
            Pair::Expressions(expressions) => {
                Pair::Statements(expressions.map(Expression::program)).runnable()
            }
            Pair::Programs(programs, dialect, settings) => (programs, dialect, settings),
        }
    }
}

/// What "the same" means.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// The variables to compare, if not all.
    pub outputs: Option<BTreeSet<String>>,
    /// Whether to compare the executions that do not terminate too: do they loop or get stuck, and in which store?
    pub small_step: bool,
}
