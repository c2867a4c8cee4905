//! Choosing among the archives that `npm pack` has made.
//!
//! pip can search a folder for the right version, but npm installs whichever archives it is given.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use semver::{Version, VersionReq};
use serde::Deserialize;

use crate::assignment::file::LARGEST_FILE;
use crate::files;
use crate::need::Package;

/// An archive's `package.json`.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Manifest {
    name: String,
    version: String,
    dependencies: BTreeMap<String, String>,
    optional_dependencies: BTreeMap<String, String>,
    peer_dependencies: BTreeMap<String, String>,
}

struct Archive {
    path: PathBuf,
    version: Version,
    manifest: Manifest,
}

/// The newest archive in the `folder` that has the version of the `package`, and the same for all that it depends on.
pub(super) fn needed_for(package: &Package, folder: &Path) -> Result<Vec<PathBuf>, String> {
    let mut archives: Vec<Archive> =
        files::files_in(folder).iter().filter_map(|file| read(folder.join(file))).collect();
    archives.sort_by(|a, b| b.version.cmp(&a.version));

    let range = package.requirement()[package.name().len()..].trim_start_matches('@');
    let Some(root) = newest(&archives, package.name(), range) else {
        return Err(why_none_fits(package, &archives, folder));
    };

    let mut chosen: BTreeMap<&str, &Archive> = BTreeMap::new();
    let mut pending = vec![root];
    while let Some(archive) = pending.pop() {
        let Manifest { name, dependencies, optional_dependencies, peer_dependencies, .. } = &archive.manifest;
        if chosen.contains_key(name.as_str()) {
            continue;
        }
        chosen.insert(name, archive);
        for (name, range) in dependencies.iter().chain(optional_dependencies).chain(peer_dependencies) {
            // If it has no archive, npm will say whether it can do without.
            if let Some(dependency) = newest(&archives, name, range) {
                pending.push(dependency);
            }
        }
    }
    Ok(chosen.values().map(|archive| archive.path.clone()).collect())
}

/// The first of the `archives` that fits, which are sorted with the newest first.
fn newest<'a>(archives: &'a [Archive], name: &str, range: &str) -> Option<&'a Archive> {
    archives.iter().find(|archive| archive.manifest.name == name && is_in_range(&archive.version, range))
}

fn why_none_fits(package: &Package, archives: &[Archive], folder: &Path) -> String {
    let others = archives.iter().filter(|archive| archive.manifest.name == package.name());
    let versions: Vec<String> = others.map(|archive| archive.version.to_string()).collect();
    if versions.is_empty() {
        format!("`{}` has no archive of it, such as `npm pack` makes", folder.display())
    } else {
        format!("`{}` has no archive of that version, only of {}", folder.display(), versions.join(", "))
    }
}

/// None if the file is no archive of a package.
fn read(path: PathBuf) -> Option<Archive> {
    if path.extension()? != "tgz" {
        return None;
    }
    let mut tar = tar::Archive::new(flate2::read::GzDecoder::new(File::open(&path).ok()?));

    // All files are in one folder, which is usually called `package`.
    let is_manifest = |inner: &Path| inner.components().count() == 2 && inner.ends_with("package.json");
    let mut entries = tar.entries().ok()?.map_while(Result::ok);
    let entry = entries.find(|entry| entry.path().is_ok_and(|inner| is_manifest(&inner)))?;

    let manifest: Manifest = serde_json::from_reader(entry.take(LARGEST_FILE)).ok()?;
    let version = Version::parse(&manifest.version).ok()?;
    Some(Archive { path, version, manifest })
}

/// The `range` is as npm writes it.
fn is_in_range(version: &Version, range: &str) -> bool {
    let holds = |comparator: &String| VersionReq::parse(comparator).is_ok_and(|bound| bound.matches(version));
    let is_met = |alternative: &str| comparators(alternative).iter().all(holds);
    range == "latest" || range.split("||").any(is_met)
}

/// Translates a range from npm's notation to Cargo's: `>= 1 <2` gives `>=1` and `<2`.
///
/// A bare `1.2` becomes `=1.2`, since to Cargo it would also admit 1.3.
fn comparators(range: &str) -> Vec<String> {
    if let Some((lowest, highest)) = range.split_once(" - ") {
        return vec![format!(">={lowest}"), format!("<={highest}")];
    }
    let mut comparators: Vec<String> = Vec::new();
    // An operator may stand apart from its version, so it is kept until that comes.
    let mut operator = String::new();
    for word in range.split_whitespace() {
        let version = word.trim_start_matches(['<', '>', '=', '~', '^']);
        operator += &word[..word.len() - version.len()];
        if version.is_empty() {
            continue;
        }
        if operator.is_empty() && !matches!(version, "*" | "x" | "X") {
            operator.push('=');
        }
        comparators.push(std::mem::take(&mut operator) + version.trim_start_matches('v'));
    }
    comparators
}

#[cfg(test)]
mod tests {
    use super::{Version, is_in_range};

    #[test]
    fn ranges_mean_what_they_do_to_npm() {
        let version = Version::new(1, 3, 2);
        let admitted = [
            "",
            "*",
            "latest",
            "1",
            "1.3",
            "1.x",
            "v1.3.2",
            "^1.2.0",
            "~1.3.0",
            ">= 1 <2",
            "1.0 - 1.3",
            "0.9 || 1",
        ];
        for range in admitted {
            assert!(is_in_range(&version, range), "{range}");
        }
        for range in ["1.2", "1.3.1", "1.2.x", "~1.2.0", "^0.1", ">=1 <1.3", "1.0 - 1.2", "0 || 2", "next"] {
            assert!(!is_in_range(&version, range), "{range}");
        }
    }
}
