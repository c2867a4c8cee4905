//! Input and output as parts of the state.
//!
//! A program that reads has the name `@in`, which holds what is left to read, and one that prints has `@out`, which holds
//! what it has printed. So whatever copies, compares or shows a state deals with those too.

use crate::input::ReadError;
use crate::{Halt, Limit, Meter, Name, Numbers, Reason, Rule, Slot, Span, Store, Value};

impl Store {
    /// Adds `text` to the `output`. A run that has a screen shows the text there, and does not keep it.
    #[doc(hidden)]
    pub fn print(&mut self, output: Name, text: &str, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let Some(Value::Text(kept)) = self.global_mut(output) else { return Ok(()) };
        if meter.shown + (kept.len() + text.len()) as u64 > meter.limits.output_bytes {
            return Err(Halt::Limit(Limit::Output));
        }
        match meter.screen {
            Some(screen) => {
                meter.shown += text.len() as u64;
                screen.show(text).map_err(Halt::Limit)?;
            }
            None => kept.push(text),
        }
        Ok(())
    }

    /// Takes the next number from the `input`, for the `rule` that is tried at `place`.
    #[doc(hidden)]
    pub fn read(
        &mut self,
        input: Name,
        numbers: Numbers,
        (rule, place): (&'static Rule, Span),
        meter: &Meter<'_>,
    ) -> Result<Value, Halt> {
        let next = match self.get(Slot::global(input)) {
            Some(Value::Input(left)) => left.split(numbers, meter),
            _ => Err(ReadError::End),
        };
        let stuck = |reason: Reason, message: String| Halt::stuck(reason, Some(rule), place, message);
        let (n, left) = next.map_err(|why| match why {
            ReadError::End => stuck(Reason::EndOfInput, "the input has no more numbers".to_owned()),
            ReadError::Malformed(message) => stuck(Reason::MalformedInput, message),
            ReadError::Limit(limit) => Halt::Limit(limit),
        })?;
        self.set(Slot::global(input), Value::Input(left));
        Ok(Value::Int(n))
    }
}
