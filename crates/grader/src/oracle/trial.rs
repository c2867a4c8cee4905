//! Grading the solution and the starter as if students had handed them in.

use std::path::Path;

use super::fingerprint;
use super::folders::{self, Taken};
use crate::assignment::file::OracleFile;
use crate::homework::{self, Marked};
use crate::points::TOLERANCE;
use crate::running::Executor;
use crate::{CaseResult, GradeError, Submission};

/// The most that the starter may get, in per cent.
const MOST_FOR_STARTER: f64 = 25.0;

/// How the solution and the starter have fared.
#[derive(Default)]
pub(super) struct Trial {
    /// A sentence on each mark that is as it should be.
    pub(super) marks: Vec<String>,
    /// Why the assignment is not fit to grade with.
    pub(super) faults: Vec<String>,
}

/// Fails unless the assignment is fit to grade with. One without `[oracle]` always is.
pub(crate) fn require_sound(
    executor: &Executor<'_>,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<(), GradeError> {
    let assignment = executor.assignment;
    let Some(oracle) = &assignment.oracle else { return Ok(()) };

    let faults = if oracle.solution.exists() {
        Trial::run(executor, oracle, stage)?.faults
    } else if assignment.recorded_recipe == Some(fingerprint::of_recipe(assignment)) {
        Vec::new()
    } else {
        vec![format!(
            "`[submission]` or a file that it supplies has changed since the answers were recorded, and the solution \
             is not in `{}` to try it on. Undo the change, or put the solution back and check with `--record`.",
            oracle.solution.display()
        )]
    };
    if faults.is_empty() {
        return Ok(());
    }
    let fault = format!("nobody is graded, since it fails `whilst assignment check`.\n{}", faults.join("\n"));
    Err(GradeError::Assignment { name: assignment.given_name.clone(), fault })
}

impl Trial {
    pub(super) fn run(
        executor: &Executor<'_>,
        oracle: &OracleFile,
        stage: &(dyn Fn(&str) + Sync),
    ) -> Result<Trial, GradeError> {
        stage(match oracle.starter {
            Some(_) => "Grading the solution and the starter",
            None => "Grading the solution",
        });
        let mark_starter = |starter: &Path| mark(executor, folders::take_starter(executor, oracle, starter)?);
        let (solution, starter) = rayon::join(
            || mark(executor, folders::take_solution(executor, oracle)?),
            || oracle.starter.as_deref().map(mark_starter),
        );

        let mut trial = Trial::default();
        trial.judge_solution(solution?);
        if let Some(starter) = starter {
            trial.judge_starter(starter?);
        }
        Ok(trial)
    }

    fn judge_solution(&mut self, marked: Marked) {
        match marked {
            Ok(marks) if marks.score + TOLERANCE >= marks.max_score && marks.conforms() => {
                self.marks.push(format!("The solution gets {}.", out_of(&marks)));
            }
            Ok(marks) => self.faults.push(format!(
                "The solution gets {}, and must get full marks.\n{}\n\
                 If the solution or the assignment has changed on purpose, check with `--record`.",
                out_of(&marks),
                why_points_are_lost(&marks)
            )),
            Err(held) => self.faults.push(format!("The solution cannot be graded: {}", held.reason)),
        }
    }

    fn judge_starter(&mut self, marked: Marked) {
        match marked {
            Ok(marks) if marks.score * 100.0 <= marks.max_score * MOST_FOR_STARTER + TOLERANCE => {
                self.marks.push(format!("The starter gets {}.", out_of(&marks)));
            }
            Ok(marks) => self.faults.push(format!(
                "The starter gets {}, and must get {MOST_FOR_STARTER}% or less.\n\
                 Under `[topics]`, move the points to what students have to write. It earns: {}.",
                out_of(&marks),
                topics_that_earn(&marks)
            )),
            // A starter is unfinished, and only a fault of the machine could hide points that it would get.
            Err(held) if held.needs.is_empty() => {
                self.marks.push(format!("The starter gets no mark: {}", held.reason));
            }
            Err(held) => self.faults.push(format!("The starter cannot be graded: {}", held.reason)),
        }
    }
}

fn mark(executor: &Executor<'_>, taken: Taken) -> Result<Marked, GradeError> {
    homework::mark(executor, taken.restored, &[], &|_| {})
}

fn out_of(marks: &Submission) -> String {
    format!("{} of {}", marks.score, marks.max_score)
}

/// The shortest case that fails; or else the notes, which say why nothing was run.
fn why_points_are_lost(marks: &Submission) -> String {
    let failures = marks.cases.iter().filter(|case| case.costs_points() && case.program.is_some());
    match failures.min_by_key(|case| case.program.as_ref().map(String::len)) {
        Some(case) => failure(case),
        None => marks.notes.join("\n"),
    }
}

/// A failed case, with a line for each thing that is known of it.
pub(super) fn failure(case: &CaseResult) -> String {
    let parts = [
        ("program", &case.program),
        ("expected", &case.expected),
        ("actual", &case.actual),
        ("message", &case.output),
    ];
    let mut text = format!("  {}", case.name);
    for (label, part) in parts {
        if let Some(part) = part {
            text += &format!("\n    {label:<10}{}", part.trim().replace('\n', "\n              "));
        }
    }
    text
}

fn topics_that_earn(marks: &Submission) -> String {
    let earning = marks.topics.iter().filter(|topic| topic.score > 0.0);
    Vec::from_iter(earning.map(|topic| format!("{} {}", topic.name, topic.score))).join(", ")
}
