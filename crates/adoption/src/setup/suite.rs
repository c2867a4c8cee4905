//! The cases of whilst's own suite, translated and put to the solution.

use whilst_conformance::{self as suite, Exam, Question};
use whilst_core::signature::Kind;
use whilst_languages::Selection;

use super::course::Course;
use crate::AdoptionError;
use crate::answer::{Answer, Compared, Questioner};
use crate::case::{Case, OPEN_TOPIC, in_a_name};
use crate::fairness::Fairness;
use crate::grammar::Program;
use crate::textbook::{self, as_the_suite_reads};

/// A few cases of the suite have long loops, and may need more time than a batch gives them.
const SECOND_CHANCES: usize = 8;

/// So many cases are named in a remark.
const MOST_NAMED: usize = 6;

/// A question, and what the solution does with it.
pub(super) struct Asked<'e> {
    pub(super) question: &'e Question,
    pub(super) program: Program,
    pub(super) answer: Answer,
    /// None if the answer does not show the variables.
    pub(super) as_read: Option<suite::Answer>,
}

impl Asked<'_> {
    pub(super) fn departs(&self) -> bool {
        self.as_read.as_ref().is_some_and(|answer| !self.question.accepts(answer))
    }

    /// The program and both answers, for the instructor.
    pub(super) fn shown(&self, course: &Course<'_>, fairness: &Fairness<'_>) -> String {
        let program = fairness.builder.grammar.term(&self.program.root).written(course.notation);
        let expected = self.question.expected.first().map(|answer| answer.line(0)).unwrap_or_default();
        let given = self.answer.without_wording().written(course.notation, Compared::Words);
        format!("\n  program   {program}\n  rules     {expected}\n  solution  {given}")
    }
}

/// Those of an exam's questions that can be translated.
pub(super) fn ask<'e>(
    exam: &'e Exam,
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
) -> Result<Vec<Asked<'e>>, AdoptionError> {
    let builder = fairness.builder;
    let translate = |question: &'e Question| Some((question, builder.translate(question.tree.as_ref()?)?));
    let translated: Vec<(&Question, Program)> = exam.questions().iter().filter_map(translate).collect();
    let answers = solution.ask(&Vec::from_iter(translated.iter().map(|(_, program)| program)))?;

    let mut asked = Vec::new();
    let mut second_chances = SECOND_CHANCES;
    for ((question, program), mut answer) in translated.into_iter().zip(answers) {
        if answer.is_endless() && second_chances > 0 {
            second_chances -= 1;
            answer = solution.ask_patiently(&program)?;
        }
        let as_read = as_the_suite_reads(builder, exam, question, &answer);
        asked.push(Asked { question, program, answer, as_read });
    }
    Ok(asked)
}

pub(super) fn cases(
    course: &Course<'_>,
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
    remarks: &mut Vec<String>,
) -> Result<Vec<Case>, AdoptionError> {
    let Some(exam) = textbook::exam(fairness.builder.vocabulary, &Selection::default()) else {
        return Ok(Vec::new());
    };
    let mut asked = ask(&exam, fairness, solution)?;

    let is_beyond =
        |one: &&Asked<'_>| !one.question.is_open && (!one.answer.is_complete() || one.answer.is_unfinished());
    let beyond: Vec<&str> = asked.iter().filter(is_beyond).map(|one| one.question.name.as_str()).collect();
    if !beyond.is_empty() {
        remarks.push(format!("The solution cannot do these cases, which are left out: {}.", listed(&beyond)));
    }
    asked.retain(|one| fairness.can_ask(&one.program, &one.answer));
    remarks.extend(remark_on_departures(&exam, &asked, course, fairness));

    let mut cases = Vec::new();
    for one in asked {
        let original =
            if one.departs() || one.as_read.is_none() { None } else { Some(one.question.name.clone()) };
        cases.push(Case { original, ..fairness.case(name(&one, fairness), one.program, one.answer) });
    }
    Ok(cases)
}

fn name(asked: &Asked<'_>, fairness: &Fairness<'_>) -> String {
    let builder = fairness.builder;
    let within_topic = asked.question.name.replace('/', "-");
    // A program that gets stuck may have a value that a lazy interpreter never looks at.
    if asked.question.is_open || asked.answer.result().is_none() {
        return format!("{OPEN_TOPIC}/{within_topic}");
    }
    match builder.vocabulary.role(Kind::Repeat) {
        Some(role) if asked.program.root.has_form(role.form) => {
            format!("{}/{within_topic}", in_a_name(&builder.grammar.forms[role.form].name))
        }
        _ => asked.question.name.clone(),
    }
}

fn remark_on_departures(
    exam: &Exam,
    asked: &[Asked<'_>],
    course: &Course<'_>,
    fairness: &Fairness<'_>,
) -> Option<String> {
    let departures: Vec<&Asked<'_>> =
        asked.iter().filter(|one| !one.question.is_open && one.departs()).collect();
    let smallest = departures.iter().min_by_key(|one| one.program.root.size())?;

    let answer_to =
        |question: &Question| asked.iter().find(|one| one.question.name == question.name)?.as_read.as_ref();
    let findings = exam.diagnose(&Vec::from_iter(exam.questions().iter().map(answer_to)));
    let mut remark = format!("The solution departs from the textbook in {} of its cases", departures.len());
    for finding in findings {
        remark += &format!(" ({})", finding.mistake.title);
    }
    let advice = "Its answers count as right, so if that is a bug, mend it and record them again.";
    Some(format!("{remark}. {advice}{}", smallest.shown(course, fairness)))
}

fn listed(names: &[&str]) -> String {
    let mut text = names[..names.len().min(MOST_NAMED)].join(", ");
    if names.len() > MOST_NAMED {
        text += &format!(" and {} more", names.len() - MOST_NAMED);
    }
    text
}
