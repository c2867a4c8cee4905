//! Removing what earlier runs wrote about students who now have no marks, so that it is not handed out.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::saved::STATE;
use crate::files::file_stem;
use crate::report::FEEDBACK;
use crate::{GradeError, Results, files};

/// The file, beside the saved results, that lists who got feedback. A mark that was only set has no saved result.
const ROLL: &str = "roll";

/// Only files that whilst has written go: the instructor may keep others among the feedback.
pub(super) fn remove_feedback(results: &Results, out: &Path) -> Result<(), GradeError> {
    let state = out.join(STATE);
    let mut known = stems_of_earlier_runs(&state);
    known.extend(results.ungraded.iter().map(|student| file_stem(&student.name)));
    let present: BTreeSet<String> =
        results.submissions.iter().map(|marks| file_stem(&marks.student)).collect();

    for stem in known.difference(&present) {
        for (folder, extension) in [(FEEDBACK, "txt"), (FEEDBACK, "html"), (STATE, "json")] {
            // Few students have all three.
            let _ = fs::remove_file(out.join(folder).join(format!("{stem}.{extension}")));
        }
    }

    let roll: Vec<String> = present.into_iter().collect();
    files::write_whole(&state.join(ROLL), roll.join("\n").as_bytes())
}

/// The names, without their extensions, of the files that earlier runs wrote for students.
fn stems_of_earlier_runs(state: &Path) -> BTreeSet<String> {
    let roll = fs::read_to_string(state.join(ROLL)).unwrap_or_default();
    // Only the last part of a line counts, so that an edited roll cannot lead out of the folder.
    let mut stems: BTreeSet<String> = roll.lines().map(|line| files::name_of(Path::new(line))).collect();

    for file in files::files_in(state) {
        if let Some(stem) = files::name_of(&file).strip_suffix(".json") {
            stems.insert(stem.to_owned());
        }
    }
    stems
}
