//! The rules for `par`: a step of either side is a step of the whole.

use whilst_core::{Meter, Store};

use super::context::Stepper;
use crate::extensions::par::{PAR_SKIP_1, PAR_SKIP_2};
use crate::interface::Stepped;
use crate::running::{Focus, Fork, Side, Thread};

impl Stepper<'_> {
    /// Takes the step numbered `choice` of the `fork` that was the thread's focus.
    pub(super) fn reduce_par(
        &self,
        thread: &mut Thread,
        fork: &Fork,
        choice: usize,
        store: &mut Store,
        meter: &mut Meter<'_>,
    ) -> Stepped {
        let (side, choice) = fork.side_of(choice);
        // Other configurations may share the fork, so the step is taken in a copy.
        let mut sides = fork.sides.clone();

        // Where a finished statement is `skip`, dropping that is a step of its own.
        if sides.get(side).focus == Focus::Done {
            self.replace_par(thread, sides.get(side.other()), store);
            let rule = match side {
                Side::Left => &PAR_SKIP_1,
                Side::Right => &PAR_SKIP_2,
            };
            return Ok(rule.form(self.rule_set()));
        }

        let rule = self.reduce(sides.get_mut(side), choice, store, meter)?;
        if self.has_ended(sides.get(side)) {
            self.replace_par(thread, sides.get(side.other()), store);
        } else {
            thread.focus = self.fork(sides);
        }
        Ok(rule)
    }

    /// One side of the thread's `par` has finished, so the `remaining` side takes the place of the `par`.
    fn replace_par(&self, thread: &mut Thread, remaining: &Thread, store: &mut Store) {
        if thread.context.is_empty() {
            // Sharing the frames takes constant time.
            thread.context = remaining.context.clone();
        } else {
            for frame in remaining.context.bottom_up() {
                thread.context.push(frame.clone());
            }
        }

        match &remaining.focus {
            Focus::Done => self.complete(thread, store),
            focus => thread.focus = focus.clone(),
        }
    }
}
