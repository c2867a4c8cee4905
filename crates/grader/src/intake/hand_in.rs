//! What one student has handed in.

use std::path::Path;

use super::archive::Source;
use super::destination::Destination;
use super::settle::{Settled, Top, settle};
use super::{download, shape};
use crate::assignment::file::Recipe;
use crate::moment::Receipt;
use crate::student::{Platform, Student};

/// One student's files, as they came.
pub(crate) struct HandIn {
    pub(crate) student: Student,
    /// What the platform calls the attempt that counts.
    pub(super) attempt: String,
    /// When it was handed in and whether that was late, if the download or the gradebook says.
    pub(crate) receipt: Receipt,
    /// Why it cannot be graded, if that is known already.
    pub(super) obstacle: Option<String>,
    /// Why a 0 may be unfair, as it may be only a part of the work.
    pub(super) doubt: Option<String>,
    pub(super) destination: Destination,
}

impl HandIn {
    pub(crate) fn folder(&self) -> &Path {
        &self.destination.folder
    }

    pub(crate) fn notes(&self) -> &[String] {
        &self.destination.notes
    }

    /// The files to grade, or why there can be no mark.
    pub(crate) fn settle(self, recipe: &Recipe, top: Top) -> Result<Settled, String> {
        let HandIn { student, obstacle, doubt, destination, .. } = self;
        obstacle.map_or(Ok(()), Err)?;
        let folder = destination.folder.clone();
        let cannot_unpack = |error| format!("its files could not be unpacked: {error}");
        let mut settled = settle(destination, recipe, top).map_err(cannot_unpack)?;
        settled.doubt = settled.doubt.or(doubt);
        // A class's folder may happen to be named as ILIAS names a student's.
        if matches!(student.platform, None | Some(Platform::Ilias)) {
            let mut files = download::list(&Source::of_student(&folder)).map_err(cannot_unpack)?;
            files.retain(|entry| entry.format.is_some());
            if shape::is_class_in_disguise(&student.name, &files, recipe) {
                return Err("it is a download with several students in it; grade that by itself".to_owned());
            }
        }
        Ok(settled)
    }
}
