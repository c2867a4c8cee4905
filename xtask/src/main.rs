//! Development tasks: `cargo xtask --help`.

mod bench;
mod conformance;
mod dist;
mod docs;
mod fuzz;
mod mutants;
mod proportion;
mod z3;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every test, and check that generated docs are current
    Test,
    /// Check the suite against every evaluator, and its coverage of rules, mistakes and mutants
    Conformance,
    /// Measure how well failures are explained, on mutants
    Causes(mutants::causes::Causes),
    /// Write the docs that are generated from the code
    Docs,
    /// Measure the release binary beside its peers
    Bench(bench::Bench),
    /// Fuzz one parser with cargo-fuzz
    Fuzz(fuzz::Fuzz),
    /// Write the release archive: the binary, shell completions, man pages, the manual and the examples
    Dist,
}

fn main() -> Result<()> {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
    match Task::parse() {
        Task::Test => {
            docs::check()?;
            conformance::check()?;
            run(cargo()
                .args(["test", "--workspace", "--exclude=whilst-fuzz", "--locked"])
                .env("PATH", z3::path_with_solver()?))
        }
        Task::Conformance => conformance::check(),
        Task::Causes(causes) => causes.run(),
        Task::Docs => docs::write(),
        Task::Bench(bench) => bench.run(),
        Task::Fuzz(fuzz) => fuzz.run(),
        Task::Dist => dist::dist(),
    }
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Builds it, and gives its path.
fn release_binary() -> Result<PathBuf> {
    run(cargo().args(["build", "--release", "--locked", "--package", "whilst"]))?;
    let beside = format!("../release/whilst{}", std::env::consts::EXE_SUFFIX);
    Ok(std::env::current_exe()?.with_file_name(beside).canonicalize()?)
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{:?} failed", command.get_program());
    Ok(())
}
