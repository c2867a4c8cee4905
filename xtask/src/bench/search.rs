//! `whilst explore` beside the model checker SPIN.

use std::collections::BTreeSet;
use std::fs;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::runner::{Measurement, Runner, is_installed};
use super::table::{heading, row};

/// A concurrent program, which `xtask/bench` has as `NAME.while` and, for SPIN, as `NAME.pml`.
struct Model {
    title: &'static str,
    name: &'static str,
    /// A variable, and the values that it is known to end with.
    variable: &'static str,
    final_values: RangeInclusive<u32>,
}

const MODELS: [Model; 3] = [
    Model { title: "seven independent threads", name: "threads", variable: "s", final_values: 21..=21 },
    Model { title: "Peterson's lock", name: "peterson", variable: "x", final_values: 40..=40 },
    Model { title: "the racing counter", name: "race", variable: "x", final_values: 2..=40 },
];

pub(super) fn explore(runner: &Runner) -> Result<()> {
    heading(&["search", "whilst", "SPIN in all", "its verifier", "its verifier, unreduced"]);
    for model in MODELS {
        for extension in ["while", "pml"] {
            let text = fs::read_to_string(format!("xtask/bench/{}.{extension}", model.name))?;
            runner.write(&format!("model.{extension}"), &text)?;
        }

        let mut cells = vec![model.title.to_owned(), cell_for_whilst(runner, model)?];
        if is_installed("spin") && is_installed("cc") {
            let reduced = spin(runner, "", "")?;
            let unreduced = spin(runner, "-o1 -o2 -o3", "-DNOREDUCE")?;
            cells.push(format!("{:.2} s", reduced.seconds_to_build + reduced.verifier.seconds));
            cells.push(cell_for_verifier(&reduced.verifier)?);
            cells.push(cell_for_verifier(&unreduced.verifier)?);
        }
        row(&cells);
    }
    Ok(())
}

/// It fails unless the search finds just the values that are known.
fn cell_for_whilst(runner: &Runner, model: Model) -> Result<String> {
    let Model { title, variable, final_values, .. } = model;
    let cost = runner.measure("whilst explore model.while --timeout 0 --format json")?;
    let report: Value = serde_json::from_str(&cost.output)?;

    let finals = report["finals"].as_array().context("no finals")?;
    let values: BTreeSet<u32> =
        finals.iter().filter_map(|store| store[variable].as_str()?.parse().ok()).collect();
    ensure!(values == final_values.collect(), "{variable} ends as {values:?} in {title}");
    Ok(format!("{cost}, {} states", report["configurations"]))
}

/// SPIN writes a verifier in C for each model, which must be compiled before it can search.
struct SpinCost {
    seconds_to_build: f64,
    verifier: Measurement,
}

fn spin(runner: &Runner, spin_flags: &str, compiler_flags: &str) -> Result<SpinCost> {
    let generating = runner.run(&format!("spin {spin_flags} -a model.pml"))?;
    let compiling = runner.run(&format!("cc -O2 {compiler_flags} -DSAFETY -w -o pan pan.c"))?;
    Ok(SpinCost { seconds_to_build: generating + compiling, verifier: runner.measure("./pan")? })
}

fn cell_for_verifier(verifier: &Measurement) -> Result<String> {
    let has_finished = verifier.output.contains("errors: 0") && !verifier.output.contains("too small");
    ensure!(has_finished, "SPIN did not finish");

    let stored = verifier.output.lines().find_map(|line| line.trim().strip_suffix(" states, stored"));
    Ok(format!("{verifier}, {} states", stored.context("SPIN gave no count")?))
}
