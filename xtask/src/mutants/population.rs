//! All the mutants of one assignment's interpreter, and the questions that tell them from the original.

use anyhow::{Context, Result, ensure};
use serde_json::json;
use whilst_conformance::{Exam, Question, audit};
use whilst_grader::Assignment;

use super::server::{Run, Server};

/// How many random programs decide whether a mutant that passes the suite behaves otherwise at all.
const RANDOM_PROGRAMS: usize = 1_000;

/// The share of the possible mutants that is made.
const ALL: f64 = 1.0;

pub(super) struct Population<'a> {
    pub(super) exam: &'a Exam,
    pub(super) server: Server,
    /// What was changed in each mutant. A mutant is known by its place in this list.
    pub(super) descriptions: Vec<String>,
    /// The scored cases, the quickest first; then the random programs.
    questions: Vec<Question>,
    /// How many of those are scored cases.
    scored: usize,
}

/// What the questions show of one mutant.
pub(super) enum Fate<'p> {
    /// It fails a scored case.
    Killed,
    /// It passes every scored case, though this random program shows that it is wrong.
    Survives(&'p str),
    /// Nothing tells it from the original.
    Equivalent,
}

impl<'a> Population<'a> {
    pub(super) fn new(name: &str, assignment: &'a Assignment) -> Result<Population<'a>> {
        let exam = assignment.exam().context("no exam")?;
        let mut server = Server::start(name)?;

        let mut questions = scored_questions(exam, assignment);
        let scored = questions.len();
        let programs: Vec<String> = server.call(json!(["random_programs", RANDOM_PROGRAMS]))?;
        let random: Vec<Question> =
            programs.iter().filter_map(|program| audit::pose(exam, program)).collect();
        ensure!(2 * random.len() > RANDOM_PROGRAMS, "{name}: most random programs are not the assignment's");
        questions.extend(random);

        for question in &questions {
            let reply = server.ask(None, question)?.reply(exam, question);
            ensure!(
                question.accepts(&reply.answer),
                "{name}: the independent interpreter differs on `{}`",
                question.program
            );
        }

        let descriptions = server.make_mutants(&questions, ALL)?;
        Ok(Population { exam, server, descriptions, questions, scored })
    }

    pub(super) fn fate(&mut self, mutant: usize) -> Result<Fate<'_>> {
        Ok(match self.first_failure(mutant)? {
            Some(index) if index < self.scored => Fate::Killed,
            Some(index) => Fate::Survives(&self.questions[index].program),
            None => Fate::Equivalent,
        })
    }

    /// The first question that a mutant gets wrong. To print something else than the original may still be right.
    fn first_failure(&mut self, mutant: usize) -> Result<Option<usize>> {
        let mut start = 0;
        loop {
            let difference: Option<(usize, Run)> =
                self.server.call(json!(["next_difference", mutant, start]))?;
            let Some((index, run)) = difference else { return Ok(None) };

            let question = &self.questions[index];
            if !question.accepts(&run.reply(self.exam, question).answer) {
                return Ok(Some(index));
            }
            start = index + 1;
        }
    }
}

/// The slow ones come last, by when most mutants have been killed.
fn scored_questions(exam: &Exam, assignment: &Assignment) -> Vec<Question> {
    let mut questions: Vec<Question> = Vec::new();
    for (question, case) in exam.questions().iter().zip(assignment.cases()) {
        if case.scored {
            questions.push(question.clone());
        }
    }
    let is_slow =
        |question: &Question| question.tags.iter().any(|tag| tag == "long") || question.topic == "endless";
    questions.sort_by_key(is_slow);
    questions
}
