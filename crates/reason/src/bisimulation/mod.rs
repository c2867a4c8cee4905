//! Equivalence by control flow alone.
//!
//! Assignments are actions about which nothing is known, and comparisons are tests that keep their
//! value from one action to the next. If, however the tests turn out, two programs can do the same
//! actions in the same order and then end, they are equivalent whatever the actions and tests mean.
//! Choice is handled by following sets of nodes, as in the subset construction for automata.

mod graph;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use whilst_core::Monitor;

use crate::Obstacle;
use crate::budget::Budget;
use crate::code::{Code, ExprId, StmtId, Var, irrelevant};
use graph::{Action, Graph, Node, NodeId};

type Nodes = BTreeSet<NodeId>;

/// How some of the tests turn out.
type Outcomes = FxHashMap<ExprId, bool>;

/// What a program can do next.
#[derive(Default)]
struct Future {
    ends: bool,
    aborts: bool,
    /// Whether it can loop for ever without an action.
    spins: bool,
    actions: BTreeMap<Action, Nodes>,
}

/// Proves that the programs agree on `outputs`; if `small_step`, also on getting stuck and on looping.
pub(crate) fn prove(
    code: &mut Code,
    programs: [StmtId; 2],
    outputs: &[Var],
    small_step: bool,
    monitor: &Monitor,
) -> Result<(), Obstacle> {
    let mut graph = Graph::new(irrelevant(code, outputs), code);
    let start = programs.map(|program| Nodes::from([graph.add_program(program)]));
    let mut budget = Budget::new(monitor);
    let (mut related, mut pending) = (FxHashSet::from_iter([start.clone()]), vec![start]);
    while let Some(pair) = pending.pop() {
        for [a, b] in futures(&graph, &pair, &mut budget)? {
            // A big step sees only the executions that end. So there an action of one program alone
            // does no harm, if it leads to no end: the next round compares it with the empty set.
            let fail_alike =
                a.aborts == b.aborts && a.spins == b.spins && a.actions.keys().eq(b.actions.keys());
            if a.ends != b.ends || (small_step && !fail_alike) {
                return Err(Obstacle::ControlFlowDiffers);
            }
            for action in a.actions.keys().chain(b.actions.keys()) {
                let next = [&a, &b].map(|future| future.actions.get(action).cloned().unwrap_or_default());
                pending.extend(related.insert(next.clone()).then_some(next));
            }
        }
    }
    Ok(())
}

/// What both programs can do next, for each way in which the tests that they meet can turn out.
fn futures(
    graph: &Graph<'_>,
    [a, b]: &[Nodes; 2],
    budget: &mut Budget<'_>,
) -> Result<Vec<[Future; 2]>, Obstacle> {
    let (mut found, mut cases) = (Vec::new(), vec![Outcomes::default()]);
    while let Some(case) = cases.pop() {
        let mut visited = case.len();
        match (future(graph, a, &case, &mut visited), future(graph, b, &case, &mut visited)) {
            (Ok(a), Ok(b)) => found.push([a, b]),
            (Err(test), _) | (_, Err(test)) => {
                cases.extend(
                    [true, false].map(|holds| case.clone().into_iter().chain([(test, holds)]).collect()),
                );
            }
        }
        budget.spend(visited + 1)?;
    }
    Ok(found)
}

/// A depth-first walk up to the next actions. Fails with the first test that `outcomes` leaves open.
fn future(
    graph: &Graph<'_>,
    from: &Nodes,
    outcomes: &Outcomes,
    visited: &mut usize,
) -> Result<Future, ExprId> {
    enum Task {
        Enter(NodeId),
        Leave(NodeId),
    }
    let mut future = Future::default();
    let mut on_path: FxHashMap<NodeId, bool> = FxHashMap::default();
    let mut tasks: Vec<Task> = from.iter().copied().map(Task::Enter).collect();
    while let Some(task) = tasks.pop() {
        let id = match task {
            Task::Enter(id) => id,
            Task::Leave(id) => {
                on_path.insert(id, false);
                continue;
            }
        };
        if let Some(&closes_cycle) = on_path.get(&id) {
            future.spins |= closes_cycle;
            continue;
        }
        *visited += 1;
        on_path.insert(id, true);
        tasks.push(Task::Leave(id));
        match graph.node(id) {
            Node::End => future.ends = true,
            Node::Abort => future.aborts = true,
            Node::Act(action, next) => future.actions.entry(action).or_default().extend([next]),
            Node::Test(test, yes, no) => {
                tasks.push(Task::Enter(if *outcomes.get(&test).ok_or(test)? { yes } else { no }))
            }
            Node::Either(left, right) => tasks.extend([Task::Enter(left), Task::Enter(right)]),
        }
    }
    Ok(future)
}
