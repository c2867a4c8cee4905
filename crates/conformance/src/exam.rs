//! Cases, posed in one assignment's language, syntax and protocol.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use whilst_core::{Precedence, Tree};
use whilst_languages::{Language, advice};

use crate::model::Flaw;
use crate::protocol::Wording;
use crate::{Answer, Case, Ending, Mistake, Output, Protocol, Syntax, report};

/// Everything that decides which questions an exam has.
#[derive(Clone)]
#[non_exhaustive]
pub struct Specification {
    /// The language to implement.
    pub language: Language,
    /// How programs are written.
    pub syntax: Syntax,
    /// How programs and answers travel.
    pub protocol: Protocol,
    /// The topics to ask about.
    pub topics: Vec<String>,
    /// Mistakes that the handout leaves open. A question that one of them would fail is only advice.
    pub tolerated: Vec<String>,
    /// The constructs in which ordinary programs are written; if this is empty, all.
    #[doc(hidden)]
    pub core: Vec<String>,
}

impl Specification {
    /// Every construct, through the native protocol, with no topics yet.
    pub fn new(language: Language) -> Specification {
        Specification {
            language,
            syntax: Syntax::default(),
            protocol: Protocol::default(),
            topics: Vec::new(),
            tolerated: Vec::new(),
            core: Vec::new(),
        }
    }
}

/// Why a specification gives no exam.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ExamError {
    #[error("unknown {what} `{name}`; {advice}")]
    Unknown { what: &'static str, name: String, advice: String },
    #[error(
        "`output = \"pattern\"` needs `result-pattern`, and an `entry-pattern` with the groups `name` and `value`"
    )]
    NoPatterns,
}

/// One program to give an interpreter.
#[derive(Clone)]
#[non_exhaustive]
pub struct Question {
    /// `topic/name`.
    pub name: String,
    /// Its topic.
    pub topic: String,
    /// The case's tags.
    pub tags: Vec<String>,
    /// The standard names of the rules that it exercises.
    pub rules: Vec<String>,
    /// The standard name of each step's rule, if the protocol asks for steps.
    pub step_rules: Vec<&'static str>,
    /// The program, for people.
    pub program: String,
    /// The program, for the interpreter.
    pub input: String,
    /// The right answers: one, unless the program has a choice.
    pub expected: Vec<Answer>,
    /// Whether a tolerated mistake would fail it.
    pub is_open: bool,
    /// Its syntax, unless it is meant to have none.
    pub tree: Option<Tree>,
    /// For a case of `nesting`, the construct into which it puts the others.
    pub(crate) frame: Option<&'static str>,
    pub(crate) fuel: u64,
    /// Whether the program's value is judged, where the dialect has values.
    pub(crate) with_value: bool,
    /// Whether the model, with no flaws, gives the right answer.
    pub(crate) is_modelled: bool,
}

impl Question {
    /// Whether an interpreter could get it right with no work at all: by failing, or with an empty store.
    #[doc(hidden)]
    pub fn is_trivial(&self) -> bool {
        self.expected.iter().all(|answer| answer.lines.iter().all(|line| line == "{}"))
    }

    /// The last line of its right answer, unless that is only an ending such as stuck.
    #[doc(hidden)]
    pub fn final_line(&self) -> Option<&str> {
        self.expected.first()?.lines.last().map(String::as_str)
    }

    /// Whether its program has a result.
    pub(crate) fn ends_well(&self) -> bool {
        self.expected.iter().all(|answer| answer.ending == Ending::Result)
    }

    /// Whether `actual` is right.
    pub fn accepts(&self, actual: &Answer) -> bool {
        self.expected.iter().any(|expected| expected.accepts(actual))
    }
}

/// Sets of questions that say something together. Each is a list of indices into [`Exam::questions`].
#[doc(hidden)]
#[derive(Default)]
pub struct Groups {
    /// For each construct, the questions that use it.
    pub uses: BTreeMap<&'static str, Vec<usize>>,
    /// For each construct, the small questions that put it to the test.
    pub small_tests: BTreeMap<&'static str, Vec<usize>>,
    /// The programs of the kind that a course writes.
    pub ordinary: Vec<usize>,
    /// For each way of answering with no work, the questions that it gets right: each constant answer, and the
    /// question copied out.
    pub guesses: Vec<Vec<usize>>,
}

/// The questions of one assignment.
pub struct Exam {
    pub(crate) specification: Specification,
    pub(crate) questions: Vec<Question>,
    pub(crate) tolerated: Vec<Flaw>,
    /// Whether questions have been dropped, so that the rest may no longer tell mistakes apart.
    pub(crate) is_partial: bool,
    /// For each flaw that is possible here, the questions that it alone fails.
    pub(crate) symptoms: OnceLock<Vec<(Flaw, Vec<usize>)>>,
    pub(crate) groups: OnceLock<Groups>,
}

fn known<'k>(
    what: &'static str,
    names: &[String],
    all: impl Iterator<Item = &'k str> + Clone,
) -> Result<(), ExamError> {
    match names.iter().find(|name| !all.clone().any(|known| known == *name)) {
        Some(name) => Err(ExamError::Unknown {
            what,
            name: name.clone(),
            advice: advice(name, all.collect::<BTreeSet<&str>>()),
        }),
        None => Ok(()),
    }
}

impl Exam {
    /// Poses those of the `cases` that the specification covers.
    pub fn new(mut specification: Specification, cases: &[Case]) -> Result<Exam, ExamError> {
        let Specification { language, syntax, protocol, topics, tolerated, .. } = &mut specification;
        let dialect = language.dialect.name();
        let own = cases.iter().filter(|case| case.dialect.name() == dialect);
        known("topic", topics, own.clone().map(Case::topic).chain([Exam::NESTING, Exam::ORDINARY]))?;
        known("mistake", tolerated, Mistake::all().iter().map(|mistake| mistake.id.as_str()))?;
        let spelt: Vec<String> = syntax.constructs.iter().chain(syntax.spellings.keys()).cloned().collect();
        known(
            "construct",
            &spelt,
            language.dialect.constructs().iter().chain(language.dialect.added_constructs()).copied(),
        )?;
        if protocol.lacks_patterns() {
            return Err(ExamError::NoPatterns);
        }
        syntax.parenthesise |= language.settings.precedence == Precedence::None;
        let tolerated = Flaw::ALL
            .iter()
            .copied()
            .filter(|flaw| tolerated.iter().any(|id| id == flaw.mistake()))
            .collect();
        let topics = topics.clone();

        let mut exam = Exam {
            specification,
            questions: Vec::new(),
            tolerated,
            is_partial: false,
            symptoms: OnceLock::new(),
            groups: OnceLock::new(),
        };
        let mut asked: BTreeSet<String> = BTreeSet::new();
        for topic in &topics {
            let written: Vec<&Case> = own.clone().filter(|case| case.topic == *topic).collect();
            // An author's own topic stays as it is, even with the name of one that is generated.
            let questions: Vec<Question> = match topic.as_str() {
                Exam::NESTING if written.is_empty() => exam.nestings(),
                Exam::ORDINARY if written.is_empty() => exam.ordinary_programs(),
                _ => written.iter().filter_map(|case| exam.pose_case(case)).collect(),
            };
            exam.questions
                .extend(questions.into_iter().filter(|question| asked.insert(question.input.clone())));
        }
        Ok(exam)
    }

    /// The questions, by topic.
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// The language, syntax and protocol.
    pub fn specification(&self) -> &Specification {
        &self.specification
    }

    /// Keeps only some of the questions.
    pub fn retain(&mut self, keep: impl FnMut(&Question) -> bool) {
        let before = self.questions.len();
        self.questions.retain(keep);
        self.is_partial |= self.questions.len() < before;
        self.symptoms.take();
        self.groups.take();
    }

    /// What an interpreter said to a question, given what it printed and whether it exited with success.
    pub fn read(&self, question: &Question, printed: &str, succeeded: bool) -> Answer {
        let (answer, protocol) =
            (self.wording(question.with_value).read(printed, succeeded), &self.specification.protocol);
        // Before a crash, a bare `{}` is only debugging output.
        let is_suspect = protocol.output == Output::Json
            && !question.accepts(&answer)
            && (succeeded || printed.contains('"'));
        let departure = is_suspect.then(|| report::departure(printed, protocol.small_step)).flatten();
        departure.map_or(answer, |how| Answer::bare(Ending::Misshapen(how)))
    }

    /// What it meant, if that is beyond doubt though the format is not the one asked for.
    #[doc(hidden)]
    pub fn read_loosely(&self, question: &Question, printed: &str, succeeded: bool) -> Option<Answer> {
        let answer = self.wording(question.with_value).read_loosely(printed, &question.program)?;
        let is_spoilt =
            answer.ending == Ending::Result && self.specification.protocol.has_failed(printed, succeeded);
        (!is_spoilt).then_some(answer)
    }

    pub(crate) fn has_values(&self) -> bool {
        self.specification.language.dialect.has_values()
    }

    /// A variable of the kind that every interpreter of this assignment takes.
    pub(crate) fn plain_name(&self, letter: char) -> String {
        if self.has_values() { letter.to_ascii_uppercase() } else { letter }.to_string()
    }

    pub(crate) fn wording(&self, with_value: bool) -> Wording<'_> {
        let Specification { protocol, language, .. } = &self.specification;
        let expressions = self.has_values();
        // Text is compared whole.
        Wording {
            protocol,
            language,
            expressions,
            with_output: self.has_additions(),
            with_value: expressions && (with_value || protocol.output == Output::Text),
        }
    }
}
