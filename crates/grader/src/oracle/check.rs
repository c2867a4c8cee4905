//! `whilst assignment check`: whether an assignment is fit to grade with, and what its cases measure.

use whilst_core::Monitor;
use whilst_render::count;

use super::contained::contained;
use super::coverage::Coverage;
use super::record::record;
use super::trial::Trial;
use super::{constructors, mutants};
use crate::assignment::Work;
use crate::assignment::answers::Traits;
use crate::running::Executor;
use crate::{Assignment, GradeError};

/// With a driver, so many mutants take well under a minute. Without one, each takes as long as a student.
const USUAL_MUTANTS: usize = 24;

/// How to check an assignment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Record the solution's answers even if some are recorded already.
    pub record: bool,
    /// Run the solution and the starter without containment.
    pub no_sandbox: bool,
    /// How many mutants of the solution to try. Unless this says, only an assignment with a `[driver]` tries any.
    pub mutants: Option<usize>,
}

/// What a check has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckReport {
    /// What the instructor should know of how the assignment was read.
    pub warnings: Vec<String>,
    /// What the cases are, and what the solution and the starter get.
    pub text: String,
    /// Why the assignment is not fit to grade with. The check holds if this is empty.
    pub faults: Vec<String>,
}

/// Checks the assignment `name`, and first records its solution's answers if need be. `stage` hears of each long
/// stage as it begins.
pub fn check_assignment(
    name: &str,
    options: &CheckOptions,
    monitor: &Monitor,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<CheckReport, GradeError> {
    let Some(oracle) = Assignment::oracle_of(name)? else {
        let mut report = describe(&Assignment::load(name, &[])?);
        report.text += "\nIt has no `[oracle]`, so there is no solution to try it on.\n";
        return Ok(report);
    };
    if !oracle.solution.exists() {
        return Ok(refused(format!("There is no solution at `{}`.", oracle.solution.display())));
    }

    if options.record || !oracle.answers.exists() {
        let unrecorded = Assignment::load_unrecorded(name, &Traits::default())?;
        match contained(&unrecorded, options.no_sandbox, monitor, |executor| record(executor, &oracle, stage))
        {
            Err(GradeError::Solution(fault)) => return Ok(refused(format!("The solution {fault}"))),
            recorded => recorded?,
        }
    }

    let assignment = Assignment::load(name, &[])?;
    let trial =
        contained(&assignment, options.no_sandbox, monitor, |executor| Trial::run(executor, &oracle, stage))?;
    let mut report = describe(&assignment);
    for paragraph in [&assignment.oracle_notes, &trial.marks] {
        if !paragraph.is_empty() {
            report.text += &format!("\n{}\n", paragraph.join("\n"));
        }
    }
    report.faults = trial.faults;
    let usual_sample = if matches!(assignment.work, Work::Adopted(_)) { USUAL_MUTANTS } else { 0 };
    let sample = options.mutants.unwrap_or(usual_sample);
    if report.faults.is_empty() && sample > 0 {
        let measure = |executor: &Executor<'_>| match &assignment.work {
            Work::Adopted(homework) => mutants::measure(executor, homework, &oracle, sample, stage),
            _ => mutants::measure_by_grading(executor, &oracle, sample, stage),
        };
        report.text += &format!("\n{}", contained(&assignment, options.no_sandbox, monitor, measure)?);
    }
    Ok(report)
}

fn refused(fault: String) -> CheckReport {
    CheckReport { faults: vec![fault], ..CheckReport::default() }
}

fn describe(assignment: &Assignment) -> CheckReport {
    let cases = assignment.cases();
    let scored = cases.iter().filter(|case| case.scored).count();
    let mut text = format!(
        "{}\n{}, of which {scored} are scored, for {} points.\n",
        assignment.title,
        count(cases.len() as u64, "case"),
        assignment.total()
    );
    match &assignment.work {
        Work::Interpreter(exam) => text += &format!("\n{}", Coverage::of(assignment, exam).text()),
        Work::Adopted(homework) => {
            text += &format!("\n{}", constructors::text(assignment, &homework.recorded))
        }
        Work::Program(_) | Work::Derivation(_) | Work::Proof(_) | Work::Equivalence(_) | Work::Rules(_) => {}
    }

    let mut warnings = assignment.warnings().to_vec();
    if !assignment.left_out().is_empty() {
        warnings.push(format!("these cases of your own are not asked: {}", assignment.left_out().join(", ")));
    }
    CheckReport { warnings, text, faults: Vec::new() }
}
