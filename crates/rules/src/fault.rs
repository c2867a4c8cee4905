//! A file of rules, and what can be wrong with one.

use std::fmt;

use whilst_core::Diagnostic;

/// The text of a file of rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleFile {
    /// What messages call it.
    pub name: String,
    /// What it says.
    pub text: String,
}

/// One error in a file of rules.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The file.
    pub file: RuleFile,
    /// The error, at its place in that file.
    pub diagnostic: Diagnostic,
}

/// Why some files of rules cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Faults {
    /// In the order of the files, and of their lines.
    pub faults: Vec<Fault>,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let before = self.file.text.get(..self.diagnostic.span.start as usize).unwrap_or("");
        let line = before.matches('\n').count() + 1;
        write!(out, "{}, line {line}: {}", self.file.name, self.diagnostic.message)
    }
}
