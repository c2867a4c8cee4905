//! One execution: a path through a machine's configurations.

use super::{Job, RepeatDetector};
use crate::{Config, Halt, Limit, Machine, Meter, Names, Outcome, Run, Status, Store};

/// Decides which step to try first where there are several.
pub(super) struct Picker {
    /// The picks still to follow, last first. After them come the leftmost or random ones.
    script: Vec<u32>,
    random: Option<fastrand::Rng>,
}

impl Picker {
    pub(super) fn new(script: &[u32], seed: Option<u64>) -> Picker {
        Picker { script: script.iter().rev().copied().collect(), random: seed.map(fastrand::Rng::with_seed) }
    }

    /// The pick that the script asks for next.
    pub(super) fn scripted(&self) -> Option<usize> {
        self.script.last().map(|&pick| pick as usize)
    }

    /// All of `0..choices`, in the order in which to try them.
    pub(super) fn order(&mut self, choices: usize) -> impl Iterator<Item = usize> + use<> {
        let first = match (self.script.pop(), &mut self.random) {
            (Some(pick), _) => pick as usize,
            // Drawn as a u32, so that a seed gives the same execution on every machine.
            (None, Some(random)) => random.u32(..choices.max(1) as u32) as usize,
            (None, None) => 0,
        };
        (0..choices).map(move |offset| (first + offset) % choices)
    }
}

/// An execution that is under way.
pub(super) struct Execution<'j, M: Machine> {
    machine: &'j M,
    pub(super) config: Config<M::Control>,
    pub(super) meter: Meter<'j>,
    pub(super) picker: Picker,
    detector: RepeatDetector<M::Control>,
    /// Whether a configuration has come round again.
    pub(super) repeated: bool,
    /// Whether it has passed a point where the rules allow several steps.
    pub(super) chose: bool,
    /// From then on, a step may use only this much fuel, so that an endless one cannot keep a search waiting.
    pub(super) fuel_per_step_after_choice: u64,
}

impl<'j, M: Machine> Execution<'j, M> {
    pub(super) fn new(machine: &'j M, store: Store, picker: Picker, job: &Job<'j>) -> Self {
        Execution {
            machine,
            config: Config { control: machine.start(), store },
            meter: Meter::new(job.limits, job.monitor),
            picker,
            detector: RepeatDetector::default(),
            repeated: false,
            chose: false,
            fuel_per_step_after_choice: u64::MAX,
        }
    }

    /// Takes one of `choices` steps, and tells which.
    #[inline]
    pub(super) fn step(&mut self, choices: usize) -> Result<(M::Label, usize), Halt> {
        let fuel_before = self.meter.fuel_used;
        let taken = match choices {
            1 => (self.machine.step(&mut self.config, 0, &mut self.meter)?, 0),
            _ => self.first_possible_step(choices)?,
        };
        // A script may go round a cycle on purpose and then leave it.
        if self.meter.fuel_used != fuel_before && self.picker.scripted().is_none() {
            self.repeated |= self.detector.repeats(&self.config.control, &self.config.store);
        }
        Ok(taken)
    }

    /// A thread that cannot step is only waiting: the whole is stuck when no thread can.
    fn first_possible_step(&mut self, choices: usize) -> Result<(M::Label, usize), Halt> {
        self.chose = true;
        self.meter.fuel_per_step = self.fuel_per_step_after_choice;
        // This execution may not be the one that is reported.
        self.meter.screen = None;
        self.meter.monitor.check().map_err(Halt::Limit)?;

        let mut first_refusal: Option<Halt> = None;
        for choice in self.picker.order(choices) {
            let mut next = self.config.clone();
            match self.machine.step(&mut next, choice, &mut self.meter) {
                Err(Halt::Stuck(stuck)) if !stuck.reason.stops_all_threads() => {
                    first_refusal.get_or_insert(Halt::Stuck(stuck));
                }
                result => {
                    self.config = next;
                    return result.map(|label| (label, choice));
                }
            }
        }
        Err(first_refusal.unwrap_or(Halt::Diverges))
    }

    /// Goes on to the end or, once a choice has been made, until the meter shows `effort`.
    pub(super) fn resume(&mut self, effort: u64) -> Option<Outcome> {
        while !self.chose || self.meter.effort() < effort {
            match self.machine.status_at(&self.config.control, &self.config.store) {
                Status::Final(value) => return Some(Ok(value)),
                Status::Choices(choices) => match self.step(choices) {
                    Err(halt) => return Some(Err(halt)),
                    Ok(_) if self.repeated => return Some(Err(Halt::Diverges)),
                    Ok(_) => {}
                },
            }
        }
        None
    }

    pub(super) fn run_to_end(&mut self) -> Outcome {
        loop {
            if let Some(outcome) = self.resume(u64::MAX) {
                return outcome;
            }
        }
    }

    pub(super) fn report(&self, outcome: Outcome, names: &Names) -> Run {
        Run::new(outcome, &self.config.store, names, &self.meter, self.chose)
    }
}

/// Runs a deterministic `control` to its end within one step of an enclosing execution.
pub fn finish<M: Machine>(
    machine: &M,
    control: M::Control,
    store: &mut Store,
    meter: &mut Meter<'_>,
) -> Outcome {
    let mut config = Config { control, store: std::mem::take(store) };
    let mut detector = RepeatDetector::default();
    let allowed = meter.fuel_used.saturating_add(meter.fuel_per_step);
    let outcome = loop {
        if meter.fuel_used > allowed {
            break Err(Halt::Limit(Limit::Fuel));
        }
        if let Status::Final(value) = machine.status_at(&config.control, &config.store) {
            break Ok(value);
        }
        let fuel_before = meter.fuel_used;
        if let Err(halt) = machine.step(&mut config, 0, meter) {
            break Err(halt);
        }
        if meter.fuel_used != fuel_before && detector.repeats(&config.control, &config.store) {
            break Err(Halt::Diverges);
        }
    };
    *store = config.store;
    outcome
}
