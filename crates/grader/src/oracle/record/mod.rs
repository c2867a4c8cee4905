//! Recording a solution's answers. It is built and run exactly as a submission is.

pub(super) mod adopted;
mod asking;
mod exam;

use whilst_adoption::Stored;

use super::{fingerprint, folders};
use crate::GradeError;
use crate::assignment::Work;
use crate::assignment::answers::Answers;
use crate::assignment::file::OracleFile;
use crate::running::Executor;

/// Writes the file of answers, unless the solution is refused. The executor's assignment was loaded without one.
pub(super) fn record(
    executor: &Executor<'_>,
    oracle: &OracleFile,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<(), GradeError> {
    let assignment = executor.assignment;
    let mut answers = Answers::new(fingerprint::of_recipe(assignment));
    match &assignment.work {
        Work::Interpreter(exam) => {
            let solution = folders::take_solution(executor, oracle)?;
            answers.exam = Some(exam::record(executor, exam, &solution.restored.folder, stage)?);
        }
        Work::Adopted(homework) => {
            let mut adopted = adopted::cases(executor, homework, oracle, adopted::USUAL_SEED, stage)?;
            adopted::weigh_by_starter(executor, homework, &mut adopted)?;
            answers.driver = Some(Stored::from(&adopted.homework));
            answers.remarks = adopted.remarks;
        }
        // Loading refuses `[oracle]` for these.
        Work::Program(_) | Work::Derivation(_) | Work::Proof(_) | Work::Equivalence(_) | Work::Rules(_) => {}
    }
    answers.write(&oracle.answers)
}
