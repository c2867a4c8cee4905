//! How an execution ends.

use crate::{Bindings, Halt, Meter, Names, Span, Store, Value};

/// The value that an execution gives, if its dialect has values, or why it gives nothing.
pub type Outcome = Result<Option<Value>, Halt>;

/// One finished execution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// The variables that were given or assigned by then.
    pub store: Bindings,
    /// The variables of the blocks that were still open, under names such as `x@1`.
    pub locals: Bindings,
    /// Its loop iterations and calls.
    pub fuel_used: u64,
    /// The loop or call that it entered last.
    pub last_iteration: Option<Span>,
    /// Whether it passed a point where the rules allow more than one way on.
    pub chose: bool,
    /// What it has printed, apart from what was shown as it came. None for a program that neither prints nor reads.
    pub output: Option<String>,
}

impl Run {
    /// The run that has ended with `store`, at the cost that `meter` shows.
    pub(crate) fn new(outcome: Outcome, store: &Store, names: &Names, meter: &Meter<'_>, chose: bool) -> Run {
        Run {
            outcome,
            store: store.globals(names),
            locals: store.locals(names),
            fuel_used: meter.fuel_used,
            last_iteration: meter.last_iteration,
            chose,
            output: store.output(names),
        }
    }
}
