//! The two families of syntax. They share their tokens and passes, which ask for the style where the two differ.

/// The two families of syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Statements and expressions are separate.
    Statements,
    /// Everything is an expression.
    Expressions,
}

impl Style {
    /// What messages call the language.
    pub(crate) fn language(self) -> &'static str {
        match self {
            Style::Statements => "imp",
            Style::Expressions => "WHILE",
        }
    }
}
