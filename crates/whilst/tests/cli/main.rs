//! The command line, as its users see it.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod diagnostics;
mod files;
mod html;
mod latex;
mod limits;
#[cfg(unix)]
mod repl;
mod results;
mod show;
mod support;
