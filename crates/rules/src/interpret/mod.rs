//! The interpreter of rules. One search proves big steps and small ones.
//!
//! | to see how | read |
//! |---|---|
//! | one rule is applied to one term | `instance`, which uses `registers`, `calculation` and `blocks` |
//! | all the rules of a construct are tried together | `search` |
//! | being stuck is explained | `failure` |
//! | a tree is kept and drawn | `proof` and `drawing` |
//! | a program is run by big steps, or by small ones | `prover`, `stepper` |
//! | all results are found | `endings`, `outcomes` |
//! | a written tree is checked | `checker` |

mod blocks;
mod calculation;
mod checker;
mod context;
mod drawing;
mod endings;
mod failure;
mod instance;
mod judgement;
mod outcomes;
mod proof;
mod prover;
mod registers;
mod search;
mod stepper;

pub(crate) use checker::written_phrase;
pub(crate) use context::Context;
pub(crate) use outcomes::outcomes;
pub use outcomes::{Ending, Outcomes};
pub(crate) use prover::Prover;
pub(crate) use stepper::Stepper;
