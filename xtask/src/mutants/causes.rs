//! How well the inquiry explains mutants, each of which has one fault.

use anyhow::Result;
use clap::Args;
use whilst_conformance::inquiry::{Explanation, Reply, Role};
use whilst_conformance::{Exam, Question};
use whilst_grader::Assignment;

use super::population::Population;
use super::{ASSIGNMENTS, in_parallel};

const QUARTERS: usize = 4;

#[derive(Args)]
pub(crate) struct Causes {
    /// Which quarter of the mutants to take. The third is kept for measuring the inquiry, and the others are for working on it
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=4))]
    quarter: u8,

    /// Print each mutant with its causes
    #[arg(long)]
    each: bool,

    /// Only these assignments
    assignments: Vec<String>,
}

/// What the inquiry made of one mutant.
struct Diagnosis {
    description: String,
    /// How many scored cases it fails.
    failures: usize,
    /// How many of those belong to a cause.
    explained: usize,
    /// How many further programs it was asked.
    runs: usize,
    causes: Vec<Explanation>,
}

impl Causes {
    pub(crate) fn run(&self) -> Result<()> {
        let mut names = ASSIGNMENTS.to_vec();
        if !self.assignments.is_empty() {
            names.retain(|name| self.assignments.iter().any(|wanted| wanted == name));
        }
        let results = in_parallel(&names, |name| self.diagnose_quarter(name))?;

        if self.each {
            for (name, diagnoses) in names.iter().zip(&results) {
                print_each(name, diagnoses);
            }
        }
        println!(
            "| assignment | mutants | failed cases | explained | mutants with one cause | with a name | further runs, mean |"
        );
        println!("|---|---|---|---|---|---|---|");
        for (name, diagnoses) in names.iter().zip(&results) {
            print_row(name, diagnoses);
        }
        Ok(())
    }

    fn diagnose_quarter(&self, name: &str) -> Result<Vec<Diagnosis>> {
        let assignment = Assignment::load(name, &[])?;
        let mut population = Population::new(name, &assignment)?;
        let cases = assignment.cases();
        let roles: Vec<Role> =
            cases.iter().map(|case| if case.scored { Role::Scored } else { Role::Advice }).collect();

        let first = usize::from(self.quarter) - 1;
        let quarter = (first..population.descriptions.len()).step_by(QUARTERS);
        Ok(quarter.filter_map(|mutant| diagnose(&mut population, mutant, &roles)).collect())
    }
}

/// None for a mutant that says nothing about the inquiry.
fn diagnose(population: &mut Population<'_>, mutant: usize, roles: &[Role]) -> Option<Diagnosis> {
    let exam = population.exam;
    let mut ask = |question: &Question| {
        let run = population.server.ask(Some(mutant), question).ok()?;
        Some(run.reply(exam, question))
    };
    let replies: Vec<Option<Reply>> = exam.questions().iter().map(&mut ask).collect();
    let failed = failures_to_explain(exam, &replies, roles)?;

    let mut runs = 0;
    let mut causes = exam.explain(&replies, roles, &mut |question| {
        runs += 1;
        ask(question)
    });
    causes.retain(|cause| cause.questions.iter().any(|index| failed.contains(index)));

    let is_explained = |index: &&usize| causes.iter().any(|cause| cause.questions.contains(index));
    let explained = failed.iter().filter(is_explained).count();
    let description = population.descriptions[mutant].clone();
    Some(Diagnosis { description, failures: failed.len(), explained, runs, causes })
}

/// The scored cases that a mutant fails, if there are any.
///
/// A mutant that gets no result right is left out too. It has one plain cause, and would only flatter the figure.
fn failures_to_explain(exam: &Exam, replies: &[Option<Reply>], roles: &[Role]) -> Option<Vec<usize>> {
    let mut failed: Vec<usize> = Vec::new();
    let mut has_a_right_result = false;
    for (index, (question, reply)) in exam.questions().iter().zip(replies).enumerate() {
        let passes = reply.as_ref().is_some_and(|reply| question.accepts(&reply.answer));
        if passes && !question.expected[0].is_silent() {
            has_a_right_result = true;
        }
        if !passes && roles[index] == Role::Scored {
            failed.push(index);
        }
    }
    if failed.is_empty() || !has_a_right_result { None } else { Some(failed) }
}

fn print_row(name: &str, diagnoses: &[Diagnosis]) {
    let mutants = diagnoses.len();
    let failures: usize = diagnoses.iter().map(|one| one.failures).sum();
    let explained: usize = diagnoses.iter().map(|one| one.explained).sum();
    let runs: usize = diagnoses.iter().map(|one| one.runs).sum();
    let with_one_cause = diagnoses.iter().filter(|one| one.causes.len() == 1).count();
    let named = diagnoses.iter().filter(|one| one.causes.iter().any(|cause| cause.mistake.is_some())).count();

    println!(
        "| `{name}` | {mutants} | {failures} | {:.1}% | {:.0}% | {named} | {} |",
        percent(explained, failures),
        percent(with_one_cause, mutants),
        runs / mutants.max(1)
    );
}

fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole as f64
}

fn print_each(name: &str, diagnoses: &[Diagnosis]) {
    for Diagnosis { description, failures, explained, runs, causes } in diagnoses {
        println!("{name}, {description}: {explained} of {failures} cases, {runs} runs");
        for cause in causes {
            println!("    {:>3}  {}", cause.questions.len(), in_a_line(cause));
        }
    }
}

fn in_a_line(cause: &Explanation) -> String {
    let smallest =
        cause.smallest.as_ref().map(|(question, manner)| format!("{manner:?}: {}", question.program));
    let columns = [
        cause.mistake.map(|mistake| mistake.id.as_str()),
        cause.pattern.as_deref(),
        smallest.as_deref(),
        cause.contrast.as_deref(),
        cause.rule,
    ];
    columns.map(|column| column.unwrap_or("-").replace('\n', "⏎")).join("  |  ")
}
