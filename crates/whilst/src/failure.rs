//! Exit codes, and the reasons for which a command gives no result.

use std::io;

use serde_json::json;
use whilst_core::{Halt, Limit, Run};
use whilst_grader::GradeError;
use whilst_render::json::{Object, object};
use whilst_render::{outcome, printable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    /// Terminated, or the check holds.
    Success = 0,
    /// Stuck, diverges, or the check fails.
    Negative = 1,
    /// Bad usage, file or syntax.
    Error = 2,
    /// A limit was reached, or the answer is unknown.
    Unknown = 3,
}

impl Exit {
    pub(crate) fn of(run: &Run) -> Exit {
        match run.outcome {
            Ok(_) => Exit::Success,
            Err(Halt::Stuck(_) | Halt::Diverges) => Exit::Negative,
            Err(Halt::Limit(_)) => Exit::Unknown,
        }
    }

    pub(crate) fn success_if(holds: bool) -> Exit {
        if holds { Exit::Success } else { Exit::Negative }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// A fault of the command line or a file, which has no place in a program.
    #[error("error: {}\n", printable(.0))]
    Usage(String),
    /// Errors in a program, ready for the terminal and as JSON; or the limit that it passes.
    #[error("{shown}")]
    Program { shown: String, diagnostics: Vec<serde_json::Value>, limit: Option<Limit>, unfinished: bool },
    #[error("error: cannot write the result: {0}\n")]
    Output(#[from] io::Error),
    #[error("interrupted\n")]
    Interrupted,
}

impl From<GradeError> for Failure {
    fn from(error: GradeError) -> Failure {
        if matches!(error, GradeError::Interrupted) { Failure::Interrupted } else { Failure::usage(error) }
    }
}

impl Failure {
    pub(crate) fn usage(message: impl ToString) -> Failure {
        Failure::Usage(message.to_string())
    }

    pub(crate) fn exit(&self) -> Exit {
        match self {
            Failure::Program { limit: Some(_), .. } | Failure::Interrupted => Exit::Unknown,
            _ => Exit::Error,
        }
    }

    pub(crate) fn json(&self) -> Option<Object> {
        let (diagnostics, limit) = match self {
            Failure::Usage(message) => {
                (vec![json!({"message": message, "line": null, "column": null, "severity": "error"})], None)
            }
            Failure::Program { diagnostics, limit, .. } => (diagnostics.clone(), *limit),
            Failure::Output(_) | Failure::Interrupted => return None,
        };
        let outcome = if limit.is_some() { "limit" } else { "error" };
        Some(object(
            json!({"outcome": outcome, "ok": false, "limit": limit.map(outcome::limit_name), "diagnostics": diagnostics}),
        ))
    }
}
