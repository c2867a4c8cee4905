//! Partial correctness: from every state in which `P` holds, if `S` terminates then `Q` holds.
//!
//! The states are those that give every variable of the triple a value.

mod answer;
mod assertion;
mod logic;
mod outline;
mod refute;

use std::collections::BTreeSet;

use whilst_core::Program;
use whilst_imp::Triple;

use crate::code::{Code, Expr, ExprId, Var};
use crate::search::Search;
use crate::smt::{Formulas, Node, Term};
use crate::{Attempt, Means, Obstacle, Tools, symbolic};
pub use answer::{Condition, Counterexample, Status, Validity, Verification};
use assertion::{Reading, value_in};
pub use outline::{Line, Purpose};
use outline::{Obligation, Outline};
use refute::Correctness;

/// Decides, if it can, whether a triple is valid.
pub fn verify(triple: &Triple, means: &Means<'_>) -> Verification {
    means.lend(|tools| verify_with(triple, tools))
}

#[doc(hidden)]
pub fn verify_with(triple: &Triple, tools: &Tools<'_>) -> Verification {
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
    match Outline::of(&mut code, parts, tools.monitor) {
        Ok(Outline { lines, obligations, unannotated }) => {
            result.conditions = obligations.into_iter().map(|each| check(each, &mut code, tools)).collect();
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
    let mut search = Search::new(&claim, &names, &[&triple.program], &code.settings, tools);
    let validity = search.small_states().map(Validity::Invalid).or_else(|attempt| {
        attempts.push(attempt);
        // With an outline, it is the outline that has to be right.
        let may_prove = result.outline.is_empty();
        symbolic::deepen(&mut code, tools.monitor, |executor| {
            refute::within_bound(executor, parts, may_prove, &mut search)
        })
    });
    result.validity = validity.unwrap_or_else(|attempt| {
        attempts.push(attempt);
        Validity::Unknown(attempts)
    });
    result
}

fn check(obligation: Obligation, code: &mut Code, tools: &Tools<'_>) -> Condition {
    let status = status(obligation, code, tools).unwrap_or_else(Status::Undecided);
    Condition { purpose: obligation.purpose, formula: obligation.text(code), status }
}

fn status(
    Obligation { given, needed, .. }: Obligation,
    code: &Code,
    tools: &Tools<'_>,
) -> Result<Status, Obstacle> {
    let mut formulas = Formulas::new(code.settings);
    let values: Vec<Term> = (0..code.variables.len()).map(|x| formulas.add(Node::Initial(Var(x)))).collect();
    let mut reading = Reading::new(code, &mut formulas, &values);
    let (left, right) = (reading.holds(given), reading.holds(needed));
    let broken = formulas.but_not(left, right);
    let Some(state) = formulas.solve(broken, code, &variables(code, vec![given, needed]), tools)? else {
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
