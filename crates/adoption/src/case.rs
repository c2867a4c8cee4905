//! One program, and the solution's answer to it.

use whilst_core::signature::Kind;

use crate::answer::{Answer, Compared};
use crate::grammar::Program;
use crate::term::Shadowing;

/// The topic of the cases on which right interpreters may differ.
pub const OPEN_TOPIC: &str = "left-open";

/// The topic of the instructor's own cases.
pub(crate) const OWN_TOPIC: &str = "own-cases";

/// The topic of the plain uses of each of the textbook's constructs.
pub(crate) const PLAIN_TOPIC: &str = "each-construct";

pub(crate) const EASIEST_TOPICS: [&str; 2] = ["assignment", PLAIN_TOPIC];

/// The cases of this topic have every construct in them, and so say nothing about any one.
pub(crate) const NESTING_TOPIC: &str = "nesting";

pub(crate) const TOPICS_OF_WHOLE_PROGRAMS: [&str; 2] = ["whole-programs", "ordinary-programs"];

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
    /// Whether a variable that holds 0 is as good as none.
    pub(crate) ignores_zeros: bool,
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
        // The type of a store does not say from which end a student reads it.
        [Shadowing::FirstCounts, Shadowing::LastCounts].into_iter().any(|shadowing| {
            let actual = actual.tidied(shadowing);
            if self.ignores_zeros {
                return self.answer.without_zeros().accepts(&actual.without_zeros(), self.compared);
            }
            self.answer.accepts(&actual, self.compared)
        })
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
