//! Starting other programs, above all cargo and git.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The same cargo that started this task.
pub(crate) fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub(crate) fn build_folder() -> Result<PathBuf> {
    let folder = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    Ok(std::path::absolute(folder)?)
}

/// Builds `whilst` for release, and gives its path.
pub(crate) fn release_binary() -> Result<PathBuf> {
    run(cargo().args(["build", "--release", "--locked", "--package", "whilst"]))?;
    let beside = format!("../release/whilst{}", std::env::consts::EXE_SUFFIX);
    Ok(std::env::current_exe()?.with_file_name(beside).canonicalize()?)
}

/// Puts the files of a commit in a folder.
pub(crate) fn check_out(commit: &str, folder: &Path) -> Result<()> {
    let archive = tempfile::NamedTempFile::new()?;
    run(Command::new("git").args(["archive", "--format=tar", "--output"]).arg(archive.path()).arg(commit))?;
    // `-m` dates the files now, so that cargo takes nothing built from an earlier release for theirs.
    run(Command::new("tar").arg("-xmf").arg(archive.path()).arg("-C").arg(folder))
}

/// Runs a command that must succeed.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{:?} failed", command.get_program());
    Ok(())
}

/// Runs a command that must succeed, and gives what it printed.
pub(crate) fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{:?} failed", command.get_program());
    Ok(output.stdout)
}
