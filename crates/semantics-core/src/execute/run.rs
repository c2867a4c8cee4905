//! Finding the execution to report, and its result or its tree.

use super::Job;
use super::execution::{Execution, Picker};
use super::search::{FIRST_TURN, Search, TURN, Verdict};
use crate::{Derivation, Halt, Limit, Machine, Outcome, Recorder, Run, Semantics, Term};

/// The search takes two turns at a time, so the preferred execution gets as much.
const PREFERRED_TURN: u64 = 2 * TURN;

/// Runs a machine. Choice is angelic: if some execution terminates, the result is of one that does.
pub fn run<M: Machine>(machine: &M, job: &Job<'_>) -> Run {
    choose_execution(machine, job).0
}

/// The execution that [`run`] reports, and a picker that takes it again.
///
/// The preferred execution runs first, in constant memory. Only if it makes a choice and then fails
/// or takes long does a search begin, taking turns with it.
pub(super) fn choose_execution<M: Machine>(machine: &M, job: &Job<'_>) -> (Run, Picker) {
    let (names, store) = job.start(machine.names());
    let mut preferred = Execution::new(machine, store.clone(), Picker::new(&[], job.seed), job);
    preferred.fuel_per_step_after_choice = TURN;
    preferred.meter.screen = job.screen;
    let mut search = Search::new(machine, store, job);

    // Until the search has a verdict, the two take turns. A preferred execution that has failed only waits.
    let mut outcome = preferred.resume(FIRST_TURN);
    let mut verdict: Option<Verdict> = None;
    while verdict.is_none() && !is_settled(&outcome, preferred.chose) {
        verdict = search.take_turns();
        if outcome.is_none() {
            outcome = preferred.resume(preferred.meter.effort() + PREFERRED_TURN);
        }
    }

    if !is_settled(&outcome, preferred.chose)
        && let Some(Verdict::Found(picks)) = &verdict
    {
        let run = replay(machine, job, Picker::new(picks, None), preferred.meter.shown);
        return (run, Picker::new(picks, None));
    }

    let picker = || Picker::new(&[], job.seed);
    let outcome = outcome.unwrap_or_else(|| preferred.run_to_end());
    let has_fuel_left = preferred.meter.fuel_used < job.limits.fuel;
    let run = match (outcome, verdict) {
        // Nothing else terminates, so a long step that was given up on gets its time after all.
        (Err(Halt::Limit(Limit::Fuel)), Some(_)) if has_fuel_left => {
            replay(machine, job, picker(), preferred.meter.shown)
        }
        // An execution that the search could not follow might have terminated.
        (Err(_), Some(Verdict::CutShort(limit))) => preferred.report(Err(Halt::Limit(limit)), &names),
        (outcome, _) => preferred.report(outcome, &names),
    };
    (run, picker())
}

/// Whether the preferred execution needs no search: it has terminated, or has failed without ever having a choice.
fn is_settled(outcome: &Option<Outcome>, chose: bool) -> bool {
    match outcome {
        Some(Ok(_)) => true,
        Some(Err(_)) => !chose,
        None => false,
    }
}

/// Takes the execution of `picker` from the start. Another execution has already `shown` that many bytes of output.
pub(super) fn replay<M: Machine>(machine: &M, job: &Job<'_>, picker: Picker, shown: u64) -> Run {
    let (names, store) = job.start(machine.names());
    let mut execution = Execution::new(machine, store, picker, job);
    let outcome = execution.run_to_end();
    without_shown(shown, execution.report(outcome, &names))
}

/// A `run` from the start, without the bytes of output that were `shown` before. All executions begin with those.
pub(super) fn without_shown(shown: u64, mut run: Run) -> Run {
    run.output = run.output.map(|output| output.get(shown as usize..).unwrap_or("").to_owned());
    run
}

/// Builds the big-step tree of the execution that [`run`] reports.
///
/// `evaluator` makes a machine that tells the given recorder of its proof, and `recorder` takes
/// that recorder back.
pub fn derive<'p, M: Machine, T: Term + 'p>(
    evaluator: impl Fn(Recorder<T>) -> M,
    recorder: impl FnOnce(M) -> Recorder<T>,
    job: &Job<'_>,
) -> (Run, Derivation<'p>) {
    let no_tree = || Recorder::<T>::default().finish(Semantics::BigStep);

    // The first run only finds the execution. The second records it.
    let silent = evaluator(Recorder::default());
    // Each iteration adds a node, so a longer run has no tree within the limit.
    let mut bounded = job.clone();
    bounded.limits.fuel = job.limits.fuel.min(job.limits.nodes);
    let (mut run, picker) = choose_execution(&silent, &bounded);
    if let Err(Halt::Limit(limit)) = &mut run.outcome {
        if *limit == Limit::Fuel && bounded.limits.fuel < job.limits.fuel {
            *limit = Limit::Nodes;
        }
        return (run, no_tree());
    }

    let (names, store) = job.start(silent.names());
    let recording = evaluator(Recorder::started(names.clone().into_owned(), &store, job.limits));
    let mut execution = Execution::new(&recording, store, picker, job);
    match execution.run_to_end() {
        // A proof of divergence stands even if the tree that shows it is too large.
        Err(Halt::Limit(_)) if run.outcome == Err(Halt::Diverges) => (run, no_tree()),
        limit @ Err(Halt::Limit(_)) => (execution.report(limit, &names), no_tree()),
        _ => {
            drop(execution);
            (run, recorder(recording).finish(Semantics::BigStep))
        }
    }
}
