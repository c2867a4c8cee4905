//! Writing Haskell.

mod readers;
pub(super) mod terms;
pub(super) mod whole;
