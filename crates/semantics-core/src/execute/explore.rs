//! Breadth-first search of every execution.

use super::edges::Edge;
use super::execution::{Execution, Picker};
use super::expand::Findings;
use super::space::{Mode, Space};
use super::{Ending, Exploration, Job};
use crate::{Bindings, Halt, Limit, Meter, Monitor, SmallStep, Stuck, Value};

/// Once a search has been told to stop, it reports only its nearest endings, and looks for a cycle only near the start.
const ENDINGS_IN_HASTE: usize = 1_000;
const VERTICES_IN_HASTE: usize = 500_000;

/// The steps of all witnesses together. Each may be as long as the search, so they could grow with its square.
const MOST_WITNESSED_STEPS: u64 = 1_000_000;

/// Finds every way in which `machine` can end.
///
/// The two machines run the same program. `machine` should treat equal subterms as one, so that equal
/// configurations meet; `located` keeps them apart, and tells where in the source a run is stuck.
pub fn explore<'p, M: SmallStep + 'p>(
    machine: M,
    located: &M,
    job: &Job<'_>,
    keep_graph: bool,
) -> Exploration<'p> {
    let mut space = Space::new(machine, job, if keep_graph { Mode::Drawn } else { Mode::Full });
    let may_reduce =
        !keep_graph && job.unreduced < job.limits.configurations && space.machine.has_private_steps();

    // A small search tries every order of steps. One that turns out to be large starts again, reduced.
    let most = if may_reduce { job.unreduced } else { job.limits.configurations };
    let mut found = search(&mut space, located, job, most);
    if may_reduce && found.configurations > most && found.cut_short == Some(Limit::Configurations) {
        space = Space::new(space.machine, job, Mode::Reduced);
        found = joined(found, search(&mut space, located, job, job.limits.configurations));
    }

    found.finals.sort_by(|a, b| observed(a).cmp(&observed(b)));
    // These were found by both searches, or differ only in the input that they leave.
    found.finals.dedup_by(|a, b| observed(a) == observed(b));

    if keep_graph {
        found.graph = Some(Box::new(space));
    } else {
        found._tables = Some(Box::new(space));
    }
    found
}

/// All that can be seen of an ending, in the order by which endings are sorted.
fn observed(ending: &Ending) -> (&Bindings, &Option<Value>, &Option<String>) {
    (&ending.store, &ending.value, &ending.output)
}

/// What the start of the full search found comes first. Its executions are the shortest, and
/// the reduced search may follow one thread for ever without coming to them.
fn joined<'p>(mut start: Exploration<'p>, reduced: Exploration<'p>) -> Exploration<'p> {
    start.finals.extend(reduced.finals);
    for (stuck, ending) in reduced.stuck {
        let is_known =
            start.stuck.iter().any(|(known, _)| known.reason == stuck.reason && known.place == stuck.place);
        if !is_known {
            start.stuck.push((stuck, ending));
        }
    }
    Exploration {
        finals: start.finals,
        stuck: start.stuck,
        endless: start.endless.or(reduced.endless),
        reduced: true,
        ..reduced
    }
}

/// Visits up to `most` configurations. The final ones come nearest first.
fn search<'p, M: SmallStep>(space: &mut Space<M>, located: &M, job: &Job<'_>, most: u64) -> Exploration<'p> {
    let mut meter = Meter::new(job.limits, job.monitor);
    meter.reports_progress = false;
    let Findings { finals, stuck, endless_step, mut cut_short, .. } = space.fill(most, &mut meter);

    let mut endings: Vec<Ending> = Vec::new();
    let mut witnessed_steps: u64 = 0;
    let mut omitted: u64 = 0;
    for (rank, (vertex, value)) in finals.into_iter().enumerate() {
        if rank >= ENDINGS_IN_HASTE
            && let Err(limit) = job.monitor.check()
        {
            cut_short = Some(limit);
            omitted += 1;
            continue;
        }
        let is_near = rank < job.schedules && witnessed_steps < MOST_WITNESSED_STEPS;
        let witness = is_near.then(|| space.witness(vertex, &[], job));
        let ending = space.ending(vertex, value, witness);
        witnessed_steps += ending.witness.steps;
        endings.push(ending);
    }

    let in_haste = cut_short.is_some() && job.monitor.check().is_err();
    // `havoc` was tried with only some of its values.
    if cut_short.is_none() && meter.guessed.is_some() {
        cut_short = Some(Limit::Havoc);
    }
    Exploration {
        finals: endings,
        omitted,
        stuck: stuck
            .into_iter()
            .filter_map(|(vertex, last)| replay_stuck(space, located, vertex, last, job))
            .collect(),
        endless: space.endless(endless_step, if in_haste { VERTICES_IN_HASTE } else { usize::MAX }, job),
        cut_short,
        configurations: space.len() as u64,
        reduced: false,
        by_big_steps: false,
        graph: None,
        _tables: None,
    }
}

/// Replays the execution that gets stuck at `vertex`, perhaps by a `last` step, even if the search has been told to stop.
/// Its store is then the one that a run reports, with whatever the failing step had assigned.
fn replay_stuck<M: SmallStep>(
    space: &Space<M>,
    located: &M,
    vertex: u32,
    last: Option<Edge>,
    job: &Job<'_>,
) -> Option<(Stuck, Ending)> {
    let mut witness = space.witness(vertex, last.as_slice(), job);
    // The step that fails is in the schedule, but is no transition.
    if last.is_some() {
        witness.steps -= 1;
    }

    let unstopped = Monitor::new();
    let job = Job { monitor: &unstopped, ..job.clone() };
    let (_, store) = job.start(located.names());
    let mut replay = Execution::new(located, store, Picker::new(&witness.schedule, None), &job);
    let Err(Halt::Stuck(stuck)) = replay.run_to_end() else { return None };

    let mut ending = space.ending(vertex, None, Some(witness));
    ending.store = replay.config.store.globals(&space.names);
    Some((*stuck, ending))
}
