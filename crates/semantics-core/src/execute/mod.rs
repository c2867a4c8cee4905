//! Running, tracing, deriving and exploring, written once for every [`Machine`](crate::Machine).
//!
//! | to | read |
//! |---|---|
//! | follow one execution | `execution`, and `repeats` for the proof of divergence |
//! | find one that terminates | `run` and `search`; `leftmost` lets the engine go first |
//! | show its steps | `trace`, and `why` for the tree of each |
//! | find all executions | `explore`, which has `expand` fill a `space`, and then asks `witness` and `cycles` |
//! | follow steps that someone has written | `cursor` |

mod cursor;
mod cycles;
mod edges;
mod execution;
mod expand;
mod exploration;
mod explore;
mod interned;
mod job;
mod leftmost;
mod repeats;
mod run;
mod search;
mod snapshot;
mod space;
#[cfg(test)]
mod tests;
mod trace;
mod why;
mod witness;

pub use cursor::{Cursor, Position, cursor};
pub use execution::finish;
pub use exploration::{Ending, Exploration, Graph, Vertex, Witness};
pub use explore::explore;
pub use job::Job;
pub use leftmost::{GivesUp, run_leftmost};
pub use repeats::RepeatDetector;
pub use run::{derive, run};
pub use snapshot::Snapshot;
pub use trace::{Step, TraceError, TraceObserver, trace};
