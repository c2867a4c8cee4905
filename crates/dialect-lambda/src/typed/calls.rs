//! The calls that have not returned: their limits, and the proof that a run never ends.
//!
//! A function sees nothing but its argument. So a call that leads to the same call before it returns
//! will do so for ever, although the term grows and no configuration repeats.

use rustc_hash::FxHashSet;
use whilst_core::{Halt, Meter, Name, Span, Stack, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) function: Name,
    pub(super) argument: Value,
}

/// A call that has not returned.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Active {
    call: Call,
    /// 1 for the outermost call.
    depth: u32,
    /// The innermost call so far whose depth is a power of two. Comparing with it alone finds every
    /// endless descent through the same calls (Brent's method).
    landmark: Call,
    /// The memory of the arguments of this call and those around it.
    bytes: u64,
}

/// What is known of a run as a call starts.
#[derive(PartialEq, Eq)]
pub(super) enum Descent {
    MayEnd,
    Endless,
}

/// The active calls, with the innermost on top.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Calls(Stack<Active>);

impl Calls {
    /// Whether some call has started within itself, or the `next` one would.
    pub(super) fn has_repeat(&self, next: Option<&Call>) -> bool {
        let mut seen: FxHashSet<&Call> = FxHashSet::default();
        for active in self.0.iter() {
            if !seen.insert(&active.call) {
                return true;
            }
        }
        next.is_some_and(|next| seen.contains(next))
    }

    /// Starts the `call` at `place`, while the evaluator keeps `waiting_bytes` for what is to follow.
    pub(super) fn enter(
        &mut self,
        call: Call,
        place: Span,
        waiting_bytes: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Descent, Halt> {
        let caller = self.0.iter().next();
        let depth = caller.map_or(0, |caller| caller.depth).saturating_add(1);
        meter.call(place, depth)?;
        let bytes = caller.map_or(0, |caller| caller.bytes) + call.argument.heap_bytes();
        meter.admit_memory(bytes + waiting_bytes)?;

        let repeats = caller.is_some_and(|caller| caller.landmark == call);
        let landmark = match caller {
            Some(caller) if !depth.is_power_of_two() => caller.landmark.clone(),
            _ => call.clone(),
        };
        self.0.push(Active { call, depth, landmark, bytes });
        Ok(if repeats { Descent::Endless } else { Descent::MayEnd })
    }

    /// Ends the innermost call.
    pub(super) fn leave(&mut self) {
        self.0.pop();
    }
}
