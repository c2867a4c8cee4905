//! Setting up and grading a made-up course, whose interpreter is in this process.

#![allow(clippy::unwrap_used, reason = "a helper of a test may panic too")]

mod grading;
mod interpreter;
mod setting_up;
mod support;
