//! The suite and the inquiry, measured on something that they were not built from: the systematic mutants of two
//! independent interpreters, in `xtask/mutants`.

pub(crate) mod causes;
mod laws;
#[cfg(test)]
mod planted;
mod server;

use std::process::Command;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde_json::json;
use whilst_conformance::{Exam, Question, audit};
use whilst_grader::Assignment;

use server::{Run, Server};

const ASSIGNMENTS: [&str; 5] = ["cse210a-hw4", "imp", "cse210a-hw2", "while", "cs252-hw3"];

/// How many random programs decide whether a mutant that passes the suite behaves otherwise at all.
const RANDOM_PROGRAMS: usize = 1_000;

/// The share of those that do which the suite must fail.
const TARGET: f64 = 0.98;

/// The share of the mutants that get a mark, for which each must run every case.
const MARKED_SHARE: f64 = 0.1;

/// The mutants of one assignment's interpreter, and what they are asked.
struct Brood<'a> {
    exam: &'a Exam,
    server: Server,
    /// The scored cases, the quickest first; then the random programs.
    questions: Vec<Question>,
    scored: usize,
    descriptions: Vec<String>,
}

impl<'a> Brood<'a> {
    fn new(name: &str, assignment: &'a Assignment) -> Result<Brood<'a>> {
        let (exam, mut server) = (assignment.exam().context("no exam")?, Server::start(name)?);
        let cases = exam.questions().iter().zip(assignment.cases()).filter(|(_, case)| case.scored);
        let mut questions: Vec<Question> = cases.map(|(question, _)| question.clone()).collect();
        questions.sort_by_key(|question| {
            question.tags.iter().any(|tag| tag == "long") || question.topic == "endless"
        });
        let scored = questions.len();
        let random: Vec<String> = server.call(json!(["random_programs", RANDOM_PROGRAMS]))?;
        questions.extend(random.iter().filter_map(|program| audit::pose(exam, program)));
        ensure!(
            2 * (questions.len() - scored) > RANDOM_PROGRAMS,
            "{name}: most random programs are not the assignment's"
        );
        for question in &questions {
            let reply = server.call::<Run>(json!(["ask", null, question.input]))?.reply(exam, question);
            ensure!(
                question.accepts(&reply.answer),
                "{name}: the independent interpreter differs on `{}`",
                question.program
            );
        }
        let inputs: Vec<&str> = questions.iter().map(|question| question.input.as_str()).collect();
        let descriptions = server.call(json!(["prepare", inputs, 1.0]))?;
        Ok(Brood { exam, server, questions, scored, descriptions })
    }

    /// The first question that a mutant gets wrong.
    fn first_failure(&mut self, mutant: usize) -> Result<Option<usize>> {
        let mut start = 0;
        while let Some((index, run)) =
            self.server.call::<Option<(usize, Run)>>(json!(["next_difference", mutant, start]))?
        {
            let question = &self.questions[index];
            if !question.accepts(&run.reply(self.exam, question).answer) {
                return Ok(Some(index));
            }
            start = index + 1;
        }
        Ok(None)
    }
}

fn has_python() -> Result<bool> {
    let check =
        Command::new("python3").args(["-c", "import sys; sys.exit(sys.version_info < (3, 10))"]).status();
    let found = cfg!(unix) && check.is_ok_and(|status| status.success());
    ensure!(found || std::env::var_os("WHILST_NO_SKIP").is_none(), "Python 3.10 or later is not installed");
    if !found {
        println!("skipped the mutants: Python 3.10 or later is not installed");
    }
    Ok(found)
}

/// Prints the share of mutants that each assignment kills, tries the laws of proportion, and gives the faults.
pub(crate) fn check() -> Result<Vec<String>> {
    if !has_python()? {
        return Ok(Vec::new());
    }
    let measured: Vec<(String, bool)> =
        ASSIGNMENTS.into_par_iter().with_max_len(1).map(kills).collect::<Result<_>>()?;
    measured.iter().for_each(|(report, _)| println!("{report}"));
    let short = ASSIGNMENTS.iter().zip(&measured).filter(|(_, (_, is_enough))| !is_enough);
    let mut faults: Vec<String> =
        short.map(|(name, _)| format!("{name}: it kills too few mutants")).collect();

    let tried = ASSIGNMENTS.into_par_iter().with_max_len(1).map(|name| laws::check(name, MARKED_SHARE));
    for (name, (mutants, breaches)) in ASSIGNMENTS.iter().zip(tried.collect::<Result<Vec<_>>>()?) {
        println!(
            "{name:<17} the laws of proportion are broken {} times by {mutants} mutants",
            breaches.len()
        );
        faults.extend(breaches);
    }
    Ok(faults)
}

fn kills(name: &str) -> Result<(String, bool)> {
    let assignment = Assignment::load(name, &[])?;
    let mut brood = Brood::new(name, &assignment)?;
    let (mut killed, mut survivors): (usize, Vec<String>) = Default::default();
    for mutant in 0..brood.descriptions.len() {
        match brood.first_failure(mutant)? {
            Some(index) if index < brood.scored => killed += 1,
            Some(index) => {
                let program = brood.questions[index].program.replace('\n', "⏎");
                survivors.push(format!("\n    survives: {}, shown by {program}", brood.descriptions[mutant]));
            }
            None => {}
        }
    }
    let differing = killed + survivors.len();
    let share = killed as f64 / differing as f64;
    let all = brood.descriptions.len();
    let summary = format!(
        "{name:<17} kills {killed} of the {differing} mutants that differ, of {all}: {:.1}%",
        100.0 * share
    );
    Ok((summary + &survivors.concat(), share >= TARGET))
}
