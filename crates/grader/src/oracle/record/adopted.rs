//! Making the cases for a course's own syntax tree, and recording what its solution does with them.

use whilst_adoption::{Adopted, Course, adopt};
use whilst_host::{Signature, read_signature, string_literals};

use crate::GradeError;
use crate::assignment::adopted::{AdoptedHomework, read_sources};
use crate::assignment::file::OracleFile;
use crate::building::adopted::{BuildOutcome, assemble};
use crate::oracle::survey;
use crate::running::Executor;

/// The seed of the cases that students get.
pub(super) const USUAL_SEED: u64 = 1;

/// The cases from this `seed`.
pub(in crate::oracle) fn cases(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    oracle: &OracleFile,
    seed: u64,
    stage: &dyn Fn(&str),
) -> Result<Adopted, GradeError> {
    stage("Building the solution");
    let (signature, mut remarks) = signature(executor, homework, oracle)?;
    let sources = read_sources(&oracle.solution, oracle.starter.as_deref().as_slice());
    let mut notes: Vec<String> = Vec::new();
    let built = match assemble(executor, homework, &sources, &[], &mut notes)? {
        BuildOutcome::Done(built) => built,
        BuildOutcome::Failed => {
            return Err(GradeError::Solution(format!("cannot be built. {}", notes.join("\n"))));
        }
        BuildOutcome::Held(held) if held.needs.is_empty() => {
            let advice = "Every module that the entry uses must be in the starter as source. Take out any use of one that is not.";
            return Err(GradeError::Solution(format!("cannot be built: {}\n{advice}", held.reason)));
        }
        BuildOutcome::Held(held) => {
            let advice = "Install that, or take its use out of the starter and the solution.";
            return Err(GradeError::Solution(format!("cannot be built: {}.\n{advice}", held.reason)));
        }
    };

    let is_code =
        |path: &str| homework.file.student_files.iter().any(|file| extension(file) == extension(path));
    let code = || sources.iter().chain(&homework.starter).filter(|source| is_code(&source.path));
    let course = Course {
        signature: &signature,
        notation: homework.file.language,
        literals: &Vec::from_iter(code().flat_map(string_literals)),
        draws_at_random: code().any(|source| source.text.contains("Random.")),
        own_cases: &homework.file.own_cases(),
        rules: &executor.assignment.selection,
        forms: &homework.file.forms,
        seed,
    };
    let solution = built.driver(executor)?;
    let mut adopted = adopt(&course, &solution, stage).map_err(|error| solution.explain(error))?;
    remarks.append(&mut adopted.remarks);
    Ok(Adopted { remarks, ..adopted })
}

/// Moves the points away from what the starter does already.
pub(super) fn weigh_by_starter(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    adopted: &mut Adopted,
) -> Result<(), GradeError> {
    let BuildOutcome::Done(built) = assemble(executor, homework, &homework.starter, &[], &mut Vec::new())?
    else {
        return Ok(());
    };
    let starter = built.driver(executor)?;
    if adopted.homework.try_starter(&starter, &built.missing).map_err(|error| starter.explain(error))? {
        adopted.remarks.push(
            "The starter passes many cases, so most points have gone to the topics that it fails.".to_owned(),
        );
    }
    Ok(())
}

/// The types of the syntax tree, and what the instructor should know of how they were read.
fn signature(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    oracle: &OracleFile,
) -> Result<(Signature, Vec<String>), GradeError> {
    let file = &homework.file;
    if let (Some(types), Some(program)) = (&file.types, &file.program) {
        let refusal = |error| GradeError::Usage(format!("`types` under `[driver]`: {error}"));
        return Ok((read_signature(types, program).map_err(refusal)?, Vec::new()));
    }
    let starter = oracle.starter.as_deref().unwrap_or(&oracle.solution);
    let plan = survey::plan(executor, starter, &oracle.solution, file.entry.as_deref())?;
    let mut remarks = vec![format!("The driver calls `{}`, and compares {}.", plan.entry, plan.observed)];
    remarks.extend(plan.remarks);
    Ok((plan.signature, remarks))
}

fn extension(path: &str) -> Option<&str> {
    Some(path.rsplit_once('.')?.1)
}
