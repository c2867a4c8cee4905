//! Installing Python and Node packages, without running any code of theirs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::need::{Need, Package};
use super::npm_archives;
use super::packages::{LABEL, is_requirement};
use crate::error::At;
use crate::{Assignment, GradeError, files};

/// The file, in a package's folder, that names the folder that it came from; `null` for the network.
pub(super) const ORIGIN: &str = "whilst-origin.json";

/// The packages to set up, each a name with perhaps a version.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wanted {
    /// As pip names them: `lark`, `ply==3.11`.
    pub python: Vec<String>,
    /// As npm names them: `nearley`, `moo@0.5`.
    pub node: Vec<String>,
    /// A folder of wheels and npm archives to take them from, in place of the network.
    pub from: Option<PathBuf>,
}

/// Installs packages for an assignment without running any code of theirs. Gives the folder that they are in.
///
/// `done` hears of each package, with the installer's complaint if that one could not be had.
pub fn provide(
    assignment: &Assignment,
    wanted: &Wanted,
    done: &mut dyn FnMut(&str, Result<(), String>),
) -> Result<PathBuf, GradeError> {
    let all: Vec<Package> = wanted
        .python
        .iter()
        .cloned()
        .map(Package::Python)
        .chain(wanted.node.iter().cloned().map(Package::Node))
        .collect();
    if let Some(odd) = all.iter().find(|package| !is_requirement(package.requirement())) {
        return Err(GradeError::Usage(format!(
            "`{}` is not the name of a package; to install from files, name their folder with `--from`",
            odd.requirement()
        )));
    }
    let from = wanted.from.as_deref().map(|from| from.canonicalize().at("read", from)).transpose()?;
    let folder = assignment.packages_folder();
    fs::create_dir_all(&folder).at("make", &folder)?;
    for package in &all {
        // Whole or not at all.
        let draft = tempfile::tempdir_in(&folder).at("write to", &folder)?;
        let installed = install(package, draft.path(), from.as_deref());
        if installed.is_ok() {
            let target = folder.join(package.folder_name());
            files::write_whole(
                &draft.path().join(LABEL),
                &serde_json::to_vec(package).at("write", &target)?,
            )?;
            files::write_whole(&draft.path().join(ORIGIN), &serde_json::to_vec(&from).at("write", &target)?)?;
            files::remove_folder(&target);
            files::set_mode(draft.path(), 0o755)
                .and_then(|()| fs::rename(draft.path(), &target))
                .at("write", &target)?;
        }
        done(&Need::of(package.clone()).what, installed);
    }
    Ok(folder)
}

fn install(package: &Package, target: &Path, from: Option<&Path>) -> Result<(), String> {
    let installer = match package {
        Package::Node(_) => npm(package, target, from)?,
        _ => pip(package.requirement(), target, from),
    };
    run(installer, target)
}

/// Fails with the installer's complaint.
pub(super) fn run(mut installer: Command, target: &Path) -> Result<(), String> {
    // In an empty folder, so that no file is taken for a package or a module.
    let output = installer.current_dir(target).stdin(Stdio::null()).output();
    let output = output.map_err(|cause| format!("cannot start {:?}: {cause}", installer.get_program()))?;
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().to_owned())
    }
}

pub(super) fn pip(requirement: &str, target: &Path, from: Option<&Path>) -> Command {
    let mut pip = Command::new("python3");
    // Building from source would run the package's `setup.py`.
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--only-binary=:all:",
        "--target",
    ])
    .arg(target);
    if let Some(from) = from {
        pip.args(["--no-index", "--find-links"]).arg(from);
    }
    pip.arg(requirement);
    pip
}

fn npm(package: &Package, target: &Path, from: Option<&Path>) -> Result<Command, String> {
    let mut npm = Command::new("npm");
    npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", "--prefix"])
        .arg(target);
    let Some(from) = from else {
        npm.arg(package.requirement());
        return Ok(npm);
    };
    npm.arg("--offline").args(npm_archives::needed_for(package, from)?);
    Ok(npm)
}
