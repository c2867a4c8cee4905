//! One program, and the solution's answer to it.

use whilst_core::signature::Kind;

use crate::answer::{Answer, Compared};
use crate::grammar::Program;

/// The topic of the cases on which right interpreters may differ.
pub const OPEN_TOPIC: &str = "left-open";

/// The topic of the instructor's own cases.
pub(crate) const OWN_TOPIC: &str = "own-cases";

/// The constructs without which the homework is not done, where the course has them.
pub(crate) const CORE: [Kind; 9] = [
    Kind::Assign,
    Kind::Seq,
    Kind::Variable,
    Kind::Add,
    Kind::Subtract,
    Kind::Multiply,
    Kind::If,
    Kind::While,
    Kind::Less,
];

/// One program, and the solution's answer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// `topic/name`.
    pub name: String,
    pub(crate) program: Program,
    pub(crate) answer: Answer,
    pub(crate) compared: Compared,
    /// The name of the case of whilst's own suite that it is a translation of, if the solution agrees with that.
    pub(crate) original: Option<String>,
}

impl Case {
    /// The part of its name before the `/`.
    pub fn topic(&self) -> &str {
        self.name.split('/').next().unwrap_or_default()
    }

    /// Whether an answer is right.
    pub fn accepts(&self, actual: &Answer) -> bool {
        self.answer.accepts(actual, self.compared)
    }
}

/// A form's name as part of the name of a case, in which `/` ends the topic.
pub(crate) fn in_a_name(form: &str) -> String {
    form.replace('/', "slash").replace('"', "").replace(' ', "-")
}

/// A case that the instructor has written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnCase {
    /// Its name, without a topic.
    pub name: String,
    /// A term of the students' language.
    pub program: String,
    /// The numbers that it may read.
    pub input: Vec<i64>,
}
