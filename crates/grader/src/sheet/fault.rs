//! Why a sheet cannot be used.

use std::io;

use whilst_languages::FileError;

#[derive(Debug, thiserror::Error)]
pub(super) enum SheetFault {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("line {0} is not UTF-8, though other text in it is; save it again as UTF-8")]
    MixedEncodings(usize),
    #[error(
        "it is neither a Canvas export, with an `ID` column, nor a Moodle grading worksheet, nor has it the headers \
         of a sheet from Blackboard, Brightspace, Gradescope, Classroom 50, GitHub Classroom or ILIAS"
    )]
    Unknown,
    #[error(
        "its column `{0}` has marks, which may be for other work; say with `--column` which column gets these, \
        by its full name"
    )]
    HasMarks(String),
    #[error("say with `--column` which of these gets the marks: {}", .0.join("; "))]
    WhichColumn(Vec<String>),
}
