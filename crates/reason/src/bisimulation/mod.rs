//! Equivalence by control flow alone.
//!
//! Assignments are actions about which nothing is known, and comparisons are tests that keep their value from one
//! action to the next. If, however the tests turn out, two programs can do the same actions in the same order and then
//! end, they are equivalent whatever the actions and tests mean.
//!
//! Take `while b do S` and `if b then (S; while b do S)`. Where `b` is false, both end. Where it is true, both do `S`
//! and reach their loops, and that pair of places is then compared in the same way. It leads only to itself. So these
//! two pairs are a bisimulation: a relation between places that no step leads out of.
//!
//! Choice is handled by relating sets of places, as in the subset construction for automata.

mod graph;
mod moves;

use rustc_hash::FxHashSet;
use whilst_core::Monitor;

use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, StmtId, Var, irrelevant_variables};
use graph::Graph;
use moves::{Nodes, moves_of_pair};

/// Which runs two programs must agree on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Observed {
    /// Those that terminate, which are all that a big-step semantics sees.
    TerminatingRuns,
    /// Those that get stuck or go on for ever too.
    AllRuns,
}

/// Proves that the programs agree on the `outputs`.
pub(crate) fn prove(
    code: &mut Code,
    programs: [StmtId; 2],
    outputs: &[Var],
    observed: Observed,
    monitor: &Monitor,
) -> Result<(), Obstacle> {
    let mut graph = Graph::new(irrelevant_variables(code, outputs), code);
    let start = programs.map(|program| Nodes::from([graph.add_program(program)]));
    let mut budget = Budget::new(monitor);

    let mut relation = FxHashSet::from_iter([start.clone()]);
    let mut unchecked = vec![start];
    while let Some(pair) = unchecked.pop() {
        for [first, second] in moves_of_pair(&graph, &pair, &mut budget)? {
            // If only terminating runs count, an action of one program alone does no harm unless it leads to an end.
            // The pair that it leads to has the empty set on the other side, and so that is checked next.
            let agree = match observed {
                Observed::TerminatingRuns => first.ends == second.ends,
                Observed::AllRuns => first.has_same_options(&second),
            };
            if !agree {
                return Err(Obstacle::ControlFlowDiffers);
            }

            for action in first.actions.keys().chain(second.actions.keys()) {
                let next = [first.after(action), second.after(action)];
                if relation.insert(next.clone()) {
                    unchecked.push(next);
                }
            }
        }
    }
    Ok(())
}
