//! whilst's own suite and its catalogue of mistakes, for the constructs that were recognised.

use std::collections::BTreeMap;

use serde_json::json;
use whilst_conformance::{self as suite, Exam, Mistake, Question, Specification};
use whilst_core::signature::Kind;
use whilst_languages::Selection;

use crate::answer::{Answer, Ending};
use crate::homework::Homework;
use crate::vocabulary::{Builder, Vocabulary};

/// The topics of the suite that a course may get, each with its weight.
pub(crate) const TOPICS: [(&str, f64); 12] = [
    ("assignment", 4.0),
    ("arithmetic", 5.0),
    ("negative-numbers", 2.0),
    ("division", 2.0),
    ("comparisons", 4.0),
    ("connectives", 4.0),
    ("conditionals", 5.0),
    ("sequences", 3.0),
    ("loops", 7.0),
    ("nesting", 3.0),
    ("whole-programs", 5.0),
    ("ordinary-programs", 18.0),
];

/// What handouts seldom settle.
const TOLERATED: [&str; 6] = [
    "fixed-width-integers",
    "host-recursion",
    "division-truncates",
    "remainder-sign",
    "no-short-circuit",
    "errors-hidden-by-laziness",
];

/// The questions of the suite that have only recognised constructs. The `selection` may add rules for others.
pub(crate) fn exam(vocabulary: &Vocabulary, selection: &Selection) -> Option<Exam> {
    let mut kinds: Vec<Kind> = vocabulary.roles.iter().map(|role| role.kind).collect();
    // The builder can say these in other words.
    kinds.extend([Kind::Seq, Kind::Skip, Kind::True, Kind::False]);
    kinds.retain(|kind| !matches!(kind, Kind::Print | Kind::Var));
    let constructs: Vec<&str> = kinds.into_iter().map(Kind::name).collect();

    let mut specification = Specification::new(selection.language());
    specification.syntax = serde_json::from_value(json!({"constructs": constructs})).ok()?;
    specification.protocol = serde_json::from_value(json!({"input": "prefix", "ignore-zeros": true})).ok()?;
    specification.tolerated = TOLERATED.map(str::to_owned).to_vec();
    specification.topics = TOPICS.map(|(topic, _)| topic.to_owned()).to_vec();
    specification.topics.push("repeat".to_owned());
    specification.core =
        constructs.iter().filter(|&&name| name != "repeat").map(|&name| name.to_owned()).collect();
    if let Some(rules) = selection.extended().ok()? {
        specification.use_rules(rules);
        specification.topics = vec!["own-rules".to_owned()];
    }
    Exam::new(specification, &suite::Case::built_in("imp").ok()?).ok()
}

/// An answer as the suite would have it. None if the variables cannot be read from it.
pub(crate) fn as_the_suite_reads(
    builder: Builder<'_>,
    exam: &Exam,
    question: &Question,
    answer: &Answer,
) -> Option<suite::Answer> {
    let report = match answer.ending {
        Ending::Result(_) => {
            let store: BTreeMap<&str, i64> =
                builder.final_store(question.tree.as_ref()?, answer)?.into_iter().collect();
            json!({"store": store})
        }
        Ending::Error(..) | Ending::Failure(_) | Ending::Gap(_) => json!({"outcome": "stuck"}),
        Ending::Endless(_) => return Some(suite::Answer::bare(suite::Ending::Endless)),
        Ending::Crash(_) => return Some(suite::Answer::bare(suite::Ending::Crash)),
    };
    Some(exam.read(question, &report.to_string(), true))
}

impl Homework {
    /// The mistakes of the catalogue that account for these answers, each with the indices of its cases.
    pub(crate) fn known_mistakes(
        &self,
        answers: &BTreeMap<usize, Answer>,
    ) -> Vec<(&'static Mistake, Vec<usize>)> {
        let originals: BTreeMap<&str, usize> = answers
            .keys()
            .filter_map(|&index| Some((self.cases[index].original.as_deref()?, index)))
            .collect();
        if originals.values().all(|index| self.cases[*index].accepts(&answers[index])) {
            return Vec::new();
        }
        let Some(exam) = exam(&self.vocabulary, &Selection::default()) else { return Vec::new() };

        let case_of = |question: &Question| originals.get(question.name.as_str()).copied();
        let read = |question: &Question| {
            as_the_suite_reads(self.builder(), &exam, question, &answers[&case_of(question)?])
        };
        let read: Vec<Option<suite::Answer>> = exam.questions().iter().map(read).collect();
        let findings = exam.diagnose(&Vec::from_iter(read.iter().map(Option::as_ref)));

        let cases = |questions: &[usize]| {
            questions.iter().filter_map(|&index| case_of(&exam.questions()[index])).collect()
        };
        findings.iter().map(|finding| (finding.mistake, cases(&finding.questions))).collect()
    }
}

/// The textbook's big-step rules for a construct.
pub(crate) fn rules_of(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Assign => &["ass_ns"],
        Kind::Skip => &["skip_ns"],
        Kind::Seq => &["comp_ns"],
        Kind::If => &["if_tt_ns", "if_ff_ns"],
        Kind::While => &["while_tt_ns", "while_ff_ns"],
        Kind::Repeat => &["repeat_tt_ns", "repeat_ff_ns"],
        _ => &[],
    }
}
