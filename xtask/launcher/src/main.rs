//! What `cargo xtask` starts. It runs the tests and the audits itself, and hands every other task to the package `xtask`.
//!
//! That package uses most of whilst, with other features of the dependencies than the tests have. If it ran the
//! tests, a fresh clone would build nearly everything twice.

mod testing;
mod z3;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result};

fn main() -> Result<ExitCode> {
    env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))?;
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let succeeded = if arguments == ["test"] {
        testing::test(&cargo)?
    } else if arguments == ["audit"] {
        testing::audit(&cargo)?
    } else {
        let mut xtask = Command::new(cargo);
        xtask.args(["run", "--quiet", "--package", "xtask", "--"]).args(arguments);
        xtask.status().context("cannot start cargo")?.success()
    };
    Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
