//! The Python and Node packages that an instructor has set up for one assignment.
//!
//! Each has a folder of its own, so that students can have different versions of one package.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use whilst_sandbox::Cell;

use super::matching::shows;
use super::need::Package;
use crate::{Assignment, files};

/// The file, in a package's folder, that says what was asked for.
pub(super) const LABEL: &str = "whilst-package.json";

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
    pub(super) fn requirement(&self) -> &str {
        let (Package::Debian(name) | Package::Python(name) | Package::Node(name)) = self;
        name
    }

    /// Without the version.
    pub(super) fn name(&self) -> &str {
        let text = self.requirement();
        let end = text.char_indices().skip(1).find(|(_, c)| "@<>=!~[".contains(*c));
        &text[..end.map_or(text.len(), |(index, _)| index)]
    }

    pub(super) fn stem(&self) -> String {
        stem(self.name())
    }

    pub(super) fn folder_name(&self) -> String {
        let kind = if matches!(self, Package::Node(_)) { "node" } else { "python" };
        crate::files::file_stem(&format!("{kind}-{}", self.requirement()))
    }
}

/// What is in an assignment's folder of packages.
#[derive(Clone, Debug)]
pub(crate) struct Packages {
    pub(crate) folder: PathBuf,
    pub(crate) provided: Vec<Package>,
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

    /// The same packages in a new `folder`, where any user can read them and run their commands.
    pub(crate) fn copy_for_everyone(&self, folder: &Path) -> io::Result<Packages> {
        if self.provided.is_empty() {
            return Ok(self.clone());
        }
        files::copy_folder(&self.folder, folder)?;
        for entry in WalkDir::new(folder) {
            files::set_mode(entry?.path(), 0o755)?;
        }
        Ok(Packages { folder: folder.to_owned(), provided: self.provided.clone() })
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
