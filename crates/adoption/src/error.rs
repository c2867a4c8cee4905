//! Why a course's cases cannot be made or read.

/// Why a course's cases cannot be made or read. All but the first and the last go on from "The solution".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum AdoptionError {
    /// A [`Driver`](crate::Driver) could not be started. Whoever gave it knows why.
    #[error("a run was stopped")]
    Stopped,
    #[error(
        "is not deterministic, so it cannot say what is right.\n  program   {program}\n  once      {first}\n  and then  {second}"
    )]
    NotDeterministic { program: String, first: String, second: String },
    #[error(
        "shows too little of what programs do.{example} Is this the function that runs a program? Name that one with `--entry`"
    )]
    NothingShown { example: String },
    #[error("gives no answer to a sequence of two statements, such as `{program}`")]
    NoSequences { program: String },
    #[error("cannot be given your case `{name}`: {why}")]
    BadCase { name: String, why: String },
    #[error("cannot be held to your rules: {0}")]
    BadRules(String),
    #[error("its recorded answers cannot be read: {0}")]
    BadRecording(String),
}
