//! What a platform makes of one entry of a download.

use crate::intake::download::Entry;
use crate::moment::{Lateness, Moment};
use crate::student::Student;

pub(crate) enum Claim {
    Work(Box<Placement>),
    /// The platform's own, which nobody needs to hear of.
    Paperwork,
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
    /// Of two files in one attempt, the one with the greater number is the later; 0 if that is not known.
    pub(crate) upload: u64,
    /// Another name under which the file should also be there.
    pub(crate) second_name: Option<String>,
    /// A guess that the instructor should know of.
    pub(crate) note: Option<String>,
}

impl Placement {
    /// For an entry whose top is a student's folder, or has the name of a `file` at its end.
    pub(super) fn new(owners: Vec<Student>, file: Option<&str>, entry: &Entry) -> Placement {
        let file = file.filter(|file| !matches!(*file, "" | "." | "..")).map(str::to_owned);
        Placement {
            owners,
            path: file.into_iter().chain(entry.inner().to_vec()).collect(),
            ..Placement::default()
        }
    }
}

impl From<Placement> for Claim {
    fn from(placement: Placement) -> Claim {
        Claim::Work(Box::new(placement))
    }
}
