//! The four exit statuses.

use whilst_core::{Halt, Run};

/// What an answer comes to. As a number it is the exit status of the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Terminated, or the check holds.
    Success = 0,
    /// Stuck, diverges, or the check fails.
    Negative = 1,
    /// Bad usage, file or syntax.
    Error = 2,
    /// A limit was reached, or the answer is unknown.
    Unknown = 3,
}

impl Exit {
    pub(crate) fn of(run: &Run) -> Exit {
        match run.outcome {
            Ok(_) => Exit::Success,
            Err(Halt::Stuck(_) | Halt::Diverges) => Exit::Negative,
            Err(Halt::Limit(_)) => Exit::Unknown,
        }
    }

    #[doc(hidden)]
    pub fn success_if(holds: bool) -> Exit {
        if holds { Exit::Success } else { Exit::Negative }
    }
}
