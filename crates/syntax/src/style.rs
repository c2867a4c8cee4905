//! The two families of syntax.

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
    pub(crate) fn language(self) -> &'static str {
        match self {
            Style::Statements => "imp",
            Style::Expressions => "WHILE",
        }
    }
}
