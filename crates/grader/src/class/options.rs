//! What the caller of `grade_class` gives, and what it is told as the run goes.

use std::path::PathBuf;

/// How to grade a class.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClassOptions {
    /// How many submissions run at once; 0 for one on each processor.
    pub jobs: usize,
    /// Run submissions without containment.
    pub no_sandbox: bool,
    /// Grade everyone again, whatever an earlier run left.
    pub regrade: bool,
    /// A sheet exported from the platform, to fill in.
    pub gradebook: Option<PathBuf>,
    /// Its column for the marks, where that is not plain.
    pub column: Option<String>,
    /// The instructor's adjustments, if they are not `adjustments.toml` in the output folder.
    pub adjustments: Option<PathBuf>,
}

/// What a run has to tell as it goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Progress<'a> {
    Started {
        students: usize,
        protection: &'a str,
    },
    Finished {
        student: &'a str,
        reused: bool,
    },
    /// A student's score and its maximum, or None if there is no mark. It comes before `Finished`.
    #[non_exhaustive]
    Marked {
        student: &'a str,
        marks: Option<(f64, f64)>,
    },
    /// A long stage that comes before the first student, such as "Grading the solution".
    Stage(&'a str),
    /// Something about the gradebook or the containment that the instructor should check.
    Remark(&'a str),
}
