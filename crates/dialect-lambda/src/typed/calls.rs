//! The calls that have not returned: their limits, and the proof that a run never ends.
//!
//! A function sees nothing but its argument. So a call that leads to the same call before it returns
//! will do so for ever, although the term grows and no configuration repeats.

use whilst_core::{Halt, Meter, Name, Span, Stack, Value};

/// A function and its argument.
type Call = (Name, Value);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Active {
    depth: u32,
    /// The innermost call so far whose depth is a power of two. Comparing with it alone finds every
    /// endless descent through the same calls (Brent's method).
    landmark: Call,
    /// The memory of the arguments of this call and those around it.
    bytes: u64,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Calls(Stack<Active>);

impl Calls {
    /// Starts the `call` at `place`, while the evaluator keeps `waiting_bytes` for what is to follow.
    pub(super) fn enter(
        &mut self,
        call: Call,
        place: Span,
        waiting_bytes: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Halt> {
        let caller = self.0.iter().next();
        let depth = caller.map_or(0, |caller| caller.depth).saturating_add(1);
        meter.call(place, depth)?;
        if caller.is_some_and(|caller| caller.landmark == call) {
            return Err(Halt::Diverges);
        }
        let bytes = caller.map_or(0, |caller| caller.bytes) + call.1.heap_bytes();
        meter.admit_memory(bytes + waiting_bytes)?;
        let landmark =
            caller.filter(|_| !depth.is_power_of_two()).map_or(call, |caller| caller.landmark.clone());
        self.0.push(Active { depth, landmark, bytes });
        Ok(())
    }

    /// Ends the innermost call.
    pub(super) fn leave(&mut self) {
        self.0.pop();
    }
}
