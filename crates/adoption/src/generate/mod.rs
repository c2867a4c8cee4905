//! Cases for the constructs that whilst has never seen.
//!
//! whilst does not know what `Break` means, nor that it needs a loop around it. So it writes many small programs, and
//! keeps those on which the solution ends and for whose result the construct matters:
//!
//! 1. `seeds` finds plain uses of each construct, with whatever it needs around it.
//! 2. `pairs` puts each in, around and beside every other.
//! 3. `mixtures` piles random edits on those.
//! 4. `intruders` puts an error or an assignment into each hole.
//!
//! `composer` writes the random parts, `edits` puts them together, and `sieve` asks the solution.

mod composer;
mod draft;
mod edits;
mod habits;
mod intruders;
mod mixtures;
mod pairs;
mod plan;
mod seeds;
mod sieve;
mod uses;

pub(crate) use habits::{find_readers, leaves_order_open, samples_of_every_form};
pub(crate) use plan::generate;
pub(crate) use sieve::{Kept, Topic};
