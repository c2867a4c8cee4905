//! Reading users' files as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use whilst_syntax::{DecodeError, decode};

/// Why a file gives no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum FileError {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder")]
    Folder,
    #[error("it is larger than {0} bytes")]
    TooLarge(u64),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The text of a file of at most `limit` bytes, in whichever encoding it was saved.
pub fn read_text(path: &Path, limit: u64) -> Result<String, FileError> {
    match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(FileError::Missing),
        Ok(metadata) if metadata.is_dir() => Err(FileError::Folder),
        Ok(metadata) if metadata.len() > limit => Err(FileError::TooLarge(limit)),
        _ => read_text_from(File::open(path)?, limit),
    }
}

/// As [`read_text`], from a stream.
pub fn read_text_from(stream: impl Read, limit: u64) -> Result<String, FileError> {
    let mut bytes: Vec<u8> = Vec::new();
    stream.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(FileError::TooLarge(limit));
    }
    Ok(decode(&bytes)?)
}

/// A warning, if [`read_text`] must guess the file's code page and so may garble it.
#[doc(hidden)]
pub fn encoding_warning(path: &Path) -> Option<String> {
    /// So many characters of the line are quoted.
    const LONGEST_QUOTE: usize = 80;

    // A pipe can be read only once.
    if !path.is_file() {
        return None;
    }
    let bytes = std::fs::read(path).ok()?;
    // Zero bytes mean UTF-16, which needs no guess.
    if bytes.contains(&0) {
        return None;
    }
    let damage = std::str::from_utf8(&bytes).err()?;
    let lines_before = bytes[..damage.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
    let text = decode(&bytes).ok()?;
    let line: String = text.lines().nth(lines_before)?.trim().chars().take(LONGEST_QUOTE).collect();
    Some(format!(
        "line {} of `{}` is not UTF-8, and was read as Windows-1252: `{line}`; save the file as UTF-8",
        lines_before + 1,
        path.display()
    ))
}
