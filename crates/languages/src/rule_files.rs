//! Finding a file of rules: one that comes with whilst, or one of the user's.

use std::path::{Path, PathBuf};

use whilst_rules::{RuleFile, shipped, shipped_names};

use crate::advice::advice;
use crate::files::{FileError, read_text};

const LARGEST_FILE: u64 = 1 << 18;

/// Why there is no such file of rules.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum RuleFileError {
    #[error("`{name}` is neither a file nor rules that come with whilst; {}", advice(name, shipped_names()))]
    Unknown { name: String },
    #[error("cannot read the rules `{}`: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: FileError },
}

/// The rules that come with whilst under `name`, or else the file of that name, taken from `folder`.
pub fn find_rules(name: &str, folder: &Path) -> Result<RuleFile, RuleFileError> {
    find_rules_with(name, folder, &read_text)
}

/// As [`find_rules`], where `read` gives the text of a file of at most so many bytes.
pub fn find_rules_with(
    name: &str,
    folder: &Path,
    read: &dyn Fn(&Path, u64) -> Result<String, FileError>,
) -> Result<RuleFile, RuleFileError> {
    if let Some(file) = shipped(name) {
        return Ok(file);
    }
    let path = folder.join(name);
    match read(&path, LARGEST_FILE) {
        Ok(text) => Ok(RuleFile { name: path.display().to_string(), text }),
        Err(FileError::Missing) if !name.contains(['.', '/', '\\']) => {
            Err(RuleFileError::Unknown { name: name.to_owned() })
        }
        Err(cause) => Err(RuleFileError::Unreadable { path, cause }),
    }
}
