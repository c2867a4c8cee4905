//! What is known about a failure, from which its needs and its repairs are worked out.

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
    /// What the build printed, and then what the program printed.
    pub(crate) log: &'a str,
    /// Whether the build left a program to start.
    pub(crate) started: bool,
    /// Whether that program read none of its input.
    pub(crate) ignored_input: bool,
    /// What the build asked the stand-ins to install, in lines such as `python lark`.
    pub(crate) install_requests: &'a str,
    /// What the instructor has provided.
    pub(crate) packages: &'a Packages,
}
