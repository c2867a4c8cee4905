//! Noticing an answer that was worked out for other inputs, such as last year's or a friend's.
//!
//! With its first line changed, such an answer looks like a few slips and much correct follow-through.

use rustc_hash::FxHashSet;
use whilst_core::{Bindings, Value};

use super::solutions::solve;
use crate::earned::{Earned, Standing};
use crate::{FaultKind, Problem, Report};

/// How many states of a derivation, and how many given variables, suggest the inputs that it was copied for.
const MOST_SUSPECTS: usize = 4;

/// Another version of a problem usually has an input that is larger or smaller by one of these.
const NEARBY: [i64; 6] = [1, -1, 2, -2, 3, -3];

/// Takes away follow-through if several slips lead into the right derivation for other inputs.
pub(crate) fn discount_if_copied(report: &mut Report, problem: &Problem<'_>) {
    let (Some(source), Some(given)) = (problem.program, problem.inputs) else { return };
    let is_slip = |kind: FaultKind| matches!(kind, FaultKind::WrongState | FaultKind::WrongResult);
    if report.faults.iter().filter(|fault| is_slip(fault.kind)).count() <= 1 {
        return;
    }
    let Ok(program) = problem.parse(source, &problem.language.options(given, problem.limits)) else { return };

    let solution_for = |inputs: &Bindings| -> FxHashSet<u64> {
        match solve(&*program, report.form, None, inputs, problem) {
            Ok(solution) => solution.inferences.iter().map(|inference| inference.identity).collect(),
            Err(_) => FxHashSet::default(),
        }
    };
    let right = solution_for(given);
    let strays: Vec<&Earned> =
        report.earned.iter().filter(|earned| !right.contains(&earned.identity)).collect();
    if strays.len() <= 1 {
        return;
    }

    let is_copied = suspected_inputs(&strays, given).iter().any(|inputs| {
        let other = solution_for(inputs);
        strays.iter().all(|stray| other.contains(&stray.identity))
    });
    if is_copied {
        for earned in &mut report.earned {
            earned.standing = Standing::Loose;
        }
    }
}

/// The inputs that the first stray inferences have, and those that differ a little from the `given` ones.
fn suspected_inputs(strays: &[&Earned], given: &Bindings) -> Vec<Bindings> {
    let mut suspects: Vec<Bindings> =
        strays.iter().take(MOST_SUSPECTS).map(|stray| stray.inputs.clone()).collect();

    let numbers = given.iter().filter_map(|(name, value)| Some((name, value.as_int()?.to_i64()?)));
    for (name, n) in numbers.take(MOST_SUSPECTS) {
        for offset in NEARBY {
            let mut changed = given.clone();
            changed.insert(name.clone(), Value::from(n.saturating_add(offset)));
            suspects.push(changed);
        }
    }
    suspects
}
