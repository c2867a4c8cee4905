//! Following an arrow that stands for several steps, as `→²` and `→*` do.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use whilst_core::execute::Cursor;
use whilst_core::{Bindings, Limit};
use whilst_render::count;

use super::follower::Follower;
use super::transitions::{Transition, search_job};
use crate::earned::Standing;
use crate::read::WrittenStep;
use crate::{Fault, FaultKind};

/// How many configurations are searched for the end of such an arrow.
const MOST_VISITED: usize = 10_000;

/// The numbers of steps that an arrow may stand for.
type Lengths = RangeInclusive<usize>;

/// The steps that lead from one configuration to another.
struct Path<'p> {
    steps: Vec<Transition<'p>>,
    end: Cursor<'p>,
}

/// A configuration that the search has found.
struct Found<'p> {
    at: Cursor<'p>,
    distance: usize,
    /// The step to it, and the index of where that starts. None for a configuration that the search starts from.
    reached_by: Option<(Transition<'p>, usize)>,
}

impl<'p> Follower<'p, '_> {
    /// Follows the arrow, and returns its steps if it is right.
    pub(super) fn follow_several(
        &mut self,
        written: &WrittenStep<'_>,
        lengths: &Lengths,
    ) -> Result<Option<Vec<Transition<'p>>>, Limit> {
        let side = &written.side;
        if let Some(path) = self.shortest_path(lengths, |at| self.reader.fits(side, at))? {
            self.visited.extend(path.steps.iter().map(|step| step.from.fingerprint()));
            self.is_lost = !side.is_complete();
            self.candidates = vec![path.end];
            return Ok(Some(path.steps));
        }

        let (fault, due) = self.explain_miss(written, lengths)?;
        self.demote(if fault.kind == FaultKind::SkippedStep { Standing::Follows } else { Standing::Loose });
        self.blame(fault);
        let reached = self.configuration_of(side);
        self.recover(reached, due);
        Ok(None)
    }

    /// Why no path of these `lengths` leads to where a `written` arrow says, and where the sequence should be instead.
    fn explain_miss(
        &self,
        written: &WrittenStep<'_>,
        lengths: &Lengths,
    ) -> Result<(Fault, Option<Cursor<'p>>), Limit> {
        let reader = self.reader;
        let side = &written.side;
        if let Some(path) = self.shortest_path(&(0..=usize::MAX), |at| reader.fits(side, at))? {
            let message =
                format!("miscounted: it takes {} to get here", count(path.steps.len() as u64, "step"));
            return Ok((Fault::new(FaultKind::SkippedStep, written.arrow.span(), message), Some(path.end)));
        }

        // The arrow's count says which configuration was meant. Failing that, the written term does.
        let has_count = lengths.start() == lengths.end();
        let is_meant = |at: &Cursor<'p>| Ok(has_count || reader.term_fits(side, at.term().as_deref())?);
        if let Some(Path { steps, end }) = self.shortest_path(lengths, is_meant)?
            && let Some(last) = steps.last()
            && let Some(fault) = reader.mismatch(side, last.axiom, end.term().as_deref(), &end.state())?
        {
            return Ok((fault, Some(end)));
        }

        let message = format!(
            "wrong result: the steps do not lead here, among the first {MOST_VISITED} configurations"
        );
        Ok((Fault::new(FaultKind::WrongResult, side.span, message), None))
    }

    /// Searches breadth first for a path of one of these `lengths`, from a candidate to a configuration that `is_end`.
    fn shortest_path(
        &self,
        lengths: &Lengths,
        is_end: impl Fn(&Cursor<'p>) -> Result<bool, Limit>,
    ) -> Result<Option<Path<'p>>, Limit> {
        let no_inputs = Bindings::new();
        let job = search_job(self.reader.problem, &no_inputs, MOST_VISITED);
        let start = |at: &Cursor<'p>| Found { at: Rc::clone(at), distance: 0, reached_by: None };
        let mut found: Vec<Found<'p>> = self.candidates.iter().map(start).collect();
        let mut seen: FxHashSet<(usize, u64)> = FxHashSet::default();

        for index in 0..MOST_VISITED {
            let Some(next) = found.get(index) else { break };
            let from = Rc::clone(&next.at);
            let distance = next.distance;
            if lengths.contains(&distance) && is_end(&from)? {
                return Ok(Some(Path { steps: steps_to(index, &found), end: from }));
            }
            if distance >= *lengths.end() {
                continue;
            }

            for choice in 0..from.choices() {
                self.reader.visit(1)?;
                let Ok((axiom, to)) = from.step(choice, &job) else { continue };
                // Until the path is long enough, a configuration is new at each distance.
                let stage = (distance + 1).min(*lengths.start());
                if found.len() < MOST_VISITED && seen.insert((stage, to.fingerprint())) {
                    let step = Transition { from: Rc::clone(&from), choice, axiom, to: Rc::clone(&to) };
                    found.push(Found { at: to, distance: distance + 1, reached_by: Some((step, index)) });
                }
            }
        }
        Ok(None)
    }
}

/// The steps by which the search came to the configuration at `index`.
fn steps_to<'p>(mut index: usize, found: &[Found<'p>]) -> Vec<Transition<'p>> {
    let mut steps = Vec::new();
    while let Some((step, before)) = &found[index].reached_by {
        steps.push(step.clone());
        index = *before;
    }
    steps.reverse();
    steps
}
