//! The outcome of marking one submission.

/// A submission's marks, or why it would be unfair to give any.
pub(crate) type Marked = Result<crate::Submission, crate::machine::Held>;
