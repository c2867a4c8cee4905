//! The grading machine's share in a failure: what it lacks, and what can be done about that.
//!
//! Nothing here changes a file that a student handed in. A repair changes the tools, or how the work is started.

mod entry;
mod need;
mod packages;
mod remedies;
mod repair;
mod signs;
pub(crate) mod stand_ins;
mod tools;
mod wishes;

use std::path::Path;

use regex_lite::Regex;

pub(crate) use entry::{absent_interpreter, is_foreign};
pub use need::Need;
pub(crate) use need::{Held, remedy};
pub(crate) use packages::Packages;
pub use packages::{Wanted, provide};
pub(crate) use remedies::{other_python, remedies};
pub(crate) use repair::Repair;
pub(crate) use signs::{absent_parts, needs};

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

/// For each match of `pattern` in `text`, the groups that took part; no list twice.
fn findings(pattern: &str, text: &str) -> Vec<Vec<String>> {
    let mut found: Vec<Vec<String>> = Vec::new();
    for groups in Regex::new(pattern).iter().flat_map(|regex| regex.captures_iter(text)) {
        let groups: Vec<String> =
            groups.iter().skip(1).flatten().map(|group| group.as_str().to_owned()).collect();
        found.extend((!found.contains(&groups)).then_some(groups));
    }
    found
}

/// The one group of each match.
pub(crate) fn names(pattern: &str, text: &str) -> Vec<String> {
    findings(pattern, text).concat()
}

pub(crate) fn shows(pattern: &str, text: &str) -> bool {
    Regex::new(pattern).is_ok_and(|regex| regex.is_match(text))
}
