//! The kinds of derivation.

/// The kinds of derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A big-step tree.
    Tree,
    /// A sequence of small steps.
    Steps,
    /// The tree that justifies one small step.
    StepTree,
}

impl Form {
    /// What it is, in words.
    pub fn summary(self) -> &'static str {
        match self {
            Form::Tree => "a derivation tree",
            Form::Steps => "a derivation sequence",
            Form::StepTree => "the tree of one step",
        }
    }
}
