//! The libraries of a workspace, as rustdoc describes them in JSON.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::{cargo, output, run};

/// The flags with which cargo-semver-checks itself runs rustdoc.
const FLAGS: &str = "-Z unstable-options --document-private-items --document-hidden-items --output-format=json --cap-lints=allow";

/// The JSON of each library, by the name under which a program imports it.
pub(super) type Libraries = BTreeMap<String, Value>;

/// The elements of an array. Anything else has none.
pub(super) fn list(json: &Value) -> impl Iterator<Item = &Value> {
    json.as_array().into_iter().flatten()
}

/// The contents of a string. Anything else is empty.
pub(super) fn text(json: &Value) -> &str {
    json.as_str().unwrap_or_default()
}

/// The item with this id. It is null if the item is another library's.
pub(super) fn item<'l>(library: &'l Value, id: &Value) -> &'l Value {
    &library["index"][id.to_string()]
}

fn metadata(mut cargo: Command) -> Result<Value> {
    let json = output(cargo.args(["metadata", "--no-deps", "--format-version=1"]))?;
    Ok(serde_json::from_slice(&json)?)
}

pub(super) fn target_folder() -> Result<PathBuf> {
    let workspace = metadata(cargo())?;
    Ok(workspace["target_directory"].as_str().context("cargo names no target folder")?.into())
}

/// A word that changes with rustdoc's version and flags, since JSON from two versions cannot be compared.
pub(super) fn fingerprint() -> Result<String> {
    let mut hasher = DefaultHasher::new();
    output(Command::new("rustdoc").arg("--version"))?.hash(&mut hasher);
    FLAGS.hash(&mut hasher);
    Ok(format!("{:016x}", hasher.finish()))
}

/// Runs rustdoc on the libraries that may be published, of the workspace in which each `cargo()` runs.
pub(super) fn describe(cargo: impl Fn() -> Command, target: &Path) -> Result<Libraries> {
    let workspace = metadata(cargo())?;
    let packages = published_libraries(&workspace);
    ensure!(!packages.is_empty(), "{} has no library", workspace["workspace_root"]);

    // Every commit's files are written to one folder, and none may be taken for another's.
    run(cargo().args(["clean", "--quiet", "--doc", "--target-dir"]).arg(target))?;
    run(cargo()
        .args(["doc", "--quiet", "--lib", "--no-deps", "--all-features", "--locked", "--target-dir"])
        .arg(target)
        .args(packages.iter().map(|package| format!("--package={}", package.name)))
        .env("RUSTDOC", std::path::absolute("xtask/unstable-rustdoc")?)
        .env("RUSTDOCFLAGS", FLAGS))?;

    let mut libraries = Libraries::new();
    for Package { library, .. } in packages {
        libraries.insert(library.to_owned(), read(&file_of(library, &target.join("doc")))?);
    }

    let mut aliases = Libraries::new();
    for (name, library) in &libraries {
        if let Some(original) = original_of_alias(library, &libraries) {
            aliases.insert(name.clone(), original);
        }
    }
    libraries.extend(aliases);
    Ok(libraries)
}

/// A package and its library: `whilst-core` has `whilst_core`.
struct Package<'w> {
    name: &'w str,
    library: &'w str,
}

fn published_libraries(workspace: &Value) -> Vec<Package<'_>> {
    let is_library = |target: &&Value| list(&target["kind"]).any(|kind| kind == "lib" || kind == "rlib");
    let mut packages: Vec<Package<'_>> = Vec::new();
    for package in list(&workspace["packages"]) {
        // Cargo shows `publish = false` as an empty list of registries.
        let is_published = package["publish"] != Value::Array(Vec::new());
        if is_published && let Some(library) = list(&package["targets"]).find(is_library) {
            packages.push(Package { name: text(&package["name"]), library: text(&library["name"]) });
        }
    }
    packages
}

/// If a library is only `pub use other::*`, gives the other under the alias's name.
///
/// Neither check looks beyond one crate, so both would otherwise find the alias empty.
fn original_of_alias(library: &Value, all: &Libraries) -> Option<Value> {
    let root = item(library, &library["root"]);
    let [only_item] = root["inner"]["module"]["items"].as_array()?.as_slice() else { return None };
    let import = &item(library, only_item)["inner"]["use"];
    if import["is_glob"] != true {
        return None;
    }

    let mut original = all.get(text(&import["source"]))?.clone();
    let root_id = original["root"].to_string();
    original["index"][root_id]["name"] = root["name"].clone();
    Some(original)
}

/// Where a library's JSON is, in a folder that rustdoc or [`save`] has written.
pub(super) fn file_of(library: &str, folder: &Path) -> PathBuf {
    folder.join(format!("{library}.json"))
}

fn read(file: &Path) -> Result<Value> {
    let json = fs::read(file).with_context(|| format!("rustdoc wrote no {}", file.display()))?;
    Ok(serde_json::from_slice(&json)?)
}

pub(super) fn save(libraries: &Libraries, folder: &Path) -> Result<()> {
    for (name, library) in libraries {
        fs::write(file_of(name, folder), library.to_string())?;
    }
    Ok(())
}

pub(super) fn load(folder: &Path) -> Result<Libraries> {
    let mut libraries = Libraries::new();
    for entry in fs::read_dir(folder)? {
        let file = entry?.path();
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        libraries.insert(name, read(&file)?);
    }
    Ok(libraries)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn saved_libraries_are_loaded_under_their_names() {
        let libraries =
            Libraries::from([("a_b".to_owned(), json!({"root": 1})), ("c".to_owned(), json!({}))]);
        let folder = tempfile::tempdir().unwrap();
        save(&libraries, folder.path()).unwrap();
        assert_eq!(load(folder.path()).unwrap(), libraries);
    }

    #[test]
    fn only_libraries_that_may_be_published_are_described() {
        let workspace = json!({"packages": [
            {"name": "a-b", "publish": null, "targets": [{"name": "a_b", "kind": ["lib"]}]},
            {"name": "private", "publish": [], "targets": [{"name": "private", "kind": ["lib"]}]},
            {"name": "tool", "publish": null, "targets": [{"name": "tool", "kind": ["bin"]}]},
        ]});
        let packages = published_libraries(&workspace);
        let found: Vec<[&str; 2]> = packages.iter().map(|package| [package.name, package.library]).collect();
        assert_eq!(found, [["a-b", "a_b"]]);
    }
}
