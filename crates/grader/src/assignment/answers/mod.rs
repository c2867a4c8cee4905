//! The file in which a solution's answers are recorded, so that grading does not need the solution.

mod exam;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};
use whilst_adoption::Stored;

use crate::error::At;
use crate::{GradeError, files};
pub(crate) use exam::{ExamAnswers, RecordedCase, Traits};

/// The version of the file's format.
const VERSION: u32 = 1;

pub(super) const RECORD_AGAIN: &str = "record it with `whilst assignment check` and `--record`";

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Answers {
    pub(crate) version: u32,
    /// The hash of how the solution was built and run.
    pub(crate) recipe: String,
    /// For homework that has an exam.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) exam: Option<ExamAnswers>,
    /// For homework with a `[driver]`: what the instructor should know of its cases, and the cases.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) remarks: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) driver: Option<Stored>,
}

/// What every version of the file has.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

impl Answers {
    /// No answers yet, from a solution that is run by the recipe with this hash.
    pub(crate) fn new(recipe: String) -> Answers {
        Answers { version: VERSION, recipe, ..Answers::default() }
    }

    pub(super) fn read(path: &Path) -> Result<Answers, String> {
        let name = path.display();
        let json = fs::read(path).map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => format!("the file of answers `{name}` is missing; {RECORD_AGAIN}"),
            _ => format!("cannot read `{name}`: {cause}"),
        })?;
        let damaged = |cause| format!("the file of answers `{name}` is damaged ({cause}); {RECORD_AGAIN}");

        let Versioned { version } = serde_json::from_slice(&json).map_err(damaged)?;
        if version != VERSION {
            return Err(format!(
                "the file of answers `{name}` has version {version}, and this whilst reads version {VERSION}; \
                 get a newer whilst, or {RECORD_AGAIN}"
            ));
        }
        serde_json::from_slice(&json).map_err(damaged)
    }

    pub(crate) fn write(&self, path: &Path) -> Result<(), GradeError> {
        let mut json = serde_json::to_vec_pretty(self).at("write", path)?;
        json.push(b'\n');
        files::write_whole(path, &json)
    }
}
