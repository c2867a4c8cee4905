//! Whole downloads, taken as far as the folder in which each student is graded.

mod attempts;
mod classroom50;
mod packaging;
mod platforms;
mod shapes;

use crate::testing::{Graded, folder, grade, grade_source, tiny};

#[track_caller]
fn check<C: AsRef<[u8]>>(files: &[(&str, C)], expected: &[(&str, f64)]) {
    assert_eq!(grade(files).scores(), expected);
}

/// For a class that comes as an archive with this `name`.
fn grade_archive(name: &str, archive: Vec<u8>) -> Graded {
    grade_source(&folder(&[(name, archive)]).path().join(name), &tiny(), None)
}
