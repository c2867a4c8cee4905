//! Syntax errors and warnings with the real grammars, which the unit tests of this crate lack.
#![allow(clippy::unwrap_used, clippy::panic)]

mod comments;
mod slips;

use whilst_core::{Diagnostic, Dialect, ParseError, ParseOptions};

fn options(dialect: &dyn Dialect) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.settings = dialect.settings();
    options
}

/// The errors of a text that is no program.
fn errors(dialect: &dyn Dialect, source: &str) -> Vec<Diagnostic> {
    match dialect.parse(source, &options(dialect)) {
        Err(ParseError::Invalid(errors)) => errors,
        _ => panic!("no syntax error in: {source}"),
    }
}

/// The help of the first error, or nothing.
fn help(dialect: &dyn Dialect, source: &str) -> String {
    errors(dialect, source).remove(0).help.unwrap_or_default()
}
