//! Finding which rules a case exercises, so that the audit can ask for a case of every rule.

use whilst_core::execute::{Job, TraceError};
use whilst_core::{Halt, Program, Rule};

use super::outcomes::parse;
use crate::Case;
use crate::citations::Citations;
use crate::reference::{input_of, job_on};
use crate::suite::Expected;

/// A case is small, and has cited all its rules within this many steps.
const MOST_STEPS: u64 = 200;

/// How many random schedules are tried for a program that has a choice.
const RANDOM_SCHEDULES: u64 = 8;

/// The rules that a case's tree and steps cite. Fails if the case lists one that they do not.
pub fn rules_exercised(case: &Case) -> Result<Vec<&'static Rule>, String> {
    let Ok(program) = parse(case, &case.language()) else { return Ok(Vec::new()) };
    let input = input_of(&case.program);
    let short_job = || {
        let mut job = job_on(&input);
        job.limits.steps = MOST_STEPS;
        job
    };

    let mut cited = Citations::default();
    // A stuck case may list the rule that does not apply.
    let mut failing_rule = None;
    if let Ok((run, tree)) = program.derive(&short_job()) {
        cited.add(&tree);
        if let Err(Halt::Stuck(stuck)) = run.outcome {
            failing_rule = stuck.rule;
        }
    }

    let traced = if matches!(case.expected, Expected::Finals(_)) {
        cite_every_branch(&*program, short_job(), &mut cited)
    } else {
        cite_schedule(&*program, short_job(), &[], &mut cited)
    };
    traced.map_err(|error| error.to_string())?;

    for name in &case.rules {
        if !cited.rules.iter().chain(&failing_rule).any(|rule| rule.name == name) {
            return Err(format!("it lists the rule `{name}`, which it does not exercise"));
        }
    }
    Ok(cited.rules)
}

fn cite_schedule<'a>(
    program: &dyn Program,
    mut job: Job<'a>,
    schedule: &'a [u32],
    cited: &mut Citations,
) -> Result<(), TraceError> {
    job.schedule = Some(schedule);
    program.trace(&job, cited)?;
    Ok(())
}

fn cite_every_branch(
    program: &dyn Program,
    mut job: Job<'_>,
    cited: &mut Citations,
) -> Result<(), TraceError> {
    for ending in program.explore(&job, false).finals {
        cite_schedule(program, job.clone(), &ending.witness.schedule, cited)?;
    }
    // Those are the shortest schedules, which always drop a finished left side first. Random ones reach the other rules.
    for seed in 0..RANDOM_SCHEDULES {
        job.seed = Some(seed);
        program.trace(&job, cited)?;
    }
    Ok(())
}
