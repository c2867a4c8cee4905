//! How a search finds more configurations: by taking each step from each one that it has.
//!
//! A reduced search rests on one fact. If a thread's next step is private, so that nothing which the others can do
//! bears on it, then any execution can be reordered to take that step first, and ends as before. So only that step is tried.

use rustc_hash::FxHashSet;

use super::edges::Edge;
use super::space::{Mode, Space};
use super::{RepeatDetector, Vertex};
use crate::{Config, Halt, Limit, Meter, Reason, Rule, Slot, SmallStep, Span, Status, Store, Value};

/// What the report spends on a final configuration, and on each name in it.
const ENDING_BYTES: u64 = 800;
const BINDING_BYTES: u64 = 100;

/// Vertices have numbers of 32 bits, and expanding one may add many.
const MOST_VERTICES: u64 = u32::MAX as u64 / 2;

/// The bytes of output from which an execution is suspected of printing for ever.
const LONG_OUTPUT: usize = 64;

/// How far that suspicion is followed, in steps for each byte that has been printed.
const STEPS_PER_BYTE_PRINTED: usize = 16;

/// The vertices at which executions end.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) finals: Vec<(u32, Option<Value>)>,
    /// Each with the edge of a step that ends all threads, if the others could still go on.
    pub(super) stuck: Vec<(u32, Option<Edge>)>,
    /// The ways of getting stuck that have a vertex already.
    faults: FxHashSet<(Reason, Span)>,
    /// A step that never finishes, as an edge from its vertex to itself.
    pub(super) endless_step: Option<Edge>,
    pub(super) cut_short: Option<Limit>,
}

/// One of the steps along an edge.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub(super) choice: usize,
    /// Whether the rules allowed others.
    pub(super) was_chosen: bool,
}

impl<M: SmallStep> Space<M> {
    /// Expands each vertex in turn, until there is none left or there are more than `most`.
    pub(super) fn fill(&mut self, most: u64, meter: &mut Meter<'_>) -> Findings {
        let mut findings = Findings::default();
        let mut vertex: u32 = 0;
        while (vertex as usize) < self.len() {
            meter.monitor.report(self.len() as u64);
            if let Err(limit) = self.within_limits(most, meter) {
                findings.cut_short = Some(limit);
                break;
            }
            if !self.expand_privately(vertex, meter) {
                let kind = self.expand(vertex, &mut findings, meter);
                if self.mode == Mode::Drawn && kind != Vertex::Inner {
                    self.kinds.insert(vertex, kind);
                }
            }
            self.edges.close_vertex();
            vertex += 1;
        }
        self.close();
        findings
    }

    fn within_limits(&self, most: u64, meter: &Meter<'_>) -> Result<(), Limit> {
        if self.len() as u64 > most.min(MOST_VERTICES) {
            return Err(Limit::Configurations);
        }
        if self.bytes > meter.limits.memory_bytes || self.edges.is_nearly_full() {
            return Err(Limit::Memory);
        }
        meter.monitor.check()
    }

    /// Gives `vertex` one edge, for a private step, if that will do.
    fn expand_privately(&mut self, vertex: u32, meter: &mut Meter<'_>) -> bool {
        let Some(private) = self.private_step(vertex) else { return false };
        let Status::Choices(choices) = self.machine.status(self.control(vertex)) else { return false };
        let Ok((next, _)) = self.follow(vertex, private, meter, &mut Vec::new()) else { return false };
        let target = self.add_successor(vertex, next);

        // Every cycle has an edge that goes back. There the other threads get their turn, or one that spins would hide them.
        if target <= vertex {
            return false;
        }
        for choice in 0..choices {
            self.edges.add(if choice == private { Some(target) } else { None });
        }
        true
    }

    /// Gives `vertex` an edge for each of its steps, and tells what kind of vertex it is.
    fn expand(&mut self, vertex: u32, findings: &mut Findings, meter: &mut Meter<'_>) -> Vertex {
        if self.mode == Mode::Drawn {
            self.rules.push(Vec::new());
        }
        let choices = match self.machine.status_at(self.control(vertex), self.store(vertex)) {
            Status::Choices(choices) => choices,
            Status::Final(value) => {
                findings.finals.push((vertex, value));
                self.bytes +=
                    ENDING_BYTES + BINDING_BYTES * self.names.count() as u64 + self.store(vertex).bytes();
                return Vertex::Final;
            }
        };

        let mut can_go_on = false;
        let mut hit_a_limit = false;
        let mut can_stop_all_threads = false;
        // Why the first thread that cannot step is waiting.
        let mut first_wait: Option<(Reason, Span)> = None;
        let mut taken = Vec::new();
        for choice in 0..choices {
            let mut target = None;
            match self.follow(vertex, choice, meter, &mut taken) {
                Ok((next, rule)) => {
                    can_go_on = true;
                    target = Some(self.add_successor(vertex, next));
                    if let Some(rules_to_draw) = self.rules.last_mut() {
                        rules_to_draw.push(rule);
                    }
                }
                Err(Halt::Stuck(stuck)) if stuck.reason.stops_all_threads() => {
                    can_stop_all_threads = true;
                    if findings.faults.insert((stuck.reason, stuck.place)) {
                        findings.stuck.push((vertex, Some(Edge::new(vertex, choice, choices))));
                    }
                }
                Err(Halt::Stuck(stuck)) => {
                    first_wait.get_or_insert((stuck.reason, stuck.place));
                }
                Err(Halt::Diverges) => {
                    can_go_on = true;
                    findings.endless_step.get_or_insert(Edge::new(vertex, choice, choices));
                }
                Err(Halt::Limit(limit)) => {
                    hit_a_limit = true;
                    findings.cut_short = Some(limit);
                }
            }
            self.edges.add(target);
        }

        if hit_a_limit {
            return Vertex::Unexplored;
        }
        if can_go_on {
            return Vertex::Inner;
        }
        if !can_stop_all_threads
            && let Some(fault) = first_wait
            && findings.faults.insert(fault)
        {
            findings.stuck.push((vertex, None));
        }
        Vertex::Stuck
    }

    /// Follows the edge that starts with the step numbered `choice`, and leaves its steps in `taken`.
    /// An edge ends once an iteration or a call begins, so that every cycle has a vertex.
    pub(super) fn follow(
        &self,
        vertex: u32,
        choice: usize,
        meter: &mut Meter<'_>,
        taken: &mut Vec<Taken>,
    ) -> Result<(Config<M::Control>, &'static Rule), Halt> {
        let mut config = self.config(vertex);
        let fuel_before = meter.fuel_used;
        taken.clear();
        taken.push(Taken { choice, was_chosen: !self.has_one_step(&config) });
        let rule = self.machine.step(&mut config, choice, meter)?;

        while self.mode == Mode::Reduced
            && meter.fuel_used == fuel_before
            && let Some(choice) = self.machine.private_step(&config.control)
        {
            let was_chosen = !self.has_one_step(&config);
            if self.machine.step(&mut config, choice, meter).is_err() {
                // The edge ends before a step that fails. That step has spoilt the configuration, so the others are taken again.
                config = self.config(vertex);
                for step in taken.iter() {
                    self.machine.step(&mut config, step.choice, meter)?;
                }
                break;
            }
            taken.push(Taken { choice, was_chosen });
        }

        if self.prints_for_ever(&config, self.store(vertex), meter) {
            return Err(Halt::Diverges);
        }
        Ok((config, rule))
    }

    fn has_one_step(&self, config: &Config<M::Control>) -> bool {
        self.machine.status_at(&config.control, &config.store) == Status::Choices(1)
    }

    /// A loop that prints never comes back to a configuration, since its output grows. So whenever the output
    /// has doubled, this looks ahead for a repeat of all the rest, with no choice on the way.
    fn prints_for_ever(&self, from: &Config<M::Control>, before: &Store, meter: &mut Meter<'_>) -> bool {
        let Some(output) = self.output else { return false };
        let printed = |store: &Store| match store.get(Slot::global(output)) {
            Some(Value::Text(text)) => text.len(),
            _ => 0,
        };
        let has_passed_a_power_of_two =
            printed(&from.store).leading_zeros() != printed(before).leading_zeros();
        if printed(&from.store) < LONG_OUTPUT || !has_passed_a_power_of_two {
            return false;
        }

        let mut config = from.clone();
        let mut detector = RepeatDetector::default();
        for _ in 0..printed(before) * STEPS_PER_BYTE_PRINTED {
            if !self.has_one_step(&config) || self.machine.step(&mut config, 0, meter).is_err() {
                return false;
            }
            if detector.repeats(&config.control, &config.store) {
                return true;
            }
        }
        false
    }
}
