//! Every way in which the search for one goal can end.

use rustc_hash::FxHashSet;
use whilst_core::execute::RepeatDetector;
use whilst_core::{Halt, Limit, Meter, Store};

use super::context::{Context, JUDGEMENT_BYTES};
use super::failure::Failure;
use super::judgement::{Answer, Goal};
use super::search::Search;

pub(super) type Ending = Result<Answer, Box<Failure>>;

/// The endings in the order in which the rules are written. After `most` choices, the last is one at a limit.
pub(super) fn endings(goal: Goal, most: u64, context: &Context<'_>, meter: &mut Meter<'_>) -> Vec<Ending> {
    let start = goal.state.clone();
    let mut endings: Vec<Ending> = Vec::new();
    let mut seen: FxHashSet<Search> = FxHashSet::default();
    let mut bytes: u64 = 0;
    let mut pending: Vec<(Search, usize)> = vec![(Search::new(goal), 0)];
    while let Some((mut search, choice)) = pending.pop() {
        if let Err(failure) = run_to_choice(&mut search, choice, context, meter) {
            let stops_all =
                matches!(failure.halt, Halt::Limit(limit) if limit.is_external() || limit == Limit::Fuel);
            endings.push(Err(failure));
            if stops_all {
                break;
            }
        } else if let Some(answer) = search.answer() {
            endings.push(Ok(answer.clone()));
        } else if seen.insert(search.clone()) {
            context.has_chosen.set(true);
            bytes += search.choices() as u64 * (JUDGEMENT_BYTES + start.bytes());
            let too_many = (seen.len() as u64 > most).then_some(Halt::Limit(Limit::Configurations));
            if let Some(halt) = too_many.or(meter.admit_memory(bytes).and(meter.check()).err()) {
                endings.push(Err(Failure::new(halt, start)));
                return endings;
            }
            pending.extend((0..search.choices()).rev().map(|choice| (search.clone(), choice)));
        }
    }
    // Then every way has come back to a choice that it had made before.
    if endings.is_empty() {
        endings.push(Err(Failure::new(Halt::Diverges, start)));
    }
    endings
}

/// Makes a `choice`, and goes on up to the next one or to the end.
fn run_to_choice(
    search: &mut Search,
    choice: usize,
    context: &Context<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Box<Failure>> {
    let mut detector: RepeatDetector<Search> = RepeatDetector::default();
    search.advance(choice, context, meter)?;
    while search.answer().is_none() && search.choices() == 1 {
        // The detector takes the store apart from the rest, so that it can ignore the output.
        let mut store = Store::default();
        search.swap_state(&mut store);
        if detector.repeats(search, &store) {
            return Err(Failure::new(Halt::Diverges, store.into()));
        }
        search.swap_state(&mut store);
        search.advance(0, context, meter)?;
    }
    Ok(())
}
