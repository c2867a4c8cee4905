//! The three ways of giving a program its meaning.

/// Which reference evaluator runs a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Natural semantics.
    BigStep,
    /// Structural operational semantics.
    SmallStep,
    /// A function from states to states.
    Denotational,
}
