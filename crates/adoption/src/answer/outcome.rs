//! Answers, and when two of them mean the same.

use serde::{Deserialize, Serialize};

use crate::term::{Notation, Shadowing, Term, numbers_in};

/// What a stub says.
const UNFINISHED: [&str; 4] = ["todo", "implement", "fill ", "tbd"];

/// A value in an answer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub(crate) Term);

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// The function returned.
    Result(Value),
    /// It raised an exception that the starter declares, which carries a value.
    Error(String, Value),
    /// It failed in some other way, with this message.
    Failure(String),
    /// The code has no case for this program.
    Gap(String),
    /// It ran out of time, stack, memory or room for output.
    Endless(String),
    /// The process ended without an answer.
    Crash(String),
}

/// What an interpreter does with one program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Answer {
    /// What it printed.
    pub output: String,
    /// How it ended.
    pub ending: Ending,
}

/// What is compared of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Compared {
    /// The language has no way to print, so any output is the student's own debugging.
    #[default]
    Nothing,
    /// The lines that are only a number. The others may be the message of an error, with its position.
    LinesOfANumber,
    /// There may be prompts among the numbers.
    Numbers,
    /// All but the spacing.
    Words,
}

impl Answer {
    /// An answer with no output.
    pub fn silent(ending: Ending) -> Answer {
        Answer { output: String::new(), ending }
    }

    pub(crate) fn result(&self) -> Option<&Term> {
        if let Ending::Result(Value(term)) = &self.ending { Some(term) } else { None }
    }

    /// Whether a limit stopped it.
    pub fn is_endless(&self) -> bool {
        matches!(self.ending, Ending::Endless(_))
    }

    /// Whether the interpreter got to the end of what it was written to do, be that a result or an error.
    pub(crate) fn is_complete(&self) -> bool {
        matches!(self.ending, Ending::Result(_) | Ending::Error(..) | Ending::Failure(_))
    }

    /// The same without the message of a failure, which is the solution's own text and need not be matched.
    pub(crate) fn without_wording(&self) -> Answer {
        match self.ending {
            Ending::Failure(_) => {
                Answer { output: self.output.clone(), ending: Ending::Failure(String::new()) }
            }
            _ => self.clone(),
        }
    }

    /// Whether `actual` is right but for its output.
    pub(crate) fn ends_as(&self, actual: &Answer) -> bool {
        self.accepts(actual, Compared::Nothing)
    }

    /// Whether both end in the same way, whatever their values.
    pub(crate) fn ends_like(&self, other: &Answer) -> bool {
        match (&self.ending, &other.ending) {
            (Ending::Error(one, _), Ending::Error(another, _)) => one == another,
            (one, another) => std::mem::discriminant(one) == std::mem::discriminant(another),
        }
    }

    /// Whether `actual` is right, if this is the solution's answer.
    pub(crate) fn accepts(&self, actual: &Answer, compared: Compared) -> bool {
        let agree = |Value(right): &Value, Value(given): &Value| {
            right.tidied(Shadowing::FirstCounts) == given.tidied(Shadowing::FirstCounts)
        };
        let endings_agree = match (&self.ending, &actual.ending) {
            (Ending::Result(right), Ending::Result(given)) => agree(right, given),
            (Ending::Error(kind, right), Ending::Error(given_kind, given)) => {
                kind == given_kind && agree(right, given)
            }
            // The starter has no name for this error, so students fail in their own ways.
            (Ending::Failure(_), Ending::Error(..) | Ending::Failure(_) | Ending::Gap(_)) => {
                !actual.is_unfinished()
            }
            _ => false,
        };
        endings_agree
            && match compared {
                Compared::Nothing => true,
                Compared::LinesOfANumber => {
                    lines_of_a_number(&self.output) == lines_of_a_number(&actual.output)
                }
                Compared::Numbers => numbers_in(&self.output) == numbers_in(&actual.output),
                Compared::Words => self.output.split_whitespace().eq(actual.output.split_whitespace()),
            }
    }

    /// Whether two answers of the solution are one and the same to a student.
    pub(crate) fn shows_the_same_as(&self, other: &Answer) -> bool {
        self == other || self.accepts(other, Compared::Words)
    }

    /// The same with its stores changed.
    fn with_result(&self, change: impl Fn(&Term) -> Term) -> Answer {
        match self.result() {
            Some(result) => {
                Answer { output: self.output.clone(), ending: Ending::Result(Value(change(result))) }
            }
            None => self.clone(),
        }
    }

    /// The same without shadowed entries.
    pub(crate) fn tidied(&self, shadowing: Shadowing) -> Answer {
        self.with_result(|result| result.tidied(shadowing))
    }

    /// The same without the variables that hold 0. It must have no shadowed entries, which would then come to light.
    pub(crate) fn without_zeros(&self) -> Answer {
        self.with_result(Term::without_zeros)
    }

    /// Whether it failed as a stub does.
    pub(crate) fn is_unfinished(&self) -> bool {
        let (Ending::Failure(message) | Ending::Error(message, _)) = &self.ending else { return false };
        UNFINISHED.iter().any(|word| message.to_lowercase().contains(word))
    }

    /// The numbers that it printed or, if there are none, those of its result that are in no store.
    pub(crate) fn shown_numbers(&self) -> Vec<i64> {
        let printed = numbers_in(&self.output);
        match self.result() {
            Some(result) if printed.is_empty() => result.loose_numbers(),
            _ => printed,
        }
    }

    /// The answer in a line, for people.
    pub(crate) fn written(&self, notation: Notation, compared: Compared) -> String {
        let ending = match &self.ending {
            Ending::Result(Value(term)) => term.tidied(Shadowing::FirstCounts).written(notation),
            Ending::Error(kind, Value(Term::Tuple(parts))) if parts.is_empty() => {
                format!("the exception {kind}")
            }
            Ending::Error(kind, Value(term)) => {
                format!("the exception {}", Term::Applied(kind.clone(), vec![term.clone()]).written(notation))
            }
            Ending::Failure(message) if message.is_empty() => "an error of any kind".to_owned(),
            Ending::Failure(message) | Ending::Gap(message) => format!("an error: {}", first_line(message)),
            Ending::Endless(why) | Ending::Crash(why) => why.clone(),
        };
        if compared == Compared::Nothing || self.output.is_empty() {
            return ending;
        }
        format!("{ending}, printing {}", Term::Text(self.output.clone()).written(notation))
    }
}

fn first_line(message: &str) -> &str {
    message.lines().next().unwrap_or_default()
}

fn lines_of_a_number(output: &str) -> Vec<i64> {
    output.lines().filter_map(|line| line.trim().parse().ok()).collect()
}
