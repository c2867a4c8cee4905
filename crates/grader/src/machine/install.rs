//! Installing Python and Node packages, without running any code of theirs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::npm_archives;
use super::packages::{LABEL, is_requirement};
use crate::error::At;
use crate::need::Package;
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
    let python = wanted.python.iter().cloned().map(Package::Python);
    let node = wanted.node.iter().cloned().map(Package::Node);
    let all: Vec<Package> = python.chain(node).collect();
    if let Some(odd) = all.iter().find(|package| !is_requirement(package.requirement())) {
        return Err(GradeError::Usage(format!(
            "`{}` is not the name of a package; to install from files, name their folder with `--from`",
            odd.requirement()
        )));
    }

    let from = match &wanted.from {
        Some(from) => Some(from.canonicalize().at("read", from)?),
        None => None,
    };
    let folder = assignment.packages_folder();
    fs::create_dir_all(&folder).at("make", &folder)?;

    for package in &all {
        // It is installed under another name first, so that a failure leaves no half of a package.
        let draft = tempfile::tempdir_in(&folder).at("write to", &folder)?;
        let installed = install(package, draft.path(), from.as_deref());
        if installed.is_ok() {
            put_in_place(package, draft.path(), from.as_deref(), &folder.join(package.folder_name()))?;
        }
        done(&package.in_words(), installed);
    }
    Ok(folder)
}

/// Notes in the `draft` what it holds and where that came `from`, and renames it to `target`.
fn put_in_place(
    package: &Package,
    draft: &Path,
    from: Option<&Path>,
    target: &Path,
) -> Result<(), GradeError> {
    let label = serde_json::to_vec(package).at("write", target)?;
    files::write_whole(&draft.join(LABEL), &label)?;
    let origin = serde_json::to_vec(&from).at("write", target)?;
    files::write_whole(&draft.join(ORIGIN), &origin)?;

    files::remove_folder(target);
    files::set_mode(draft, 0o755).at("write", target)?;
    fs::rename(draft, target).at("write", target)
}

fn install(package: &Package, target: &Path, from: Option<&Path>) -> Result<(), String> {
    let installer = match package {
        Package::Node(_) => npm(package, target, from)?,
        _ => pip(package.requirement(), target, from),
    };
    run(installer, target)
}

/// Runs an installer. The error is its complaint.
pub(super) fn run(mut installer: Command, target: &Path) -> Result<(), String> {
    // It starts in an empty folder, so that no file is taken for a package or a module.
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
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    // Building from source would run the package's `setup.py`.
    pip.arg("--only-binary=:all:");
    pip.arg("--target").arg(target);
    if let Some(from) = from {
        pip.args(["--no-index", "--find-links"]).arg(from);
    }
    pip.arg(requirement);
    pip
}

fn npm(package: &Package, target: &Path, from: Option<&Path>) -> Result<Command, String> {
    let mut npm = Command::new("npm");
    npm.args(["install", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier"]);
    npm.arg("--prefix").arg(target);
    match from {
        Some(from) => npm.arg("--offline").args(npm_archives::needed_for(package, from)?),
        None => npm.arg(package.requirement()),
    };
    Ok(npm)
}
