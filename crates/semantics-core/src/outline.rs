//! What an editor shows of a source, whether or not it parses.

use crate::Span;

/// What a token is, for its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Category {
    Keyword,
    Name,
    Number,
    String,
    Comment,
    Operator,
    Assignment,
    Punctuation,
    /// The name of a procedure or a function, where those are apart from the names of variables.
    Procedure,
}

/// A token.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Lexeme {
    pub span: Span,
    pub category: Category,
    /// How the names of its construct's rules start, in lower case.
    pub rules: &'static [&'static str],
}

/// A variable that is local to a part of the source.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Binding {
    pub declaration: Span,
    pub scope: Span,
}

/// The tokens of a source, in order, and its local variables.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Outline {
    pub lexemes: Vec<Lexeme>,
    pub bindings: Vec<Binding>,
}
