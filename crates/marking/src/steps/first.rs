//! Finding the configuration that a sequence starts from.

use std::rc::Rc;

use whilst_core::execute::Cursor;
use whilst_core::{Action, Advice, Limit, Span, State};

use super::follower::Follower;
use crate::earned::Standing;
use crate::read::{Part, Sequence, Side};
use crate::start::{is_miscopied, no_program, wrong_start};
use crate::{Fault, FaultKind};

impl<'p> Follower<'p, '_> {
    /// Finds the first configuration, and tells whether the sequence is about the problem.
    pub(super) fn start(&mut self, sequence: &Sequence<'_>) -> Result<bool, Limit> {
        let reader = self.reader;
        let first = sequence.first.as_ref();
        let written = first.and_then(|first| self.configuration_of(first));
        let state = reader.problem.first_state(first.and_then(|first| first.state.known()));
        let Some(asked) = self.asked_for(first, &state) else {
            self.have_no_start(sequence);
            return Ok(false);
        };
        self.candidates.push(Rc::clone(&asked));

        let Some(first) = first else { return Ok(true) };
        self.is_lost = !first.is_complete();
        let term = asked.term().unwrap_or_default();
        let Some(fault) = wrong_start(first, &term, &state, reader)? else { return Ok(true) };

        self.report.faults.push(fault);
        self.is_lost = written.is_none();
        self.candidates.extend(written);
        // The start is only miscopied if the first step goes on from what was asked, or if just one token is wrong.
        if self.goes_on_from(&asked, sequence)? {
            return Ok(true);
        }
        if is_miscopied(first, &term, &state, reader) {
            self.standing = Standing::Follows;
            return Ok(true);
        }
        Ok(false)
    }

    /// The problem's program in `state`, or else the term that is written `first`.
    fn asked_for(&mut self, first: Option<&Side>, state: &State) -> Option<Cursor<'p>> {
        let asked = match &self.reader.program {
            Some(program) => program.cursor(state),
            None => {
                self.configuration_of(&Side { state: Part::Known(Rc::clone(state)), ..first?.clone() })?
            }
        };
        let lacks_a_half =
            |side: &Side| matches!(side.term, Part::Absent) || matches!(side.state, Part::Absent);
        if first.is_some_and(lacks_a_half) { None } else { Some(asked) }
    }

    fn have_no_start(&mut self, sequence: &Sequence<'_>) {
        self.is_lost = true;
        match &sequence.first {
            Some(first) if first.is_complete() => self.report.faults.push(no_program(first)),
            // Its hole has been reported.
            Some(_) => {}
            None => {
                let span = sequence.steps.first().map_or(Span::default(), |step| step.side.span);
                let fault = Fault::new(FaultKind::WrongStart, span, "the first configuration is missing");
                let other_way = Advice::new(", or give the program with ").action(Action::Against);
                let advice = Advice::new("write it on a line before this one").aside(other_way);
                self.report.faults.push(fault.advise(advice));
            }
        }
    }

    /// Whether the first written step is one that the rules allow from `start`.
    fn goes_on_from(&self, start: &Cursor<'p>, sequence: &Sequence<'_>) -> Result<bool, Limit> {
        let transitions = self.reader.transitions(start)?.unwrap_or_default();
        let Some(next) = sequence.steps.first().filter(|next| next.side.is_complete()) else {
            return Ok(false);
        };
        for transition in &transitions {
            if self.reader.fits(&next.side, &transition.to)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
