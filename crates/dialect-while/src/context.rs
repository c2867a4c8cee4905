//! What an evaluator or a printer knows of the program.

use whilst_core::{Keywords, ParseOptions};

use crate::ast::{Ast, ExprId};

#[derive(Clone, Copy)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) root: ExprId,
    pub(crate) options: &'p ParseOptions,
}

impl Context<'_> {
    /// Whether an optional keyword would be read as one.
    pub(crate) fn reserves(self, word: &str) -> bool {
        self.options.settings.keywords == Keywords::All
            && self.ast.names.find(word).is_none()
            && !self.options.given.contains(word)
    }
}
