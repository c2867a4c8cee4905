//! How many true triples are proved, with no invariant given.

use anyhow::Result;

use super::runner::{Runner, is_installed};
use super::table::{heading, row};

/// Each group in this file is a line `## name`, and then one triple on each line.
const TRIPLES: &str = include_str!("../../bench/triples.txt");

pub(super) fn invariants(runner: &Runner) -> Result<()> {
    if !is_installed("z3") {
        return Ok(());
    }
    heading(&["true triples", "proved in 5 s", "median", "slowest proof"]);
    for group in TRIPLES.split("\n## ").skip(1) {
        let mut lines = group.lines().filter(|line| !line.is_empty());
        let name = lines.next().unwrap_or_default();
        let triples: Vec<&str> = lines.collect();

        let times = times_of_proofs(runner, &triples)?;
        row(&[
            name.to_owned(),
            format!("{} of {}", times.len(), triples.len()),
            cell_for(times.get(times.len() / 2)),
            cell_for(times.last()),
        ]);
    }
    Ok(())
}

/// The seconds for each triple that is proved, the quickest first.
fn times_of_proofs(runner: &Runner, triples: &[&str]) -> Result<Vec<f64>> {
    let mut times: Vec<f64> = Vec::new();
    for triple in triples {
        runner.write("triple.while", triple)?;
        if let Ok(seconds) = runner.run("whilst verify triple.while --timeout 5") {
            times.push(seconds);
        }
    }
    times.sort_by(f64::total_cmp);
    Ok(times)
}

fn cell_for(seconds: Option<&f64>) -> String {
    seconds.map_or(String::new(), |seconds| format!("{seconds:.2} s"))
}
