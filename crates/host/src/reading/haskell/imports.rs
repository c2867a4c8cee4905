//! The modules that a Haskell file imports.

use std::collections::BTreeSet;

use super::lexer;
use crate::reading::token::{Kind, Token};

pub(crate) fn imports(text: &str) -> BTreeSet<String> {
    let tokens = lexer::tokens(text);
    let after_imports = tokens.split(|token| token.text == "import").skip(1);
    after_imports.filter_map(imported).map(str::to_owned).collect()
}

/// The module, given what follows `import`.
pub(super) fn imported<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    tokens.iter().find(|token| token.kind == Kind::Upper).map(|name| name.text)
}
