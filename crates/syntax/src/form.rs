//! What a text is meant to be: a program, an expression or a Hoare triple.
//!
//! One grammar reads them all, since lalrpop would generate a whole parser for each.

use whilst_core::{Comments, Span};

use crate::token::{Kind, Token};

/// What a text is meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A program.
    Program,
    /// An expression of a statement language.
    Expression,
    /// The program of `{P} S {Q}`. The assertions are left out.
    Triple,
    /// An expression that must be a condition.
    #[doc(hidden)]
    Condition,
    /// Numbers and strings with commas between, as they follow `print`.
    #[doc(hidden)]
    List,
}

impl Form {
    /// The markers of comments in a text of this form, where a program has those `in_programs`.
    pub(crate) fn comments(self, in_programs: Comments) -> Comments {
        // In a triple, `{-x < 0}` is an assertion.
        if self == Form::Triple && in_programs.has("{-") {
            return in_programs.toggled("{-").unwrap_or(in_programs);
        }
        in_programs
    }

    /// Adds the token that tells the grammar which form it is reading.
    pub(crate) fn mark(self, tokens: &mut Vec<Token>) {
        let marker = match self {
            Form::Program | Form::Triple => return,
            Form::Expression | Form::Condition => Kind::ExpressionStart,
            Form::List => Kind::Print,
        };
        tokens.insert(0, Token::new(marker, Span::default()));
    }
}
