//! Initial stores as people type them.

use whilst_core::{Bindings, Value};
use whilst_syntax::{is_name, spelling};

/// What is wrong with an initial store.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum InputError {
    #[error("`{0}` is not of the form NAME=VALUE, as in x=3")]
    NotAPair(String),
    #[error("`{0}` cannot be the name of a variable")]
    BadName(String),
    #[error("the value of `{name}` is `{value}`, which is not an integer, `true` or `false`")]
    BadValue { name: String, value: String },
    #[error("`{name}` cannot be {value}: the variables of {dialect} hold only integers")]
    NotStorable { name: String, value: String, dialect: &'static str },
    #[error("`{name}` cannot be given a value: programs of {dialect} have no global variables")]
    NoStore { name: String, dialect: &'static str },
    #[error("`{name}` cannot be {value}: there are no negative numbers with `numbers=naturals`")]
    Negative { name: String, value: String },
}

/// Reads `x=3,y=-4,b=true`. A later value for a name replaces an earlier one.
pub fn parse_inputs(text: &str) -> Result<Bindings, InputError> {
    text.split(',').map(str::trim).filter(|pair| !pair.is_empty()).map(parse_pair).collect()
}

fn parse_pair(pair: &str) -> Result<(String, Value), InputError> {
    let (name, value) = pair.split_once('=').ok_or_else(|| InputError::NotAPair(pair.to_owned()))?;
    // People also write `x := 3`.
    let name = name.trim_end_matches(':').trim();
    let value = value.trim();
    if !is_name(name) {
        return Err(InputError::BadName(name.to_owned()));
    }
    match Value::parse(&value.replace(['−', '–'], "-").to_lowercase()) {
        Some(value) => Ok((spelling(name).into_owned(), value)),
        None => Err(InputError::BadValue { name: name.to_owned(), value: value.to_owned() }),
    }
}
