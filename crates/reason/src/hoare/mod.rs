//! Partial correctness: from every state in which `P` holds, if `S` terminates then `Q` holds.
//!
//! The states are those that give every variable of the triple a value.

mod assertion;
mod logic;
mod outline;
mod refute;

use std::collections::BTreeSet;

use whilst_core::{Bindings, Program, Span};
use whilst_imp::Triple;

use crate::code::{Code, Expr, ExprId, Var};
use crate::search::Search;
use crate::smt::{Formulas, Node, Term};
use crate::{Attempt, Means, Obstacle, Text, symbolic};
use assertion::{Reading, value_in};
pub use outline::{Line, Purpose};
use outline::{Obligation, Outline};
use refute::Correctness;
pub use refute::Counterexample;

/// The answer of [`verify`], with the reasoning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the triple is valid.
    pub validity: Validity,
    /// The proof outline. It is empty if the program has a construct without a proof rule here.
    pub outline: Vec<Line>,
    /// The implications that the outline relies on, in its order.
    pub conditions: Vec<Condition>,
    /// The loops that have no invariant, and so were given `true`.
    pub unannotated: Vec<Span>,
}

/// Whether a triple is valid.
#[derive(Clone, Debug)]
pub enum Validity {
    /// Every condition holds or, without an outline, symbolic execution covered every run.
    Valid,
    /// A run breaks it.
    Invalid(Counterexample),
    /// These methods gave no answer.
    Unknown(Vec<Attempt>),
}

/// A verification condition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// What it is for.
    pub purpose: Purpose,
    /// The implication.
    pub formula: Text,
    /// Whether it holds in every state.
    pub status: Status,
}

/// Whether a condition holds in every state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It does.
    Holds,
    /// In this state its left side is true and its right side is false.
    Fails(Bindings),
    /// In this state its left side is true and its right side divides by zero.
    Undefined(Bindings),
    /// It is not known.
    Undecided(Obstacle),
}

/// Decides, if it can, whether a triple is valid.
pub fn verify(triple: &Triple, means: &Means<'_>) -> Verification {
    let mut code = Code::new(*triple.program.settings());
    let mut result = Verification {
        validity: Validity::Valid,
        outline: Vec::new(),
        conditions: Vec::new(),
        unannotated: Vec::new(),
    };
    let Some(parts) = code.add_triple(triple) else {
        return Verification {
            validity: Validity::Unknown(vec![Attempt::Outline(Obstacle::TooLarge)]),
            ..result
        };
    };
    let mut attempts: Vec<Attempt> = Vec::new();
    match Outline::of(&mut code, parts, means.monitor) {
        Ok(Outline { lines, obligations, unannotated }) => {
            result.conditions = obligations.into_iter().map(|each| check(each, &mut code, means)).collect();
            (result.outline, result.unannotated) = (lines, unannotated);
            if result.conditions.iter().all(|condition| condition.status == Status::Holds) {
                return result;
            }
        }
        Err(obstacle) => attempts.push(Attempt::Outline(obstacle)),
    }

    // A condition that fails may be the fault of an invariant alone, so only a run refutes the triple.
    let mut names: BTreeSet<String> = triple.program.free_variables();
    names.extend(code.globals().map(|(_, name)| name.clone()));
    let (pre, _, post) = parts;
    let claim = Correctness { program: &triple.program, code: code.clone(), pre, post };
    let mut search = Search::new(&claim, &names, &[&triple.program], &code.settings, means);
    let validity = search.small_states().map(Validity::Invalid).or_else(|attempt| {
        attempts.push(attempt);
        // With an outline, it is the outline that has to be right.
        let may_prove = result.outline.is_empty();
        symbolic::deepen(&mut code, means.monitor, |executor| {
            refute::within_bound(executor, parts, may_prove, &mut search)
        })
    });
    result.validity = validity.unwrap_or_else(|attempt| {
        attempts.push(attempt);
        Validity::Unknown(attempts)
    });
    result
}

fn check(obligation: Obligation, code: &mut Code, means: &Means<'_>) -> Condition {
    let status = status(obligation, code, means).unwrap_or_else(Status::Undecided);
    Condition { purpose: obligation.purpose, formula: obligation.text(code), status }
}

fn status(
    Obligation { given, needed, .. }: Obligation,
    code: &Code,
    means: &Means<'_>,
) -> Result<Status, Obstacle> {
    let mut formulas = Formulas::new(code.settings);
    let values: Vec<Term> = (0..code.variables.len()).map(|x| formulas.add(Node::Initial(Var(x)))).collect();
    let mut reading = Reading::new(code, &mut formulas, &values);
    let (left, right) = (reading.holds(given), reading.holds(needed));
    let broken = formulas.but_not(left, right);
    let Some(state) = formulas.solve(broken, code, &variables(code, vec![given, needed]), means)? else {
        return Ok(Status::Holds);
    };
    match (value_in(&state, given, code), value_in(&state, needed, code)) {
        (Some(true), Some(false)) => Ok(Status::Fails(state)),
        (Some(true), None) => Ok(Status::Undefined(state)),
        _ => Err(Obstacle::Unconfirmed),
    }
}

/// The variables that occur in some assertions.
fn variables(code: &Code, mut pending: Vec<ExprId>) -> BTreeSet<String> {
    let (mut found, mut seen) = (BTreeSet::new(), BTreeSet::new());
    while let Some(e) = pending.pop() {
        match code.expr(e) {
            Expr::Variable(x) => found.extend([code.variables[x.0].key()]),
            expr => pending.extend(expr.operands().filter(|&operand| seen.insert(operand))),
        }
    }
    found
}
