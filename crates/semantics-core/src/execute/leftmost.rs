//! Letting a quicker evaluator take the execution that goes left at every choice.

use super::Job;
use super::execution::Picker;
use super::run::{replay, run, without_shown};
use super::search::{FIRST_TURN, Search, TURN, Verdict};
use crate::{Halt, Machine, Meter, Outcome, Run, Store};

/// Says whether the quicker evaluator should stop. It asks at its first choice, and from then on before it prints and every so often.
#[doc(hidden)]
pub type GivesUp<'a> = &'a mut dyn FnMut(&mut Meter<'_>) -> bool;

/// Its turns are this much longer than the search's, which therefore takes about a fifth of the time.
const HEAD_START: u64 = 64;

/// A search that forks keeps memory, so each fork puts its next turn off by this many iterations.
const WAIT_PER_FORK: u64 = 1024;

/// As [`run`], where `quick` does what the `machine` would if it always took its first step.
///
/// If that execution makes a choice and then fails, the machine starts again. If a search finds an end sooner, the
/// machine goes there. The search gets fewer turns than in [`run`], so of two long executions the left may win only here.
#[doc(hidden)]
pub fn run_leftmost<M: Machine>(
    machine: &M,
    job: &Job<'_>,
    quick: impl FnOnce(&mut Store, &mut Meter<'_>, GivesUp<'_>) -> Outcome,
) -> Run {
    let (names, mut store) = job.start(machine.names());
    let mut meter = Meter::new(job.limits, job.monitor);
    meter.screen = job.screen;
    let mut search = Search::new(machine, store.clone(), job);

    let mut chose = false;
    let mut next_turn = FIRST_TURN;
    let mut verdict = None;
    let outcome = quick(&mut store, &mut meter, &mut |meter| {
        chose = true;
        // This execution may not be the one that is reported.
        meter.screen = None;
        if meter.effort() < next_turn {
            return false;
        }
        verdict = search.take_turns();
        next_turn = match verdict {
            None => meter.effort() + HEAD_START * TURN + WAIT_PER_FORK * search.forks(),
            Some(_) => u64::MAX,
        };
        matches!(verdict, Some(Verdict::Found(_)))
    });
    drop(search);

    if let Some(Verdict::Found(picks)) = verdict {
        return replay(machine, job, Picker::new(&picks, None), meter.shown);
    }
    let is_stopped = matches!(outcome, Err(Halt::Limit(limit)) if limit.is_external());
    if chose && outcome.is_err() && !is_stopped {
        return without_shown(meter.shown, run(machine, &Job { screen: None, ..job.clone() }));
    }
    Run::new(outcome, &store, &names, &meter, chose)
}
