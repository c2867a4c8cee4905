//! The hash by which recorded answers are known to belong to the way that submissions are built and run.

use sha2::{Digest, Sha256};

use crate::Assignment;
use crate::assignment::Work;

/// Of the assignment's commands, terms and supplied files. It has no path in it, so the folder may be moved.
pub(super) fn of_recipe(assignment: &Assignment) -> String {
    let recipe = &assignment.recipe;
    let mut parts = serde_json::json!({
        "main": recipe.main,
        "build": recipe.build,
        "run": recipe.run,
        "terms": recipe.terms,
        "missing-term": recipe.missing_term,
        "names": recipe.names,
        "files": recipe.files,
    });
    if let Work::Adopted(homework) = &assignment.work {
        parts["driver"] = homework.driver.as_ref().map(|driver| driver.text.as_str()).into();
        parts["starter"] = homework.starter.iter().map(|file| file.text.as_str()).collect();
    }
    // Git may give a file other line ends on another machine.
    let text = parts.to_string().replace(r"\r\n", r"\n");
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}
