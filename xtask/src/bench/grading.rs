//! The grader's own cost, with submissions that do next to nothing.

use anyhow::{Result, ensure};
use whilst_grader::Assignment;

use super::runner::{Runner, in_milliseconds};
use super::table::{heading, row};

/// It passes a few cases and fails the rest, so each is compared and reported. It is asked no further programs.
const SUBMISSION: &str = "#!/bin/sh\necho '{\"store\":{\"x\":1}}'\n";

/// Two sizes, to show that a case costs no more in a large class.
const CLASS_SIZES: [usize; 2] = [20, 200];

pub(super) fn grading(runner: &Runner) -> Result<()> {
    let cases_each = Assignment::load("imp", &[])?.cases().len();
    let seconds_alone = mean_seconds_without_grader(runner)?;

    heading(&[
        "class, contained, one job",
        "cases",
        "cost",
        "for each case",
        "less the submission's own time",
    ]);
    for students in CLASS_SIZES {
        for student in 0..students {
            runner.write(&format!("class/{student}/run"), SUBMISSION)?;
        }
        let cost = runner.measure("whilst grade imp class --out marks --regrade --jobs 1")?;
        ensure!(cost.output.contains(&format!("Graded {students} ")), "{}", cost.output);

        let cases = students * cases_each;
        let seconds_a_case = cost.seconds / cases as f64;
        row(&[
            format!("{students} students"),
            cases.to_string(),
            cost.to_string(),
            in_milliseconds(seconds_a_case),
            in_milliseconds(seconds_a_case - seconds_alone),
        ]);
    }
    Ok(())
}

fn mean_seconds_without_grader(runner: &Runner) -> Result<f64> {
    const RUNS: u32 = 200;
    runner.write("alone", SUBMISSION)?;

    let mut seconds = 0.0;
    for _ in 0..RUNS {
        seconds += runner.run("/bin/sh alone")?;
    }
    Ok(seconds / f64::from(RUNS))
}
