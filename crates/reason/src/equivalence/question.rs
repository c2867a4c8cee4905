//! What [`compare`](crate::compare) is asked: the two texts, and the sense in which they are to be the same.

use std::collections::BTreeSet;

use whilst_core::{Dialect, Program, Settings};
use whilst_imp::schema::{Schema, Sort};
use whilst_imp::{Expression, Imp, ImpProgram};

use crate::code::{Code, Owner, StmtId};

/// Two texts that were read under the same settings.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Pair<'a> {
    /// Statements of imp.
    Statements([&'a ImpProgram; 2]),
    /// Expressions of imp.
    Expressions([&'a Expression; 2]),
    /// The sides of a law, which are of one sort.
    #[doc(hidden)]
    Law([&'a Schema; 2]),
    /// Programs of any dialect. Those of expression WHILE get proofs, and others can only be run.
    Programs([&'a dyn Program; 2], &'a dyn Dialect, &'a Settings),
}

impl<'a> Pair<'a> {
    /// The two sides as programs to run. An expression is a program that stores its value.
    pub(super) fn programs(self) -> [&'a dyn Program; 2] {
        match self {
            Pair::Statements([a, b]) => [a, b],
            Pair::Expressions([a, b]) => [a.program(), b.program()],
            Pair::Law([a, b]) => [&a.program, &b.program],
            Pair::Programs(programs, ..) => programs,
        }
    }

    pub(super) fn dialect(self) -> &'a dyn Dialect {
        match self {
            Pair::Programs(_, dialect, _) => dialect,
            _ => &Imp,
        }
    }

    pub(super) fn settings(self) -> &'a Settings {
        match self {
            Pair::Statements([a, _]) => a.settings(),
            Pair::Expressions([a, _]) => a.program().settings(),
            Pair::Law([a, _]) => a.program.settings(),
            Pair::Programs(_, _, settings) => settings,
        }
    }

    /// Whether a course's own rules say what one of them does. Every proof here assumes the built-in ones.
    pub(super) fn is_run_by_rules(self) -> bool {
        self.programs().iter().any(|program| program.is_run_by_rules())
    }

    /// Whether they are programs of any dialect with the same tree. For imp, bisimulation sees that and more.
    pub(super) fn has_same_syntax(self) -> bool {
        let Pair::Programs([a, b], ..) = self else { return false };
        match (a.tree(), b.tree()) {
            (Some(a), Some(b)) => a == b,
            _ => false,
        }
    }

    /// For each side, whether it is a condition of imp.
    pub(super) fn are_conditions(self) -> [bool; 2] {
        match self {
            Pair::Expressions(expressions) => expressions.map(Expression::is_boolean),
            Pair::Law(sides) => sides.map(|side| side.sort == Sort::Condition),
            _ => [false; 2],
        }
    }

    /// Adds both sides to `code`, if proofs cover their dialect.
    pub(super) fn lower(self, code: &mut Code) -> Option<[StmtId; 2]> {
        let roots = match self {
            Pair::Statements(programs) => programs.map(|program| code.add_program(program)),
            Pair::Expressions(expressions) => {
                expressions.map(|expression| code.add_program(expression.program()))
            }
            Pair::Law(sides) => sides.map(|side| code.add_schema(side)),
            Pair::Programs([a, b], dialect, _) if dialect.name() == "while" => {
                [code.add_while_expression(&a.tree()?)?, code.add_while_expression(&b.tree()?)?]
            }
            Pair::Programs(..) => return None,
        };
        if !code.opaque.is_empty() {
            code.variable(Code::HISTORY, Owner::Store);
        }
        Some(roots)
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
