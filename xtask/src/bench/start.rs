//! How long `whilst` takes to start, beside a program that does nothing.

use anyhow::Result;

use super::runner::{Runner, in_milliseconds};
use super::table::{heading, row};

/// A start is so short that only the median of many is steady.
const RUNS: usize = 500;

pub(super) fn start(runner: &Runner) -> Result<()> {
    runner.write("empty.rs", "fn main() {}")?;
    runner.write("line.while", "x := 1 + 2")?;
    runner.run("rustc -O empty.rs")?;

    // The two take turns, so that a busy spell of the machine slows both.
    let mut whilst_times: Vec<f64> = Vec::new();
    let mut empty_times: Vec<f64> = Vec::new();
    for _ in 0..RUNS {
        whilst_times.push(runner.run("whilst run line.while")?);
        empty_times.push(runner.run("./empty")?);
    }
    let whilst = median(whilst_times);
    let empty = median(empty_times);

    heading(&[&format!("start-up, median of {RUNS}"), "whilst", "an empty Rust program", "ratio"]);
    row(&[
        "one line".to_owned(),
        in_milliseconds(whilst),
        in_milliseconds(empty),
        format!("{:.2}", whilst / empty),
    ]);
    Ok(())
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
