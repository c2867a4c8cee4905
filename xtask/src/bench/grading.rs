//! The grader's own cost, with submissions that do next to nothing.

use anyhow::{Result, ensure};
use whilst_grader::Assignment;

use super::lab::{Lab, heading, row};

/// It passes a few cases and fails the rest, so each is compared and reported. It is asked no further programs.
const SUBMISSION: &str = "#!/bin/sh\necho '{\"store\":{\"x\":1}}'\n";

pub(super) fn grading(lab: &Lab) -> Result<()> {
    let cases = Assignment::load("imp", &[])?.cases().len();
    lab.write("alone", SUBMISSION)?;
    let alone = (0..200).map(|_| lab.run("/bin/sh alone")).sum::<Result<f64>>()? / 200.0;
    heading(&[
        "class, contained, one job",
        "cases",
        "cost",
        "for each case",
        "less the submission's own time",
    ]);
    for students in [20, 200] {
        (0..students).try_for_each(|student| lab.write(&format!("class/{student}/run"), SUBMISSION))?;
        let reading = lab.measure("whilst grade imp class --out marks --regrade --jobs 1")?;
        ensure!(reading.output.contains(&format!("Graded {students} ")), "{}", reading.output);
        let each = reading.seconds / (students * cases) as f64;
        let [each, own] = [each, each - alone].map(|seconds| format!("{:.2} ms", seconds * 1e3));
        row(&[
            format!("{students} students"),
            (students * cases).to_string(),
            reading.to_string(),
            each,
            own,
        ]);
    }
    Ok(())
}
