//! What arranging a submission gives.

use crate::source::Source;

/// One submission, ready to build.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrangement {
    /// All that the build needs, the driver among them.
    pub files: Vec<Source>,
    /// The shell command that builds them.
    pub build: String,
    /// The paths of the files that are not the student's.
    pub supplied: Vec<String>,
    /// The constructors that students add, and that this student has not.
    pub missing: Vec<String>,
    /// Sentences for the student on what was done with their files.
    pub notes: Vec<String>,
}

/// Why a submission cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unarranged {
    /// There is nothing to grade.
    #[error("{0}")]
    NoFile(String),
    /// A person has to decide.
    #[error("{0}")]
    Unclear(String),
}
