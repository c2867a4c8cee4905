//! Z3 for the tests. If it is not installed, pip puts it in the build folder.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

/// The PATH for the tests. Without a solver it is left as it is, and the tests say what they skip.
pub(crate) fn path_with_solver() -> Result<OsString> {
    let mut folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    if !folders.iter().any(|folder| has_solver(folder)) {
        let build_folder = PathBuf::from(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()));
        let package = std::path::absolute(build_folder.join("z3"))?;
        match fetch(&package) {
            Ok(()) => folders.push(package.join("bin")),
            Err(error) => eprintln!("Z3 is not installed, and cannot be fetched: {error:#}"),
        }
    }
    Ok(env::join_paths(folders)?)
}

fn has_solver(folder: &Path) -> bool {
    let version = Command::new(folder.join(format!("z3{EXE_SUFFIX}"))).arg("--version").output();
    version.is_ok_and(|output| output.status.success())
}

fn fetch(package: &Path) -> Result<()> {
    if has_solver(&package.join("bin")) {
        return Ok(());
    }
    if package.exists() {
        fs::remove_dir_all(package).context("cannot remove an unfinished download")?;
    }
    eprintln!("Fetching Z3 into {}", package.display());
    let mut complaint = String::from("there is no Python");
    for python in ["python3", "python"] {
        let mut pip = Command::new(python);
        // Only a wheel will do: building Z3 from source takes far longer than the tests.
        pip.args(["-m", "pip", "install", "--no-deps", "--only-binary=:all:", "--retries=1", "z3-solver"]);
        let Ok(output) = pip.arg("--target").arg(package).output() else { continue };
        if output.status.success() {
            ensure!(has_solver(&package.join("bin")), "the package has no `z3` that runs here");
            return Ok(());
        }
        complaint = String::from_utf8_lossy(&output.stderr).trim().to_owned();
    }
    bail!(complaint)
}
