//! What a program can do next from some places in its graph.
//!
//! That depends on the tests that it meets before its next action. Trying every outcome of every test would take
//! exponential time, so a case is split only on a test that is in fact met.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::graph::{Action, Graph, Node, NodeId};
use crate::Obstacle;
use crate::budget::Budget;
use crate::code::ExprId;

/// The places where a program may be.
pub(super) type Nodes = BTreeSet<NodeId>;

/// How some of the tests turn out.
type Outcomes = FxHashMap<ExprId, bool>;

/// A test that was met, and whose outcome the case does not give.
struct OpenTest(ExprId);

/// What a program can do next, in one case.
#[derive(Default)]
pub(super) struct Moves {
    pub(super) ends: bool,
    aborts: bool,
    /// Whether it can loop for ever without an action.
    diverges: bool,
    /// Each action that it can do, with the places that it may then be in.
    pub(super) actions: BTreeMap<Action, Nodes>,
}

impl Moves {
    pub(super) fn has_same_options(&self, other: &Moves) -> bool {
        self.ends == other.ends
            && self.aborts == other.aborts
            && self.diverges == other.diverges
            && self.actions.keys().eq(other.actions.keys())
    }

    /// The places after an `action`. There are none if the program cannot do it.
    pub(super) fn after(&self, action: &Action) -> Nodes {
        self.actions.get(action).cloned().unwrap_or_default()
    }
}

/// The moves of both programs, for each way in which the tests that they meet can turn out.
pub(super) fn moves_of_pair(
    graph: &Graph<'_>,
    [first, second]: &[Nodes; 2],
    budget: &mut Budget<'_>,
) -> Result<Vec<[Moves; 2]>, Obstacle> {
    let mut found = Vec::new();
    let mut cases = vec![Outcomes::default()];
    while let Some(case) = cases.pop() {
        let mut work = 1 + case.len();
        let first_moves = moves(graph, first, &case, &mut work);
        let second_moves = moves(graph, second, &case, &mut work);
        match (first_moves, second_moves) {
            (Ok(first_moves), Ok(second_moves)) => found.push([first_moves, second_moves]),
            (Err(OpenTest(test)), _) | (_, Err(OpenTest(test))) => {
                for outcome in [true, false] {
                    let mut narrower = case.clone();
                    narrower.insert(test, outcome);
                    cases.push(narrower);
                }
            }
        }
        budget.spend(work)?;
    }
    Ok(found)
}

/// A step of a depth-first search that keeps its own stack.
enum Visit {
    Enter(NodeId),
    Leave(NodeId),
}

#[derive(Clone, Copy)]
enum Mark {
    /// The search is still below this node, so an edge back to it closes a cycle.
    OnPath,
    Finished,
}

/// Searches the graph as far as the next actions. Each node that it visits adds 1 to the `work`.
fn moves(graph: &Graph<'_>, from: &Nodes, outcomes: &Outcomes, work: &mut usize) -> Result<Moves, OpenTest> {
    let mut moves = Moves::default();
    let mut marks: FxHashMap<NodeId, Mark> = FxHashMap::default();
    let mut stack: Vec<Visit> = from.iter().copied().map(Visit::Enter).collect();
    while let Some(visit) = stack.pop() {
        let id = match visit {
            Visit::Enter(id) => id,
            Visit::Leave(id) => {
                marks.insert(id, Mark::Finished);
                continue;
            }
        };
        if let Some(mark) = marks.get(&id) {
            moves.diverges |= matches!(mark, Mark::OnPath);
            continue;
        }
        *work += 1;
        marks.insert(id, Mark::OnPath);
        stack.push(Visit::Leave(id));

        match graph.node(id) {
            Node::End => moves.ends = true,
            Node::Abort => moves.aborts = true,
            Node::Act { action, next } => {
                moves.actions.entry(action).or_default().insert(next);
            }
            Node::Test { test, yes, no } => {
                let &holds = outcomes.get(&test).ok_or(OpenTest(test))?;
                stack.push(Visit::Enter(if holds { yes } else { no }));
            }
            Node::Either(left, right) => stack.extend([Visit::Enter(left), Visit::Enter(right)]),
        }
    }
    Ok(moves)
}
