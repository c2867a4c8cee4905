//! What one student has handed in: the result of intake, which the rest of the grader works from.

use std::path::Path;

use super::archive::Source;
use super::attempts::Caveat;
use super::destination::Destination;
use super::download::Entry;
use super::restore::{Restored, WorkFolder, restore};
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
    pub(super) caveat: Option<Caveat>,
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
    pub(crate) fn restore(self, recipe: &Recipe, work_folder: WorkFolder) -> Result<Restored, String> {
        let doubt = match self.caveat {
            Some(Caveat::NoMark(reason)) => return Err(reason),
            Some(Caveat::NoZero(reason)) => Some(reason),
            None => None,
        };

        let folder = self.destination.folder.clone();
        let cannot_unpack = |error| format!("its files could not be unpacked: {error}");
        let mut restored = restore(self.destination, recipe, work_folder).map_err(cannot_unpack)?;
        restored.doubt = restored.doubt.or(doubt);

        // Only now, with its archives open, can a "student" turn out to be a whole class. That cannot happen to one
        // whom a platform has named, except that a class's folder may by chance be named as ILIAS names a student's.
        if matches!(self.student.platform, None | Some(Platform::Ilias)) {
            let mut files = download::list(&Source::of_student(&folder)).map_err(cannot_unpack)?;
            files.retain(Entry::is_file);
            if shape::holds_several_students(&self.student.name, &files, recipe) {
                return Err("it is a download with several students in it; grade that by itself".to_owned());
            }
        }
        Ok(restored)
    }
}
