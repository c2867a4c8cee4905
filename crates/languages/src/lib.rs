//! The dialects and courses that whilst knows, and reading a program under them.

mod advice;
mod course;
mod detection;
mod dialects;
mod draft;
mod files;
mod fixes;
mod formats;
mod inputs;
mod language;
mod rule_files;
mod selection;

pub use advice::advice;
pub use course::{Course, CourseError};
pub use dialects::{DIALECTS, UnknownDialect, dialect};
pub use draft::Draft;
pub use files::{FileError, encoding_warning, read_text, read_text_from};
pub use formats::{BACKSLASH_ADVICE, FormatError, from_toml, from_toml_up_to, word};
pub use inputs::{InputError, parse_inputs};
pub use language::{Language, LoadError, Loaded};
pub use rule_files::RuleFileError;
#[doc(hidden)]
pub use rule_files::{find_rules, find_rules_with};
pub use selection::Selection;

#[doc(hidden)]
pub use whilst_rules::{Extended, Fault, Faults, RuleFile};
