//! A solution's answers to an exam, and what they change in the assignment that is loaded with them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use whilst_conformance::{Agreement, Answer, Exam, Mistake, Question};
use whilst_render::count;

use crate::Pattern;
use crate::assignment::file::AssignmentFile;

/// So many departures are shown with their programs. The rest are named.
const MOST_SHOWN: usize = 3;

/// A program or an answer is shown up to so many characters.
const LONGEST_SHOWN: usize = 200;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExamAnswers {
    pub(crate) traits: Traits,
    pub(crate) cases: Vec<RecordedCase>,
}

/// What the solution's answers show of its language. These decide which questions the exam has.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Traits {
    pub(crate) settings: BTreeMap<String, String>,
    /// The constructs that it does not have.
    pub(crate) lacks: BTreeSet<String>,
    /// The catalogued mistakes that it makes.
    pub(crate) tolerate: BTreeSet<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RecordedCase {
    pub(crate) name: String,
    pub(crate) input: String,
    pub(crate) answer: Answer,
}

impl Traits {
    /// Adds to a `file` what it does not say itself.
    pub(in crate::assignment) fn complete(&self, file: &mut AssignmentFile) {
        for (key, value) in &self.settings {
            file.settings.entry(key).or_insert(value.as_str().into());
        }
        for construct in &self.lacks {
            file.syntax.rule_out(construct);
        }
        for mistake in &self.tolerate {
            file.tolerate.push(mistake.clone());
            file.quiet.push(Pattern::from(mistake.clone()));
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes: Vec<String> = Vec::new();
        for (key, value) in &self.settings {
            notes.push(format!("The solution has the setting `{key}={value}`."));
        }
        if !self.lacks.is_empty() {
            let constructs = Vec::from_iter(self.lacks.iter().map(String::as_str)).join(", ");
            notes.push(format!("No case uses what the solution does not have: {constructs}."));
        }
        for mistake in Mistake::all().iter().filter(|mistake| self.tolerate.contains(&mistake.id)) {
            notes.push(format!(
                "The solution makes the mistake `{}`, so that costs no student a point. It may be a bug: {}.",
                mistake.id, mistake.title
            ));
        }
        notes
    }
}

impl ExamAnswers {
    /// Holds the `exam` to these answers, and tells the instructor what that has changed.
    ///
    /// A question that was never put to the solution is dropped, unless it is one of the author's `own` cases.
    pub(in crate::assignment) fn apply(&self, exam: &mut Exam, own: &BTreeSet<String>) -> Vec<String> {
        let recorded: BTreeMap<&str, &Answer> =
            self.cases.iter().map(|case| (case.input.as_str(), &case.answer)).collect();

        let mut unable: Vec<String> = Vec::new();
        let mut unrecorded: Vec<String> = Vec::new();
        let mut departures: Vec<(&Question, &Answer)> = Vec::new();
        let mut followed: Vec<(String, &Answer)> = Vec::new();
        for question in exam.questions() {
            let name = question.name.clone();
            let Some(&answer) = recorded.get(question.input.as_str()) else {
                if !own.contains(&name) {
                    unrecorded.push(name);
                }
                continue;
            };
            match question.agreement(answer) {
                Agreement::Agrees | Agreement::Open => {}
                Agreement::Unable => unable.push(name),
                Agreement::OwnWords => followed.push((name, answer)),
                Agreement::Departs => {
                    departures.push((question, answer));
                    followed.push((name, answer));
                }
            }
        }

        let mut notes = self.traits.notes();
        if !unable.is_empty() {
            notes.push(format!("Dropped, since the solution cannot do them: {}.", unable.join(", ")));
        }
        if !unrecorded.is_empty() {
            notes.push(format!(
                "No answer is recorded for {}. To have them asked, check with `--record`.",
                count(unrecorded.len() as u64, "newer case")
            ));
        }
        if !departures.is_empty() {
            notes.push(note_on_departures(departures));
        }

        for (name, answer) in followed {
            exam.follow(&name, answer);
        }
        exam.retain(|question| !unable.contains(&question.name) && !unrecorded.contains(&question.name));
        notes
    }
}

fn note_on_departures(mut departures: Vec<(&Question, &Answer)>) -> String {
    departures.sort_by_key(|(question, _)| question.program.len());
    let mut note = format!(
        "The solution departs from the textbook in {}, and no setting explains that. \
         Its answers count as the right ones, so see that this is no bug:",
        count(departures.len() as u64, "case")
    );

    let (shown, others) = departures.split_at(MOST_SHOWN.min(departures.len()));
    for (question, answer) in shown {
        let Some(textbook) = question.expected.first() else { continue };
        let line = textbook.first_difference(answer);
        note += &format!("\n  {}", question.name);
        note += &format!("\n    program   {}", on_one_line(&question.program));
        note += &format!("\n    textbook  {}", on_one_line(&textbook.line(line)));
        note += &format!("\n    solution  {}", on_one_line(&answer.line(line)));
    }
    if !others.is_empty() {
        let names: Vec<&str> = others.iter().map(|(question, _)| question.name.as_str()).collect();
        note += &format!("\n  and {}", names.join(", "));
    }
    note
}

fn on_one_line(text: &str) -> String {
    let line = text.trim().replace('\n', " ");
    match line.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
