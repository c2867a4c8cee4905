//! The grading machine's share in a failure: what it lacks, and what can be done about that.
//!
//! Nothing here changes a file that a student handed in. A repair changes the tools, or how the work is started.

mod entry;
mod evidence;
mod image;
mod install;
mod matching;
mod need;
mod npm_archives;
mod packages;
mod remedies;
mod repair;
mod signs;
pub(crate) mod stand_ins;
mod tools;
mod wishes;

pub(crate) use entry::{absent_interpreter, is_foreign};
pub(crate) use evidence::Evidence;
pub use install::{Wanted, provide};
pub(crate) use matching::{names, shows};
pub use need::Need;
pub(crate) use need::{Held, Package, remedy};
pub(crate) use packages::Packages;
pub(crate) use remedies::{other_python, remedies};
pub(crate) use repair::Repair;
pub(crate) use signs::{absent_parts, needs};
