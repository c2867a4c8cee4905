//! What a platform makes of one entry of a download.

use crate::intake::download::Entry;
use crate::moment::{Lateness, Moment};
use crate::student::Student;

/// The number of an upload where the platform gives none. It comes before all others.
pub(crate) const UNNUMBERED: u64 = 0;

pub(crate) enum Claim {
    /// Something that a student has handed in.
    Work(Box<Placement>),
    /// Something that the platform has written, and that nobody needs to hear of.
    Record,
    /// Not graded, for this reason.
    Stray(&'static str),
}

/// Whose an entry is, and where it goes.
#[derive(Default)]
pub(crate) struct Placement {
    /// Several for a group.
    pub(crate) owners: Vec<Student>,
    /// What tells one attempt of theirs from another.
    pub(crate) attempt: String,
    pub(crate) submitted: Option<Moment>,
    pub(crate) lateness: Lateness,
    /// Within the student's folder; empty for that folder itself.
    pub(crate) path: Vec<String>,
    /// Of two files in one attempt, the one with the greater number is the later. It may be [`UNNUMBERED`].
    pub(crate) upload: u64,
    /// Another name under which the file should also be there.
    pub(crate) second_name: Option<String>,
    /// A guess that the instructor should know of.
    pub(crate) note: Option<String>,
}

impl Placement {
    /// For an entry whose top the platform has named. That is a student's folder, unless the name ends in that of
    /// a `file`.
    pub(super) fn new(owners: Vec<Student>, file: Option<&str>, entry: &Entry) -> Placement {
        let mut path: Vec<String> = Vec::new();
        if let Some(file) = file
            && !matches!(file, "" | "." | "..")
        {
            path.push(file.to_owned());
        }
        path.extend_from_slice(entry.inner());
        Placement { owners, path, ..Placement::default() }
    }
}

impl From<Placement> for Claim {
    fn from(placement: Placement) -> Claim {
        Claim::Work(Box::new(placement))
    }
}
