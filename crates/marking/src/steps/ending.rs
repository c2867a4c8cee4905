//! Judging where a sequence stops: at the end of its program, where it is stuck or repeats, or too soon.

use whilst_core::{Limit, Span, State};

use super::follower::Follower;
use super::transitions::Transition;
use crate::read::{Part, Reader, Sequence, Side};
use crate::rule_names::cited;
use crate::{Ending, Fault, FaultKind};

impl Follower<'_, '_> {
    pub(super) fn end(&mut self, sequence: &Sequence<'_>) -> Result<(), Limit> {
        if self.is_lost {
            return Ok(());
        }
        let Some(last) = sequence.steps.last().map(|step| &step.side).or(sequence.first.as_ref()) else {
            return Ok(());
        };

        // Backwards, so that the likeliest candidate has the last word.
        let mut ending = Ending::Open;
        let mut next: Option<Transition<'_>> = None;
        for at in self.candidates.iter().rev() {
            match self.reader.transitions(at)? {
                Ok(transitions) => next = transitions.into_iter().next(),
                Err(_) if at.choices() == 0 => ending = Ending::Final,
                Err(_) => ending = Ending::Stuck,
            }
        }
        if (ending == Ending::Open && self.has_come_round(sequence, last))
            || self.candidates.iter().any(|at| at.never_ends())
        {
            ending = Ending::Repeats;
        }

        if ending == Ending::Open
            && !self.may_stop_early(sequence)
            && let Some(next) = next
        {
            let fault = self.unfinished(last, &next);
            self.report.faults.push(fault);
        }
        self.report.ending = Some(ending);
        Ok(())
    }

    /// Whether the `last` configuration is one that the sequence has been in and has left.
    fn has_come_round(&self, sequence: &Sequence<'_>, last: &Side) -> bool {
        let is_written_before = self.last_moving_arrow.is_some_and(|index| {
            let mut earlier =
                sequence.first.iter().chain(sequence.steps[..index].iter().map(|step| &step.side));
            earlier.any(|side| are_alike(side, last, self.reader))
        });
        // Terms that look alike may call different procedures, unless they are whole programs.
        if is_written_before && last.term.known().is_some_and(|term| self.reader.as_program(term).is_some()) {
            return true;
        }

        let is_visited = self.candidates.iter().any(|at| self.visited.contains(&at.fingerprint()));
        let has_gaps = sequence.first.is_none() || !self.report.faults.is_empty();
        is_visited && (is_written_before || has_gaps)
    }

    fn may_stop_early(&self, sequence: &Sequence<'_>) -> bool {
        let problem = self.reader.problem;
        match problem.enough_steps {
            Some(_) => self.has_enough_steps(),
            None => sequence.trails_off && problem.program.is_none(),
        }
    }

    fn unfinished(&self, last: &Side, next: &Transition<'_>) -> Fault {
        let rule = cited(next.axiom, self.reader.problem);
        let message = format!("the sequence stops too soon: {rule} applies here");
        let target = self.reader.configuration_text(next.to.term().as_deref(), &next.to.state());
        Fault::new(FaultKind::Unfinished, last.span, message)
            .against(next.axiom)
            .expecting(&format!("a step to {target}"))
    }
}

/// Whether two configurations are written with the same term and the same state.
fn are_alike(one: &Side, other: &Side, reader: &Reader<'_>) -> bool {
    let (Some(term), Some(state)) = (one.term.known(), one.state.known()) else { return false };
    other.term.known().is_some_and(|other| term.is(other))
        && other.state.known().is_some_and(|other| reader.same_state(state, other))
}

/// Two final configurations with different states. A sequence has one end, so each of them is an answer.
pub(super) fn rivals(sequence: &Sequence<'_>, reader: &Reader<'_>) -> Option<[Span; 2]> {
    let mut endings =
        sequence.steps.iter().filter_map(|step| Some((step.side.span, final_state(&step.side, reader)?)));
    let (first, claimed) = endings.next()?;
    let (second, _) = endings.find(|(_, state)| !reader.same_state(claimed, state))?;
    Some([first, second])
}

/// The state of `side`, if that is a final configuration.
fn final_state<'s>(side: &'s Side, reader: &Reader<'_>) -> Option<&'s State> {
    let state = side.state.known()?;
    let is_final = match &side.term {
        Part::Absent => true,
        Part::Unknown => false,
        Part::Known(term) => reader.as_program(term)?.cursor(state).choices() == 0,
    };
    is_final.then_some(state)
}
