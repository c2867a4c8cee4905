//! What goes into reading a program, and how that can fail.

use std::collections::BTreeSet;

use crate::{Bracketing, Diagnostic, Limit, Limits, Settings, Span};

/// What reading a program depends on besides its text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The settings under which the program is read and run.
    pub settings: Settings,
    /// How the program's terms will print.
    pub bracketing: Bracketing,
    /// The variables that the initial store will hold.
    pub given: BTreeSet<String>,
    /// For a term of a derivation, the [definitions](crate::Program::definitions) that it may use.
    pub definitions: String,
    /// The limits on the text.
    pub limits: Limits,
    /// Whether to refuse the sugar and extensions that imp reads only at a second attempt.
    /// Homework that is an interpreter need not read those.
    #[doc(hidden)]
    pub first_attempt_only: bool,
    /// For a term of a derivation: what the program that it is part of has decided.
    #[doc(hidden)]
    pub whole: Option<Whole>,
    /// For a term of a derivation: whether a name may have a location, as `x@1` does.
    #[doc(hidden)]
    pub locations: bool,
    /// Whether a course's own rules must run the program, even if it uses none of them.
    #[doc(hidden)]
    pub by_own_rules: bool,
    /// For a dialect with a course's own rules: whether the text is an expression on its own.
    #[doc(hidden)]
    pub is_expression: bool,
    /// For a side of a law: whether a name may stand for a statement or a condition.
    #[doc(hidden)]
    pub placeholders: bool,
    /// For WHILE: whether it also has imp's `=`, `!=` and `%`, as an assignment may say.
    #[doc(hidden)]
    pub imp_operators: bool,
}

/// What is known of a program as a whole, and bears on what its parts mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Whole {
    /// Whether it ends its lines of output itself, so that `print` does not.
    pub ends_its_lines: bool,
    /// Whether a statement of it may end early, by an exception that is caught or by `halt`.
    pub jumps: bool,
}

/// Why a text is not a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseError {
    /// It has these errors, in the order of their places.
    #[error("{}", .0.first().map_or("syntax error", |first| &first.message))]
    Invalid(Vec<Diagnostic>),
    /// It passes a limit at this place.
    #[error("the program is too large or too deeply nested")]
    Limit(Limit, Span),
}
