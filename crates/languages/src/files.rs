//! Reading users' files: programs, and the TOML formats.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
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

/// What is wrong with a TOML file, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct FormatError {
    /// The line, counting from 1.
    pub(crate) line: usize,
    /// The fault.
    pub(crate) message: String,
}

impl FormatError {
    /// A fault at a byte offset of `text`.
    pub fn at(text: &str, offset: usize, message: impl ToString) -> FormatError {
        let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
        FormatError { line, message: message.to_string() }
    }
}

/// Reads one of whilst's TOML formats, each of which has `version = 1` and refuses unknown keys.
pub fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, FormatError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<toml::Spanned<i64>>,
    }
    let explain = |error: toml::de::Error| {
        FormatError::at(text, error.span().map_or(0, |span| span.start), with_suggestion(error.message()))
    };
    // The version comes first, since a later format's keys would be unknown.
    match toml::from_str::<Versioned>(text).map_err(explain)?.version {
        Some(version) if *version.get_ref() != 1 => {
            let message = format!(
                "this is version {} of the format, and this whilst reads version 1",
                version.get_ref()
            );
            Err(FormatError::at(text, version.span().start, message))
        }
        Some(_) => toml::from_str(text).map_err(explain),
        None => Err(FormatError::at(text, 0, "the file must start with `version = 1`")),
    }
}

/// Serde says: unknown field `a`, expected one of `b`, `c`.
fn with_suggestion(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split(" `").next(), quoted.next()) {
        (Some("unknown field"), Some(key)) => format!("unknown key `{key}`; {}", crate::advice(key, quoted)),
        (Some("unknown variant"), Some(value)) => {
            format!("unknown value `{value}`; {}", crate::advice(value, quoted))
        }
        (Some("missing field"), Some(key)) => format!("the key `{key}` is missing"),
        _ => message.trim_end().to_owned(),
    }
}

/// A TOML value as it would be typed after `=` on the command line, where `3` and `"3"` are alike.
pub fn word(value: &toml::Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
