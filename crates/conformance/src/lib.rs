//! The conformance suite, and what an interpreter's answers to it say about that interpreter.
//!
//! A [`Case`] is a program with its right outcome. An [`Exam`] poses cases in one course's syntax and
//! protocol. [`Exam::diagnose`] names the [`Mistake`]s whose models give the same answers. This crate
//! starts no process.

mod answer;
pub mod audit;
mod behaviour;
mod citations;
mod diagnose;
mod exam;
mod generate;
mod groups;
#[doc(hidden)]
pub mod inquiry;
mod loose;
mod mistakes;
mod model;
mod nesting;
mod ordinary;
mod phrase;
mod pose;
mod predict;
mod protocol;
mod report;
mod shrink;
mod suite;
mod syntax;

pub use answer::{Answer, Ending};
pub use diagnose::Finding;
#[doc(hidden)]
pub use exam::Groups;
pub use exam::{Exam, ExamError, Question, Specification};
pub use mistakes::Mistake;
pub use protocol::{Input, Output, Protocol};
pub use suite::{Case, SuiteError};
pub use syntax::Syntax;
