//! What there is to go by after a failure.

use std::path::Path;

use super::packages::Packages;

/// What a build and a first try of the program have shown.
pub(crate) struct Evidence<'a> {
    /// The files as they were handed in.
    pub(crate) original: &'a Path,
    /// The copy in which they were built.
    pub(crate) built: &'a Path,
    /// The program that the build should have made, if the assignment leaves that to the student.
    pub(crate) program: Option<&'a Path>,
    /// What the build printed, and then the program.
    pub(crate) log: &'a str,
    /// Whether there was something to start.
    pub(crate) started: bool,
    /// Whether that read none of its input.
    pub(crate) ignored_input: bool,
    /// What the stand-ins were asked to install, a request to a line.
    pub(crate) asked: &'a str,
    pub(crate) packages: &'a Packages,
}
