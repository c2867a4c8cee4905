//! The dialects and courses that whilst knows, and reading a program under them.

mod course;
mod draft;
mod files;
mod formats;
mod inputs;
mod selection;

use whilst_core::{Dialect, nearest};

pub use course::{Course, CourseError};
pub use draft::Draft;
pub use files::{FileError, encoding_warning, read_text, read_text_from};
pub use formats::{BACKSLASH_ADVICE, FormatError, from_toml, from_toml_up_to, word};
pub use inputs::{InputError, parse_inputs};
pub use selection::{Language, LoadError, Loaded, Selection};

/// Every dialect, in the order in which detection tries them. A new one is registered here.
pub static DIALECTS: &[&dyn Dialect] =
    &[&whilst_imp::Imp, &whilst_while::While, &whilst_lambda::Lambda, &whilst_lambda::LambdaW];

/// A name that no dialect has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown dialect `{name}`; {}", advice(name, DIALECTS.iter().map(|dialect| dialect.name())))]
pub struct UnknownDialect {
    name: String,
}

/// The dialect with this name or alias.
pub fn dialect(name: &str) -> Result<&'static dyn Dialect, UnknownDialect> {
    let found = DIALECTS.iter().find(|dialect| dialect.name() == name || dialect.aliases().contains(&name));
    found.copied().ok_or_else(|| UnknownDialect { name: name.to_owned() })
}

/// What to say about a word that is not among the `known` ones.
pub fn advice<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(word, known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("use one of: {}", known.join(", ")),
    }
}
