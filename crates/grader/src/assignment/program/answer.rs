//! What a program answers for one input.

use super::printed::Numbers;

/// The outputs of a run that has ended.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// All that is compared, as feedback shows it: `result = 6, prints [6]`.
    pub(crate) text: String,
    /// The part of that which is about variables.
    pub(crate) variables: String,
    /// The printed numbers, where those are compared. `text` has them as written.
    /// There are none if the program's choices lead to several answers.
    pub(crate) numbers: Option<Numbers>,
}
