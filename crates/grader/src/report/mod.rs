//! Marks as people and other programs read them.

mod ci;
mod feedback;
mod gradebook;
mod html;
mod review;

use std::fs;
use std::path::Path;

use crate::error::At;
use crate::sheet::Sheet;
use crate::{GradeError, Results, files};
pub use ci::{junit, tap};
pub(crate) use feedback::comparison;
pub use feedback::feedback;
pub use review::review;

pub(crate) const FEEDBACK: &str = "feedback";

/// Writes every report but `results.json`, and gives the remarks on filling in the `sheet`.
pub(crate) fn write_all(
    results: &Results,
    sheet: Option<Sheet>,
    out: &Path,
) -> Result<Vec<String>, GradeError> {
    fs::create_dir_all(out.join(FEEDBACK)).at("write to", out)?;
    for submission in &results.submissions {
        let path = out.join(FEEDBACK).join(files::file_stem(&submission.student) + ".txt");
        files::write_whole(&path, feedback(&results.title, submission).as_bytes())?;
        let path = path.with_extension("html");
        match &submission.page {
            Some(page) => files::write_whole(&path, page.as_bytes())?,
            // It would be of an earlier attempt.
            None if path.exists() => fs::remove_file(&path).at("remove", &path)?,
            None => {}
        }
    }
    let path = out.join("gradebook.csv");
    let (csv, remarks) = match sheet {
        Some(sheet) => sheet.fill(results).at("write", &path)?,
        None => (gradebook::own(results).at("write", &path)?, Vec::new()),
    };
    files::write_whole(&path, &csv)?;
    files::write_whole(&out.join("junit.xml"), junit(&results.assignment, &results.submissions).as_bytes())?;
    let path = out.join("report.html");
    files::write_whole(
        &path,
        html::page(results).map_err(std::io::Error::other).at("write", &path)?.as_bytes(),
    )?;
    Ok(remarks)
}
