//! The calls that have not returned: their limits, and the proof that a run never ends.
//!
//! A function sees nothing but its argument. So a call that leads to the same call before it returns
//! will do so for ever, although the term grows and no configuration repeats.

use rustc_hash::FxHashSet;
use whilst_core::{Halt, Meter, Name, Span, Stack, Value};

/// A function and its argument.
type Call = (Name, Value);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Active {
    call: Call,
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

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Calls(Stack<Active>);

impl Calls {
    /// Whether some call has started within itself, or the `next` one would.
    pub(super) fn has_repeat(&self, next: Option<&Call>) -> bool {
        let mut seen: FxHashSet<&Call> = next.into_iter().collect();
        !self.0.iter().all(|active| seen.insert(&active.call))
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
        let repeats = caller.is_some_and(|caller| caller.landmark == call);
        let bytes = caller.map_or(0, |caller| caller.bytes) + call.1.heap_bytes();
        meter.admit_memory(bytes + waiting_bytes)?;
        let landmark = caller
            .filter(|_| !depth.is_power_of_two())
            .map_or_else(|| call.clone(), |caller| caller.landmark.clone());
        self.0.push(Active { call, depth, landmark, bytes });
        Ok(if repeats { Descent::Endless } else { Descent::MayEnd })
    }

    /// Ends the innermost call.
    pub(super) fn leave(&mut self) {
        self.0.pop();
    }
}
