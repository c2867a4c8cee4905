//! The rules for `par`: a step of either side is a step of the whole.

use whilst_core::{Meter, Store};

use super::context::Stepper;
use crate::extensions::par::{PAR_SKIP_1, PAR_SKIP_2};
use crate::interface::Stepped;
use crate::running::{Focus, Fork, Thread};

impl Stepper<'_> {
    /// Takes the step numbered `choice`. When one side has finished, the other takes the place of the `par`.
    pub(super) fn reduce_par(
        &self,
        (thread, fork): (&mut Thread, &Fork),
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let (side, choice) = fork.side_of(choice);
        let mut sides = fork.sides.clone();
        let was_skip = sides[side].focus == Focus::Done;
        let rule = match was_skip {
            true => [&PAR_SKIP_1, &PAR_SKIP_2][side].form(self.steps()),
            false => self.reduce(&mut sides[side], choice, store, meter)?,
        };
        if was_skip || self.has_ended(&sides[side]) {
            self.graft(thread, &sides[1 - side], store);
        } else {
            thread.focus = self.fork(sides);
        }
        Ok(rule)
    }

    /// Puts what is left of a `par`, one running side, in the innermost hole.
    fn graft(&self, thread: &mut Thread, side: &Thread, store: &mut Store) {
        match thread.context.is_empty() {
            true => thread.context = side.context.clone(),
            false => thread.context.extend(side.context.bottom_up().into_iter().cloned()),
        }
        match &side.focus {
            Focus::Done => self.complete(thread, store),
            focus => thread.focus = focus.clone(),
        }
    }
}
