//! Removing what earlier runs wrote about students who now have no marks.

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
pub(crate) fn forget(results: &Results, out: &Path) -> Result<(), GradeError> {
    let state = out.join(STATE);
    let roll = fs::read_to_string(state.join(ROLL)).unwrap_or_default();
    let mut known: BTreeSet<String> = roll.lines().map(|stem| files::name_of(Path::new(stem))).collect();
    known.extend(results.ungraded.iter().map(|student| file_stem(&student.name)));
    for file in files::files_in(&state) {
        known.extend(files::name_of(&file).strip_suffix(".json").map(str::to_owned));
    }

    let present: BTreeSet<String> = results.submissions.iter().map(|one| file_stem(&one.student)).collect();
    for stem in known.difference(&present) {
        for (folder, extension) in [(FEEDBACK, "txt"), (FEEDBACK, "html"), (STATE, "json")] {
            // Few students have all three.
            let _ = fs::remove_file(out.join(folder).join(format!("{stem}.{extension}")));
        }
    }
    files::write_whole(&state.join(ROLL), Vec::from_iter(present).join("\n").as_bytes())
}
