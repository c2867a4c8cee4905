//! What a program answers for one input.

use whilst_core::Int;

/// The outputs of a run that has ended.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// All that is compared, as feedback shows it: `result = 6, prints [6]`.
    pub(crate) text: String,
    /// The part of that which is about variables.
    pub(crate) variables: String,
    /// Where printed numbers are compared, these are the ways to find them in the output. `text` has the first.
    /// There are none if the program's choices lead to several answers.
    pub(crate) numbers: Vec<Vec<Int>>,
}
