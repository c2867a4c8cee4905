//! A fair search for an execution that terminates.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::execution::Picker;
use super::{Job, RepeatDetector};
use crate::{Config, Halt, Limit, Machine, Meter, Stack, Status, Store};

/// The effort of one turn: a few hundredths of a second. Effort, unlike time, is repeatable.
pub(super) const TURN: u64 = 1 << 20;

/// The effort that an execution gets to itself before a search begins. Most need no more.
pub(super) const FIRST_TURN: u64 = 4 * TURN;

/// The effort of forking a branch, in loop iterations that take as long.
const FORK_EFFORT: u64 = 32;

/// How many iterations a branch may run before the search reconsiders which branch is next.
const SLICE: u64 = 1024;

/// Where fuel is short, a turn or a step gets only this share of it, and a slice the other. So each branch still gets some.
const TURNS_PER_FUEL_LIMIT: u64 = 4;
const SLICES_PER_FUEL_LIMIT: u64 = 16;

/// What a branch takes besides its store.
const BRANCH_BYTES: u64 = 256;

/// How a search ends.
pub(super) enum Verdict {
    /// These picks lead to a final configuration.
    Found(Vec<u32>),
    /// Every execution is stuck or endless.
    NoneTerminates,
    /// A limit hid some executions, and none of the others terminates.
    CutShort(Limit),
}

/// Which branches a turn goes to.
#[derive(Clone, Copy)]
enum Turn {
    Deepest,
    Shallowest,
}

/// A branch's place in the queue: by depth, and then by age.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    depth: u64,
    serial: u64,
}

/// An execution that waits for its turn.
struct Branch<C> {
    config: Config<C>,
    picks: Stack<u32>,
    detector: RepeatDetector<C>,
}

/// Alternates between the deepest branch, which finds the leftmost result soon, and the shallowest,
/// which ensures that no endless branch starves another.
pub(super) struct Search<'j, M: Machine> {
    machine: &'j M,
    meter: Meter<'j>,
    picker: Picker,
    branches: BTreeMap<Priority, Branch<M::Control>>,
    /// How many branches have ever been queued.
    queued: u64,
    forked_at: FxHashSet<Config<M::Control>>,
    bytes: u64,
    /// The limit at which a branch was last dropped.
    hidden_by: Option<Limit>,
}

impl<'j, M: Machine> Search<'j, M> {
    pub(super) fn new(machine: &'j M, store: Store, job: &Job<'j>) -> Self {
        let mut meter = Meter::new(job.limits, job.monitor);
        meter.reports_progress = false;
        meter.fuel_per_step = TURN.min(job.limits.fuel / TURNS_PER_FUEL_LIMIT);
        let mut search = Search {
            machine,
            meter,
            picker: Picker::new(&[], job.seed),
            branches: BTreeMap::new(),
            queued: 0,
            forked_at: FxHashSet::default(),
            bytes: 0,
            hidden_by: None,
        };

        let config = Config { control: machine.start(), store };
        search.enqueue(0, Branch { config, picks: Stack::default(), detector: RepeatDetector::default() });
        search
    }

    /// One turn at the deepest branches and one at the shallowest.
    pub(super) fn take_turns(&mut self) -> Option<Verdict> {
        self.take_turn(Turn::Deepest).or_else(|| self.take_turn(Turn::Shallowest))
    }

    fn take_turn(&mut self, turn: Turn) -> Option<Verdict> {
        let effort_limit = self.effort() + TURN;
        let fuel_limit =
            self.meter.fuel_used.saturating_add(self.meter.limits.fuel / TURNS_PER_FUEL_LIMIT + 1);
        while self.effort() < effort_limit && self.meter.fuel_used < fuel_limit {
            let next = match turn {
                Turn::Deepest => self.branches.pop_last(),
                Turn::Shallowest => self.branches.pop_first(),
            };
            let Some((Priority { depth, .. }, branch)) = next else {
                return Some(self.hidden_by.map_or(Verdict::NoneTerminates, Verdict::CutShort));
            };
            if let Some(verdict) = self.follow(branch, depth) {
                return Some(verdict);
            }
        }
        None
    }

    pub(super) fn forks(&self) -> u64 {
        self.forked_at.len() as u64
    }

    fn effort(&self) -> u64 {
        self.meter.effort() + FORK_EFFORT * self.forks()
    }

    fn enqueue(&mut self, depth: u64, branch: Branch<M::Control>) {
        self.queued += 1;
        self.branches.insert(Priority { depth, serial: self.queued }, branch);
    }

    /// Runs a branch until it ends, forks or has had its slice.
    fn follow(&mut self, mut branch: Branch<M::Control>, depth: u64) -> Option<Verdict> {
        let pause_at = self.meter.fuel_used + SLICE.min(self.meter.limits.fuel / SLICES_PER_FUEL_LIMIT + 1);
        while self.meter.fuel_used < pause_at {
            let fuel_before = self.meter.fuel_used;
            match self.machine.status_at(&branch.config.control, &branch.config.store) {
                Status::Final(_) => {
                    return Some(Verdict::Found(branch.picks.bottom_up().into_iter().copied().collect()));
                }
                Status::Choices(1) => {
                    if let Err(halt) = self.machine.step(&mut branch.config, 0, &mut self.meter) {
                        return self.abandon(&halt);
                    }
                }
                Status::Choices(choices) => return self.fork(&branch, choices, depth),
            }
            let Config { control, store } = &branch.config;
            if self.meter.fuel_used != fuel_before && branch.detector.repeats(control, store) {
                return None;
            }
        }
        self.enqueue(depth + 1, branch);
        None
    }

    /// Queues a branch for each of the `choices`, unless another branch has forked at the same configuration.
    fn fork(&mut self, branch: &Branch<M::Control>, choices: usize, depth: u64) -> Option<Verdict> {
        if !self.forked_at.insert(branch.config.clone()) {
            return None;
        }

        // One copy is kept for each choice, and one in `forked_at`.
        self.bytes += (choices as u64 + 1) * (branch.config.store.bytes() + BRANCH_BYTES);
        if self.forked_at.len() as u64 > self.meter.limits.configurations {
            return Some(Verdict::CutShort(Limit::Configurations));
        }
        if self.bytes > self.meter.limits.memory_bytes {
            return Some(Verdict::CutShort(Limit::Memory));
        }
        if let Err(limit) = self.meter.monitor.check() {
            return Some(Verdict::CutShort(limit));
        }

        // The preferred choice goes in last, so that a deep turn takes it first.
        let order: Vec<usize> = self.picker.order(choices).collect();
        for &choice in order.iter().rev() {
            let mut config = branch.config.clone();
            let mut picks = branch.picks.clone();
            picks.push(choice as u32);
            match self.machine.step(&mut config, choice, &mut self.meter) {
                Ok(_) => {
                    self.enqueue(depth + 1, Branch { config, picks, detector: RepeatDetector::default() })
                }
                Err(halt) => {
                    if let Some(verdict) = self.abandon(&halt) {
                        return Some(verdict);
                    }
                }
            }
        }
        None
    }

    /// Drops a branch that halted. Some limits end the whole search.
    fn abandon(&mut self, halt: &Halt) -> Option<Verdict> {
        let &Halt::Limit(limit) = halt else { return None };
        self.hidden_by = Some(limit);
        limit.is_external().then_some(Verdict::CutShort(limit))
    }
}
