//! What an evaluator or a printer knows of the program.

use whilst_core::{Keywords, ParseOptions};

use crate::ast::{Ast, ExprId};

/// A program with its settings. It is cheap to copy, since each judgement of a tree keeps a copy.
#[derive(Clone, Copy)]
pub(crate) struct Context<'p> {
    pub(crate) ast: &'p Ast,
    pub(crate) root: ExprId,
    pub(crate) options: &'p ParseOptions,
}

impl Context<'_> {
    /// Whether an optional keyword, such as `endif`, would be read as one. It is not if it names a variable.
    pub(crate) fn reserves(self, word: &str) -> bool {
        self.options.settings.keywords == Keywords::All
            && self.ast.names.find(word).is_none()
            && !self.options.given.contains(word)
    }
}
