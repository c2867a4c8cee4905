//! Why a course's cases cannot be made or read.

/// Why a course's cases cannot be made or read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum AdoptionError {
    /// A [`Driver`](crate::Driver) could not be started. Whoever gave it knows why.
    #[error("a run was stopped")]
    Stopped,
    #[error(
        "the solution is not deterministic, so it cannot say what is right.\n  program   {program}\n  once      {first}\n  and then  {second}"
    )]
    NotDeterministic { program: String, first: String, second: String },
    #[error(
        "the solution's answers show too little of what programs do.{example} Is this the function that runs a program? Name that one with `--entry`"
    )]
    NothingShown { example: String },
    #[error("your case `{name}` cannot be asked: {why}")]
    BadCase { name: String, why: String },
    #[error("{0}")]
    BadRules(String),
    #[error("its recorded answers cannot be read: {0}")]
    BadRecording(String),
}
