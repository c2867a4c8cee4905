//! How much of a dialect an assignment's programs may use.
//!
//! That can be more than the dialect usually has. WHILE lacks three of imp's operators, and an assignment gets one by
//! naming it among its constructs.

use whilst_core::signature::{Construct, Item, Kind, Signature};
use whilst_core::{BinaryOp, Bindings, Limits, ParseError, Program};
use whilst_languages::Language;

use crate::Syntax;

/// Each of those operators, with one of WHILE's own that binds as tightly.
const FROM_IMP: [(BinaryOp, Kind); 3] =
    [(BinaryOp::Equal, Kind::Less), (BinaryOp::NotEqual, Kind::Less), (BinaryOp::Remainder, Kind::Divide)];

/// Whether an assignment with this syntax names any of them.
pub(crate) fn has_imp_operators(syntax: &Syntax) -> bool {
    FROM_IMP.iter().any(|&(op, _)| syntax.lists(Kind::of_op(op)))
}

/// Adds those that the `syntax` names and the `signature` lacks.
pub(crate) fn add_imp_operators(signature: &mut Signature, syntax: &Syntax) {
    for (op, like) in FROM_IMP {
        let kind = Kind::of_op(op);
        let is_named = syntax.constructs.iter().any(|name| name == kind.name());
        if !is_named || signature.get(kind).is_some() {
            continue;
        }
        let Some(mut template) = signature.get(like).and_then(|like| like.template.clone()) else { continue };
        for item in &mut template.items {
            if let Item::Token(symbol) = item {
                *symbol = op.symbol().to_owned();
            }
        }
        signature.add(Construct::operation(op).with_template(template));
    }
}

/// How much of a dialect a text may use.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    /// Sugar, derived forms, and the constructs that other courses add.
    pub(crate) additions: bool,
    pub(crate) imp_operators: bool,
}

impl Grammar {
    pub(crate) const FULL: Grammar = Grammar { additions: true, imp_operators: true };

    pub(crate) fn parse(
        self,
        language: &Language,
        text: &str,
        limits: Limits,
    ) -> Result<Box<dyn Program>, ParseError> {
        let mut options = language.options(&Bindings::new(), limits);
        options.first_attempt_only = !self.additions;
        options.imp_operators = self.imp_operators;
        language.dialect.parse(text, &options)
    }
}
