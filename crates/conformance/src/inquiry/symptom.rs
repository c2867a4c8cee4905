//! In what way a program fails.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::observation::Observation;
use super::skeleton::Skeleton;
use crate::loose::last_store;
use crate::{Answer, Ending};

/// The kind of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Another result, or a wrong step.
    Wrong,
    /// Every step has the right store, but a term is printed otherwise.
    Misprinted,
    /// No result where there should be one.
    Refused,
    /// A result where the program is stuck or malformed.
    Accepted,
    /// Neither a result nor the report that a stuck or malformed program calls for.
    Unreported,
    /// It ran out of time, memory or room.
    Exhausted,
}

/// Numerals of this many digits do not fit in 32 bits.
const LARGE: usize = 10;

pub(super) const LARGE_NUMBER: &str = "a large number";

fn store_of(line: &str) -> &str {
    &line[line.rfind('{').unwrap_or(0)..]
}

impl Observation {
    pub(super) fn manner(&self) -> Manner {
        let answer = &self.reply.answer;
        // In a protocol of plain text, an error message reads as a result.
        let has_result = answer.ending == Ending::Result
            && answer.lines.last().is_some_and(|line| last_store(line).is_some());
        match (self.should_end_well(), has_result) {
            _ if answer.ending == Ending::Endless => Manner::Exhausted,
            _ if self.misprint().is_some() => Manner::Misprinted,
            (true, true) => Manner::Wrong,
            (true, false) => Manner::Refused,
            (false, true) => Manner::Accepted,
            (false, false) if !answer.is_silent() => Manner::Wrong,
            (false, false) => Manner::Unreported,
        }
    }

    /// A loop that never ends is mostly the sequel of a wrong value, so any failure is like that.
    pub(super) fn fails_like(&self, other: &Observation) -> bool {
        !self.passed() && [self.manner(), Manner::Exhausted].contains(&other.manner())
    }

    /// If only the terms of a trace differ: the first character that should be there, and the one that is.
    fn misprint(&self) -> Option<[Option<char>; 2]> {
        let (right, own) = (self.question.expected.first()?, &self.reply.answer);
        let pairs = || right.lines.iter().zip(&own.lines);
        let has_right_steps = self.is_a_trace
            && (&right.ending, right.lines.len()) == (&own.ending, own.lines.len())
            && pairs().all(|(right, own)| store_of(right) == store_of(own));
        let (right, own) = pairs().find(|(right, own)| right != own).filter(|_| has_right_steps)?;
        // A missing bracket shifts all that follows it, so what stands in its place says nothing.
        if right.replace(['(', ')'], "") == own.replace(['(', ')'], "") {
            return Some([Some('('), None]);
        }
        let shared = right.chars().zip(own.chars()).take_while(|(right, own)| right == own).count();
        Some(
            [right, own]
                .map(|line| line.chars().nth(shared).map(|c| if c.is_alphanumeric() { 'a' } else { c })),
        )
    }

    /// Whether a trace has one step too many or too few at its end, and is otherwise right.
    fn slip_at_the_end(&self) -> Option<&'static str> {
        let (right, own) = (self.question.expected.first()?, &self.reply.answer);
        let at = right.first_difference(own);
        let has_one_more = |longer: &[String], shorter: &[String]| {
            longer.len() == shorter.len() + 1 && at + 2 >= longer.len() && longer[at + 1..] == shorter[at..]
        };
        let slips = [
            (has_one_more(&own.lines, &right.lines), "a step too many"),
            (has_one_more(&right.lines, &own.lines), "a step too few"),
        ];
        slips
            .into_iter()
            .find_map(|(is_so, slip)| (is_so && self.is_a_trace && !own.is_silent()).then_some(slip))
    }

    /// Whether a trace of several steps is answered by its last alone.
    fn is_only_the_end(&self) -> bool {
        let ends_so =
            |right: &Answer| right.lines.len() > 1 && right.lines.ends_with(&self.reply.answer.lines);
        self.is_a_trace && self.reply.answer.lines.len() == 1 && self.question.expected.iter().any(ends_so)
    }

    /// Where in its own code the interpreter failed, or else what it said. A parser says the same for many faults.
    fn own_error(&self) -> Option<String> {
        let printed = self.reply.printed.trim();
        static PATTERNS: LazyLock<Option<[Regex; 3]>> = LazyLock::new(|| {
            let sources = [
                r"(?i)syntax|parse ?err|token|expect|\(line \d",
                r#"File "[^"]+", line \d+"#,
                r"\w+\.\w+:\(?\d+",
            ];
            sources
                .into_iter()
                .map(|source| Regex::new(source).ok())
                .collect::<Option<Vec<Regex>>>()?
                .try_into()
                .ok()
        });
        let [of_a_parser, in_python, elsewhere] = PATTERNS.as_ref()?;
        if !matches!(self.manner(), Manner::Refused | Manner::Unreported) || of_a_parser.is_match(printed) {
            return None;
        }
        // Python puts the innermost place last, and the others first.
        let place = in_python
            .find_iter(printed)
            .last()
            .or_else(|| elsewhere.find(printed))
            .map(|found| found.as_str());
        let said = || {
            printed
                .lines()
                .filter(|line| !line.starts_with('{'))
                .collect::<String>()
                .replace(|c: char| c.is_ascii_digit(), "")
        };
        Some(place.map_or_else(said, str::to_owned)).filter(|error| !error.is_empty())
    }

    /// The symptoms that are particular enough to tell a cause by. A program's traits count once it has been shrunk.
    pub(super) fn symptoms(&self) -> Vec<String> {
        let misprint = self.misprint().map(|pair| format!("{pair:?}"));
        let malformed = self.question.tree.is_none().then(|| format!("malformed, {:?}", self.manner()));
        let only_the_end = self.is_only_the_end().then(|| "only the last step".to_owned());
        [self.own_error(), misprint, only_the_end, self.slip_at_the_end().map(str::to_owned), malformed]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The symptoms of a smallest program, and those of its traits that it could not be rid of.
    pub(super) fn signatures(&self, skeleton: Option<&Skeleton>) -> Vec<String> {
        let is_large =
            |text: &String| text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() >= LARGE);
        let lines = self.question.expected.iter().flat_map(|answer| answer.lines.last());
        let traits = [
            (self.is_long(), "a long run"),
            (lines.chain([&self.question.program]).any(is_large), LARGE_NUMBER),
            (
                skeleton.is_none() && self.tree.is_some() && !self.is_long(),
                if self.question.program.trim().contains('\n') { "lines" } else { "blanks" },
            ),
        ];
        let traits = traits.into_iter().filter(|(is_so, _)| *is_so).map(|(_, name)| name.to_owned());
        self.symptoms().into_iter().chain(traits).chain(skeleton.and_then(Skeleton::odd_word)).collect()
    }
}
