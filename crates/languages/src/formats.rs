//! Reading the TOML formats, and saying what is wrong with a file.

use serde::Deserialize;
use serde::de::DeserializeOwned;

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
    from_toml_up_to(text, 1)
}

/// As [`from_toml`], for a format whose latest version is `newest`.
#[doc(hidden)]
pub fn from_toml_up_to<T: DeserializeOwned>(text: &str, newest: i64) -> Result<T, FormatError> {
    if let Err(error) = text.parse::<toml::Table>() {
        return Err(match typing_slip(text, offset_of(&error), error.message()) {
            Some(slip) => FormatError::at(text, offset_of(&error), slip),
            None => explain(text, &error),
        });
    }
    // The version comes first, since a later format's keys would be unknown.
    check_version(text, newest)?;
    toml::from_str(text).map_err(|error| explain(text, &error))
}

fn check_version(text: &str, newest: i64) -> Result<(), FormatError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<toml::Spanned<i64>>,
    }

    let file: Versioned = toml::from_str(text).map_err(|error| explain(text, &error))?;
    let Some(version) = file.version else {
        return Err(FormatError::at(text, 0, format!("the file must start with `version = {newest}`")));
    };
    let number = *version.get_ref();
    if (1..=newest).contains(&number) {
        return Ok(());
    }
    let known = if newest == 1 { "version 1".to_owned() } else { format!("versions 1 to {newest}") };
    let message = format!("this is version {number} of the format, and this whilst reads {known}");
    Err(FormatError::at(text, version.span().start, message))
}

fn explain(text: &str, error: &toml::de::Error) -> FormatError {
    FormatError::at(text, offset_of(error), with_suggestion(error.message()))
}

fn offset_of(error: &toml::de::Error) -> usize {
    error.span().map_or(0, |span| span.start)
}

/// What word processors put in place of TOML's own characters: the characters, what they are, and what TOML needs.
const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("“”„‟«»″＂", "a curly quote", "a straight `\"`"),
    ("‘’‚‛′´", "a curly quote", "a straight `'`"),
    ("–—−", "a dash", "a plain `-`"),
    ("\u{A0}\u{202F}\u{3000}\u{200B}", "a special space", "a plain one"),
];

/// The advice for a path as Windows writes it.
#[doc(hidden)]
pub const BACKSLASH_ADVICE: &str = r"between double quotes `\` starts an escape; write a path with `/`, or in single quotes, as in 'C:\Users'";

/// The cause of a syntax error at `offset`, if it is one of how the file was typed.
fn typing_slip(text: &str, offset: usize, message: &str) -> Option<String> {
    let offset = text.floor_char_boundary(offset);
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next()?;
    if line.contains('\\') && (message.contains("escape") || message.contains("unicode")) {
        return Some(BACKSLASH_ADVICE.to_owned());
    }

    // Within a string that is closed, or in a comment, any character may stand.
    let outside_strings = without_closed_strings(line);
    let code = outside_strings.split('#').next()?;
    for (characters, what, instead) in LOOKALIKES {
        if let Some(found) = code.chars().find(|&c| characters.contains(c)) {
            return Some(format!("`{found}` is {what}, as word processors type it; TOML needs {instead}"));
        }
    }
    None
}

fn without_closed_strings(line: &str) -> String {
    let mut kept = String::new();
    let mut rest = line;
    while let Some((before, after_quote)) = rest.split_once('"') {
        kept += before;
        rest = match after_quote.split_once('"') {
            Some((_string, after)) => after,
            None => after_quote,
        };
    }
    kept + rest
}

/// Rewords what serde says, such as: unknown field `a`, expected one of `b`, `c`.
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
