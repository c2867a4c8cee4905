//! The list of dialects.

use whilst_core::Dialect;

use crate::advice;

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
