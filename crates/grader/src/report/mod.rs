//! Marks as people and other programs read them: feedback for each student, a page and a gradebook for the
//! instructor, and JUnit XML and TAP for continuous integration.

mod ci;
mod comparison;
mod feedback;
mod gradebook;
mod html;
mod junit;
mod notices;
mod review;
mod tap;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::{fs, io};

use crate::error::At;
use crate::sheet::Sheet;
use crate::{GradeError, Results, Submission, files};
pub(crate) use comparison::comparison;
pub use feedback::feedback;
pub use junit::junit;
pub use notices::notices;
pub use review::review;
pub use tap::tap;

/// The folder, within the output, that has a file for each student.
pub(crate) const FEEDBACK: &str = "feedback";

/// Writes every report but `results.json`, and gives the remarks on filling in the `sheet`.
pub(crate) fn write_all(
    results: &Results,
    sheet: Option<Sheet>,
    out: &Path,
) -> Result<Vec<String>, GradeError> {
    let folder = out.join(FEEDBACK);
    fs::create_dir_all(&folder).at("write to", out)?;
    for submission in &results.submissions {
        write_feedback(&results.title, submission, &folder)?;
    }

    let path = out.join("gradebook.csv");
    let (csv, remarks) = match sheet {
        Some(sheet) => sheet.fill(results).at("write", &path)?,
        None => (gradebook::csv(results).at("write", &path)?, Vec::new()),
    };
    files::write_whole(&path, &csv)?;

    let xml = junit(&results.assignment, &results.submissions);
    files::write_whole(&out.join("junit.xml"), xml.as_bytes())?;

    let path = out.join("report.html");
    let page = html::page(results).map_err(io::Error::other).at("write", &path)?;
    files::write_whole(&path, page.as_bytes())?;
    Ok(remarks)
}

/// Writes a student's text, and beside it the page that shows a written derivation, if there is one.
fn write_feedback(title: &str, submission: &Submission, folder: &Path) -> Result<(), GradeError> {
    let text_path = folder.join(files::file_stem(&submission.student) + ".txt");
    files::write_whole(&text_path, feedback(title, submission).as_bytes())?;

    let page_path = text_path.with_extension("html");
    if let Some(page) = &submission.page {
        files::write_whole(&page_path, page.as_bytes())?;
    } else if page_path.exists() {
        // It is of an earlier attempt.
        fs::remove_file(&page_path).at("remove", &page_path)?;
    }
    Ok(())
}
