//! The Python and Node packages that an instructor has set up for one assignment.
//!
//! Each has a folder of its own, so that students can have different versions of one package.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use whilst_sandbox::Cell;

use super::matching::shows;
use super::need::{Need, Package};
use crate::error::At;
use crate::{Assignment, GradeError, files};

/// The file, in a package's folder, that says what was asked for.
const LABEL: &str = "whilst-package.json";

/// A name with perhaps a version, and nothing that an installer would take for an option, a path or an address.
pub(super) fn is_requirement(text: &str) -> bool {
    let pattern = r"^(?:@[a-z0-9][\w.-]*/)?[A-Za-z0-9][\w.-]*(?:\[[\w,-]+\])?(?:@[\w^~<>=*][\w.^~<>=*-]*|(?:,?[<>=!~]=?[\w.*+]+)*)$";
    text.len() < 100 && shows(pattern, text) && !shows(r"(?i)\.(?:whl|zip|t?gz|tar|txt|py)$", text)
}

/// The first word of a name, which a package and its module mostly share, as `lark-parser` and `lark` do.
pub(super) fn stem(name: &str) -> String {
    let name = name.trim_start_matches("python-");
    name.split(|c: char| !c.is_alphanumeric())
        .find(|word| !word.is_empty())
        .unwrap_or_default()
        .to_lowercase()
}

impl Package {
    fn requirement(&self) -> &str {
        let (Package::Debian(name) | Package::Python(name) | Package::Node(name)) = self;
        name
    }

    /// Without the version.
    fn name(&self) -> &str {
        let text = self.requirement();
        let end = text.char_indices().skip(1).find(|(_, c)| "@<>=!~[".contains(*c));
        &text[..end.map_or(text.len(), |(index, _)| index)]
    }

    pub(super) fn stem(&self) -> String {
        stem(self.name())
    }

    fn folder_name(&self) -> String {
        let kind = if matches!(self, Package::Node(_)) { "node" } else { "python" };
        crate::report::file_stem(&format!("{kind}-{}", self.requirement()))
    }
}

/// What is in an assignment's folder of packages.
#[derive(Debug)]
pub(crate) struct Packages {
    pub(crate) folder: PathBuf,
    provided: Vec<Package>,
}

impl Packages {
    pub(crate) fn of(assignment: &Assignment) -> Packages {
        let folder = assignment.packages_folder();
        let labels = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path().join(LABEL));
        let mut provided: Vec<Package> =
            labels.filter_map(|label| serde_json::from_slice(&fs::read(label).ok()?).ok()).collect();
        provided.sort();
        provided.dedup();
        Packages { folder, provided }
    }

    pub(super) fn has(&self, package: &Package) -> bool {
        self.provided.contains(package)
    }

    /// Those whose files an error message names.
    pub(super) fn blamed_in<'s>(&'s self, log: &'s str) -> impl Iterator<Item = &'s Package> {
        self.provided.iter().filter(|package| log.contains(&format!("/{}/", package.folder_name())))
    }

    /// The other versions of a package.
    pub(super) fn rivals<'s>(&'s self, package: &'s Package) -> impl Iterator<Item = &'s Package> {
        self.provided.iter().filter(move |other| *other != package && other.stem() == package.stem())
    }

    fn in_order<'s>(&'s self, preferred: &'s [&'s Package]) -> impl Iterator<Item = (&'s Package, PathBuf)> {
        preferred
            .iter()
            .copied()
            .chain(&self.provided)
            .map(|package| (package, self.folder.join(package.folder_name())))
    }

    /// Links the Node packages into `work`, since `import` looks nowhere else.
    pub(super) fn link(&self, work: &Path, preferred: &[&Package]) -> io::Result<()> {
        for (package, folder) in
            self.in_order(preferred).filter(|(package, _)| matches!(package, Package::Node(_)))
        {
            let inner = Path::new("node_modules").join(package.name());
            if work.join(&inner).symlink_metadata().is_err() {
                files::link(&folder.join(&inner), &work.join(&inner))?;
            }
        }
        Ok(())
    }

    /// The cell, with the packages and their commands on its search paths.
    pub(super) fn offer(&self, cell: Cell, preferred: &[&Package]) -> Cell {
        let (mut modules, mut commands): (Vec<PathBuf>, Vec<PathBuf>) = Default::default();
        for (package, folder) in self.in_order(preferred) {
            if matches!(package, Package::Node(_)) {
                commands.push(folder.join("node_modules/.bin"));
            } else {
                commands.push(folder.join("bin"));
                modules.push(folder);
            }
        }
        cell.searching_first("PYTHONPATH", modules).searching_first("PATH", commands)
    }
}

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
    let mut installer = match package {
        Package::Node(_) => npm(package, target, from)?,
        _ => pip(package, target, from),
    };
    // In an empty folder, so that no file is taken for a package or a module.
    let output = installer.current_dir(target).stdin(Stdio::null()).output();
    let output = output.map_err(|cause| format!("cannot start {:?}: {cause}", installer.get_program()))?;
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().to_owned())
    }
}

fn pip(package: &Package, target: &Path, from: Option<&Path>) -> Command {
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
    pip.arg(package.requirement());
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
    // As `npm pack` names them. The others may be what it depends on.
    let own =
        format!(r"^{}-\d.*\.tgz$", regex_lite::escape(&package.name().replace('@', "").replace('/', "-")));
    let archives: Vec<PathBuf> =
        files::files_in(from).into_iter().filter(|file| files::name_of(file).ends_with(".tgz")).collect();
    if !archives.iter().any(|archive| shows(&own, &files::name_of(archive))) {
        return Err(format!("`{}` has no archive of it, such as `npm pack` makes", from.display()));
    }
    npm.arg("--offline").args(archives.iter().map(|archive| from.join(archive)));
    Ok(npm)
}
