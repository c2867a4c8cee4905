//! An exam: the cases of the suite, posed in one assignment's language, syntax and protocol.
//!
//! This file makes an exam and reads answers to it. Each further thing that an exam does has a file of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use whilst_core::signature::{Construct, Kind, Origin, Signature, Sort};
use whilst_core::{Precedence, Tree};

use crate::grammar::{self, Grammar};
use crate::model::Flaw;
use crate::phrase::{assign, variable};
use crate::print::Printer;
use crate::protocol::{Wording, departure};
use crate::question::Judged;
use crate::{Answer, Case, Ending, ExamError, Output, Question, Specification};

/// The questions of one assignment.
pub struct Exam {
    pub(crate) specification: Specification,
    pub(crate) signature: Signature,
    pub(crate) questions: Vec<Question>,
    pub(crate) tolerated: Vec<Flaw>,
    /// Whether questions have been dropped, so that the rest may no longer tell mistakes apart.
    pub(crate) is_partial: bool,
    /// Whether a course's solution has replaced some of the textbook's answers.
    pub(crate) departs: bool,
    /// An entry for each flaw that is possible here. This and `groups` are worked out when they are first needed.
    pub(crate) exposures: OnceLock<Vec<Exposure>>,
    pub(crate) groups: OnceLock<Groups>,
}

/// A flaw, and the questions that an interpreter with only that flaw fails.
pub(crate) struct Exposure {
    pub(crate) flaw: Flaw,
    pub(crate) questions: Vec<usize>,
}

/// Sets of questions that say something together. Each is a list of indices into [`Exam::questions`].
#[doc(hidden)]
#[derive(Default)]
pub struct Groups {
    /// For each construct, the questions that use it.
    pub uses: BTreeMap<String, Vec<usize>>,
    /// For each construct, the small questions that put it to the test.
    pub small_tests: BTreeMap<String, Vec<usize>>,
    /// The programs of the kind that a course writes.
    pub ordinary: Vec<usize>,
    /// For each way of answering with no work, the questions that it gets right: each constant answer, and the
    /// question copied out.
    pub guesses: Vec<Vec<usize>>,
}

impl Exam {
    /// Poses those of the `cases` that the specification covers.
    pub fn new(specification: Specification, cases: &[Case]) -> Result<Exam, ExamError> {
        let dialect = specification.language.dialect.name();
        let cases: Vec<&Case> = cases.iter().filter(|case| case.dialect.name() == dialect).collect();

        let mut known_topics: BTreeSet<&str> = cases.iter().map(|case| case.topic()).collect();
        known_topics.extend([Exam::NESTING, Exam::ORDINARY]);
        if specification.rules.is_some() {
            known_topics.insert(Exam::OWN_RULES);
        }
        let signature = specification.signature();
        specification.check(&known_topics, &signature)?;

        let mut exam = Exam::without_questions(specification, signature);
        let mut inputs = BTreeSet::new();
        for topic in exam.specification.topics.clone() {
            for question in exam.pose_topic(&topic, &cases) {
                let is_new = inputs.insert(question.input.clone());
                if is_new {
                    exam.questions.push(question);
                }
            }
        }
        Ok(exam)
    }

    pub(crate) fn without_questions(mut specification: Specification, signature: Signature) -> Exam {
        let syntax = &mut specification.syntax;
        if specification.language.settings.precedence == Precedence::None {
            syntax.parenthesise = true;
        }
        // An oracle's language may lack most of the textbook's constructs, so programs are not drawn from all those.
        if specification.oracle.is_some() && syntax.constructs.is_empty() {
            let usual = signature.constructs().filter(|construct| construct.origin != Origin::OtherCourses);
            syntax.constructs = usual.map(|construct| construct.kind.name().to_owned()).collect();
        }
        // A list that is inherited cannot know of a course's own constructs. One that names any has chosen among them.
        if let Some(rules) = &specification.rules
            && specification.topics.iter().any(|topic| topic == Exam::OWN_RULES)
        {
            let own = rules.extended.own_constructs();
            if !own.iter().any(|&kind| syntax.allows(kind)) {
                syntax.constructs.extend(own.iter().map(|kind| kind.name().to_owned()));
            }
        }

        let is_tolerated = |flaw: &Flaw| specification.tolerated.iter().any(|id| id == flaw.mistake());
        let tolerated = Flaw::ALL.iter().copied().filter(is_tolerated).collect();
        Exam {
            specification,
            signature,
            questions: Vec::new(),
            tolerated,
            is_partial: false,
            departs: false,
            exposures: OnceLock::new(),
            groups: OnceLock::new(),
        }
    }

    fn pose_topic(&self, topic: &str, cases: &[&Case]) -> Vec<Question> {
        let written: Vec<&Case> = cases.iter().copied().filter(|case| case.topic == topic).collect();
        // An author's own topic stays as it is, even with the name of one that is generated.
        match topic {
            Exam::NESTING if written.is_empty() => self.nesting_cases(),
            Exam::ORDINARY if written.is_empty() => self.ordinary_programs(),
            Exam::OWN_RULES if written.is_empty() => self.own_rule_cases(),
            _ => written.into_iter().filter_map(|case| self.pose_case(case)).collect(),
        }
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
        if self.questions.len() < before {
            self.is_partial = true;
        }
        self.forget_indices();
    }

    /// Drops all that refers to questions by their index. It is called whenever the questions change.
    pub(crate) fn forget_indices(&mut self) {
        self.exposures.take();
        self.groups.take();
    }

    /// What an interpreter said to a question, given what it printed and whether it exited with success.
    pub fn read(&self, question: &Question, printed: &str, succeeded: bool) -> Answer {
        let protocol = &self.specification.protocol;
        let answer = self.wording_of(question).read(printed, succeeded);

        // A wrong answer may be a right one in an object of the wrong shape. But before a crash, a bare `{}` is
        // only debugging output.
        let may_be_misshapen = protocol.output == Output::Json
            && !question.accepts(&answer)
            && (succeeded || printed.contains('"'));
        if may_be_misshapen && let Some(how) = departure(printed, protocol) {
            return Answer::bare(Ending::Misshapen(how));
        }
        answer
    }

    /// What it meant, if that is beyond doubt though the format is not the one asked for.
    #[doc(hidden)]
    pub fn read_loosely(&self, question: &Question, printed: &str, succeeded: bool) -> Option<Answer> {
        let answer = self.wording_of(question).read_loosely(printed, &question.program)?;
        if answer.ending == Ending::Result && self.specification.protocol.has_failed(printed, succeeded) {
            return None;
        }
        Some(answer)
    }

    pub(crate) fn wording_of(&self, question: &Question) -> Wording<'_> {
        self.wording(question.judged, question.by_result)
    }

    pub(crate) fn wording(&self, judged: Judged, by_result: bool) -> Wording<'_> {
        let Specification { protocol, language, .. } = &self.specification;
        // Text is compared whole, so there the value always counts.
        let wants_value = judged == Judged::StoreAndValue || protocol.output == Output::Text;
        Wording {
            protocol,
            language,
            signature: &self.signature,
            with_value: self.has_values() && wants_value,
            with_output: self.has_other_courses_constructs() || self.specification.oracle.is_some(),
            by_result,
            grammar: Grammar { additions: false, ..self.grammar() },
        }
    }

    /// What the programs of the assignment may use.
    pub(crate) fn grammar(&self) -> Grammar {
        Grammar {
            additions: self.has_other_courses_constructs(),
            imp_operators: grammar::has_imp_operators(&self.specification.syntax),
        }
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer { signature: &self.signature, syntax: &self.specification.syntax }
    }

    /// Whether every phrase has a value, as in WHILE.
    pub(crate) fn has_values(&self) -> bool {
        self.signature.has_values()
    }

    /// Whether the assignment does not rule a construct out.
    pub(crate) fn allows(&self, kind: Kind) -> bool {
        self.specification.syntax.allows(kind)
    }

    /// Whether the language has a construct without being asked to, and the assignment allows it.
    pub(crate) fn has(&self, kind: Kind) -> bool {
        let is_usual = self.signature.get(kind).is_some_and(|known| known.origin != Origin::OtherCourses);
        is_usual && self.allows(kind)
    }

    /// Whether it [has](Exam::has) a construct, or names it as it must one that other courses add.
    pub(crate) fn asks_for(&self, kind: Kind) -> bool {
        self.has(kind) || self.specification.syntax.lists(kind)
    }

    /// Whether the assignment asks for any of what other courses add to the dialect.
    pub(crate) fn has_other_courses_constructs(&self) -> bool {
        let mut added =
            self.signature.constructs().filter(|construct| construct.origin == Origin::OtherCourses);
        added.any(|construct| self.specification.syntax.lists(construct.kind))
    }

    /// Whether no dialect has this construct.
    pub(crate) fn is_custom(&self, kind: Kind) -> bool {
        self.signature.get(kind).is_some_and(|construct| construct.origin == Origin::Custom)
    }

    /// The assignment's constructs that no dialect has, and that can be written.
    pub(crate) fn custom_constructs(&self) -> impl Iterator<Item = &Construct> {
        self.signature.constructs().filter(|construct| {
            construct.origin == Origin::Custom && construct.template.is_some() && self.allows(construct.kind)
        })
    }

    /// Those of one sort.
    pub(crate) fn custom_constructs_of(&self, sort: Sort) -> Vec<&Construct> {
        self.custom_constructs().filter(|construct| construct.sort == sort).collect()
    }

    /// A variable of the kind that every interpreter of this assignment takes: `x` in imp, and `X` in WHILE.
    pub(crate) fn plain_name(&self, letter: char) -> String {
        let letter = if self.has_values() { letter.to_ascii_uppercase() } else { letter };
        letter.to_string()
    }

    /// The variable with the [plain name](Exam::plain_name) `letter`.
    pub(crate) fn variable(&self, letter: char) -> Tree {
        variable(&self.plain_name(letter))
    }

    /// An assignment to that variable.
    pub(crate) fn assign(&self, letter: char, value: Tree) -> Tree {
        assign(&self.plain_name(letter), value)
    }
}
