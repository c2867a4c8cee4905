//! The check, before anyone is graded, that the assignment's own tools work.

use std::fs;

use crate::GradeError;
use crate::assignment::Work;
use crate::error::At;
use crate::running::executor::Executor;

/// Fails unless every command that the assignment needs works where submissions will run.
pub(crate) fn check_toolchain(executor: &Executor<'_>) -> Result<(), GradeError> {
    if let Work::Proof(homework) = &executor.assignment.work
        && let Err(obstacle) = homework.solver.probe(executor.monitor)
    {
        let advice = "Install Z3 with `pip install z3-solver`, and run the same command again.".to_owned();
        return Err(GradeError::MissingToolchain {
            command: "z3".to_owned(),
            detail: obstacle.to_string(),
            advice,
        });
    }
    let (recipe, folder) = (&executor.assignment.recipe, executor.workshop.join("toolchain"));
    fs::create_dir_all(&folder).at("make", &folder)?;
    let cell = executor.cell(&folder)?;
    for command in &recipe.needs {
        if let Err(log) = executor.run_script(&cell, command)? {
            let mut advice = "Install it, and run the same command again.".to_owned();
            advice.extend(
                (!recipe.packages.is_empty())
                    .then(|| format!(" On Debian or Ubuntu: apt-get install {}", recipe.packages.join(" "))),
            );
            advice.extend(executor.sandbox.map(
                |_| "\nIf it is installed in an unusual place, add that to `readable` under `[submission]`.",
            ));
            let detail = crate::running::log::excerpt(log.as_bytes(), 25);
            return Err(GradeError::MissingToolchain { command: command.clone(), detail, advice });
        }
    }
    Ok(())
}
