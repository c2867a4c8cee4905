//! The interpreter of rules. One search proves big steps and small ones.
//!
//! | to see how | read |
//! |---|---|
//! | one rule is applied to one term | `instance`, which uses `registers`, `conditions`, `calculation` and `blocks` |
//! | all the rules of a construct are tried together | `search`, which uses `round` and `agenda` |
//! | being stuck is explained | `failure` |
//! | a tree is kept and drawn | `proof` and `drawing` |
//! | a program is run by big steps, or by small ones | `prover`, `stepper` |
//! | all results are found | `endings`, `outcomes` |
//! | a written tree is checked | `written`, `checker` |

mod agenda;
mod blocks;
mod calculation;
mod checker;
mod conditions;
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
mod round;
mod search;
mod stepper;
mod written;

pub(crate) use context::Context;
pub(crate) use outcomes::outcomes;
pub use outcomes::{Ending, Outcomes};
pub(crate) use prover::Prover;
pub(crate) use stepper::Stepper;
pub(crate) use written::written_phrase;
