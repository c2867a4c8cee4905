//! The outcome of marking, which all kinds of homework share.

use crate::need::Held;
use crate::{CaseResult, Submission};

/// A submission's marks, or why it would be unfair to give any.
pub(crate) type Marked = Result<Submission, Held>;

/// The `failure` as the result of a `case`, which keeps its name and the way that it counts.
pub(super) fn failure_of(case: &CaseResult, failure: CaseResult) -> CaseResult {
    CaseResult {
        name: case.name.clone(),
        scored: case.scored,
        extra: case.extra,
        hidden: case.hidden,
        ..failure
    }
}
