//! Running the tests, the quick ones first, and the long audits.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::z3;

/// Every run selects the same packages, so that all of them share one build.
const PACKAGES: [&str; 3] = ["--workspace", "--exclude=whilst-fuzz", "--exclude=whilst-bindgen"];

/// The tests that start the binary, and students' interpreters with it. They take most of the time.
const SLOW_TARGET: &str = "cli";

/// Runs every test that is not an audit, and tells whether all pass.
pub(crate) fn test(cargo: &OsStr) -> Result<bool> {
    let mut quick = vec!["--lib".to_owned(), "--bins".to_owned()];
    for target in test_targets()? {
        if target != SLOW_TARGET {
            quick.push(format!("--test={target}"));
        }
    }

    // `--doc` would build the crates again with other features. Only the examples in docs have this in their names.
    let documentation = vec!["--".to_owned(), "(line".to_owned()];
    let slow = vec![format!("--test={SLOW_TARGET}")];
    run_in_turn(cargo, &[quick, documentation, slow])
}

/// An audit is a test that takes long, and is marked `#[ignore]` for that.
pub(crate) fn audit(cargo: &OsStr) -> Result<bool> {
    let ignored = ["--tests", "--", "--ignored", "--nocapture"].map(str::to_owned).to_vec();
    run_in_turn(cargo, &[ignored])
}

/// Calls `cargo test` with each list of arguments, until one fails.
fn run_in_turn(cargo: &OsStr, runs: &[Vec<String>]) -> Result<bool> {
    let path = z3::path_with_solver()?;
    for arguments in runs {
        let mut test = Command::new(cargo);
        test.args(["test", "--locked"]).args(PACKAGES).args(arguments).env("PATH", &path);
        if !test.status().context("cannot start cargo")?.success() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The names of the integration tests: each `tests/NAME.rs` and `tests/NAME/main.rs` of a crate.
fn test_targets() -> Result<BTreeSet<String>> {
    let mut names: BTreeSet<String> = BTreeSet::new();
    for package in fs::read_dir("crates")? {
        let Ok(entries) = fs::read_dir(package?.path().join("tests")) else { continue };
        for entry in entries {
            let path = entry?.path();
            let is_target = path.extension() == Some(OsStr::new("rs")) || path.join("main.rs").is_file();
            if is_target && let Some(name) = path.file_stem() {
                names.insert(name.to_string_lossy().into_owned());
            }
        }
    }
    Ok(names)
}
