//! Taking the solution and the starter in as submissions, and keeping the one out of copies of the other.

use std::path::{Path, PathBuf};

use crate::assignment::file::OracleFile;
use crate::error::At;
use crate::intake::{self, Restored};
use crate::running::{Executor, WorkFolder};
use crate::{GradeError, files};

/// A copy of the solution or of the starter, which lasts as long as its `_place` does.
pub(super) struct Taken {
    pub(super) restored: Restored,
    pub(super) _place: WorkFolder,
}

pub(super) fn take_solution(executor: &Executor<'_>, oracle: &OracleFile) -> Result<Taken, GradeError> {
    take(executor, &oracle.solution)
}

/// A solution that lies inside the starter is left out, or else it might be graded in the starter's place.
pub(super) fn take_starter(
    executor: &Executor<'_>,
    oracle: &OracleFile,
    starter: &Path,
) -> Result<Taken, GradeError> {
    let Some(inner) = files::place_within(&oracle.solution, starter).filter(|inner| inner != Path::new(""))
    else {
        return take(executor, starter);
    };
    let copy = executor.work_folder();
    files::copy_folder(starter, copy.path()).at("copy", starter)?;
    let solution = copy.path().join(inner);
    if solution.is_dir() {
        files::remove_folder(&solution);
    } else if solution.exists() {
        std::fs::remove_file(&solution).at("remove", &solution)?;
    }
    take(executor, copy.path())
}

fn take(executor: &Executor<'_>, source: &Path) -> Result<Taken, GradeError> {
    let place = executor.work_folder();
    let restored = intake::take_one(source, place.path(), &executor.assignment.recipe)?;
    Ok(Taken { restored, _place: place })
}

/// The files under `folder` that give nothing of the solution away. The history in `.git` might, and so might a build.
pub(crate) fn files_without_solution(folder: &Path, oracle: &OracleFile) -> Vec<PathBuf> {
    let mut found = files::files_in(folder);
    found.retain(|file| !whilst_host::is_made_by_a_tool(&files::with_slashes(file)));
    if let Some(inner) = files::place_within(&oracle.solution, folder) {
        found.retain(|file| !file.starts_with(&inner));
    }
    found
}
