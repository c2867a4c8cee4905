//! Reading executions back out of a finished search, as schedules that a trace can replay.

use super::cycles::{first_on_cycle, shortest_cycle};
use super::edges::Edge;
use super::space::{Mode, Space};
use super::{Ending, Job, Witness};
use crate::{Meter, Monitor, SmallStep, Value};

impl<M: SmallStep> Space<M> {
    /// The execution that first reached `vertex`, and then takes the edges of `onward`.
    pub(super) fn witness(&self, vertex: u32, onward: &[Edge], job: &Job<'_>) -> Witness {
        let mut path = self.path_to(vertex);
        path.extend(onward);
        match self.mode {
            Mode::Reduced => self.with_private_steps(&path, job),
            Mode::Full | Mode::Drawn => Witness {
                steps: path.len() as u64,
                schedule: path.iter().filter_map(|edge| edge.pick).collect(),
            },
        }
    }

    /// The edges by which the search came from the start to `vertex`.
    fn path_to(&self, mut vertex: u32) -> Vec<Edge> {
        let mut path = Vec::new();
        while vertex != 0 {
            let parent = self.parents[vertex as usize];
            if let Some(edge) = self.edges.from(parent).find(|edge| edge.target == vertex) {
                path.push(edge);
            }
            vertex = parent;
        }
        path.reverse();
        path
    }

    /// An edge of a reduced search may be several steps, and keeps only the first. So each is followed again.
    fn with_private_steps(&self, path: &[Edge], job: &Job<'_>) -> Witness {
        let unstopped = Monitor::new();
        let mut witness = Witness::default();
        let mut source = 0;
        let mut taken = Vec::new();
        for edge in path {
            let choice = edge.pick.unwrap_or(0) as usize;
            // Only the steps matter, and the last may be one that is known to fail.
            let _ = self.follow(source, choice, &mut Meter::new(job.limits, &unstopped), &mut taken);
            witness
                .schedule
                .extend(taken.iter().filter(|step| step.was_chosen).map(|step| step.choice as u32));
            witness.steps += taken.len() as u64;
            source = edge.target;
        }
        witness
    }

    pub(super) fn ending(&self, vertex: u32, value: Option<Value>, witness: Option<Witness>) -> Ending {
        let store = self.store(vertex);
        Ending {
            store: store.globals(&self.names),
            value,
            output: store.output(&self.names),
            has_witness: witness.is_some(),
            witness: witness.unwrap_or_default(),
        }
    }

    /// An endless execution among the first `most` vertices, and the length of its cycle.
    pub(super) fn endless(
        &self,
        endless_step: Option<Edge>,
        most: usize,
        job: &Job<'_>,
    ) -> Option<(Witness, u64)> {
        let Some(vertex) = first_on_cycle(&self.edges, self.len().min(most)) else {
            return endless_step.map(|step| (self.witness(step.target, &[step], job), 0));
        };
        let whole = self.witness(vertex, &shortest_cycle(&self.edges, vertex), job);
        let cycle = whole.steps - self.witness(vertex, &[], job).steps;
        Some((whole, cycle))
    }
}
