//! How time and memory grow with the work. Neither should grow faster than the work does.

use anyhow::Result;

use super::runner::{BYTES_IN_A_MEGABYTE, Measurement, Runner};
use super::table::{heading, row};

const LOOP: &str = "i := 0; s := 0; while i < n do (s := s + i; i := i + 1)";

/// The steps of one round of `LOOP`: it unfolds, tests, and assigns twice.
const STEPS_IN_A_ROUND: usize = 4;

pub(super) fn growth(runner: &Runner) -> Result<()> {
    heading(&["growth", "size", "cost", "at ten times the size", "time ×", "memory ×"]);
    runner.write("loop.while", LOOP)?;

    print_row("statements", 100_000, |statements| {
        runner.write("long.while", &"x := x + 1;\n".repeat(statements))?;
        runner.measure("whilst run long.while")
    })?;
    print_row("iterations", 100_000_000, |rounds| {
        runner.measure(&format!("whilst run loop.while --timeout 0 --set n={rounds}"))
    })?;
    let trace = print_row("steps of a trace", 400_000, |steps| {
        let ample_steps = 2 * steps;
        let rounds = steps / STEPS_IN_A_ROUND;
        runner.measure(&format!("whilst trace loop.while --timeout 0 --steps {ample_steps} --set n={rounds}"))
    })?;

    let speed = trace.output.len() as f64 / BYTES_IN_A_MEGABYTE / trace.seconds;
    println!("\nThe longer trace is written at {speed:.0} MB/s.");
    Ok(())
}

/// Measures at one size and at ten times that, and gives the second measurement.
fn print_row(name: &str, size: usize, measure: impl Fn(usize) -> Result<Measurement>) -> Result<Measurement> {
    let small = measure(size)?;
    let large = measure(10 * size)?;
    row(&[
        name.to_owned(),
        size.to_string(),
        small.to_string(),
        large.to_string(),
        format!("{:.1}", large.seconds / small.seconds),
        format!("{:.1}", large.megabytes / small.megabytes),
    ]);
    Ok(large)
}
