//! The libraries of a workspace, as rustdoc describes them in JSON.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::process::{cargo, output, run};

/// Those with which cargo-semver-checks itself runs rustdoc.
const FLAGS: &str = "-Z unstable-options --document-private-items --document-hidden-items --output-format=json --cap-lints=allow";

/// By the name under which a program imports each.
pub(super) type Libraries = BTreeMap<String, Value>;

pub(super) fn list(json: &Value) -> impl Iterator<Item = &Value> {
    json.as_array().into_iter().flatten()
}

pub(super) fn text(json: &Value) -> &str {
    json.as_str().unwrap_or_default()
}

pub(super) fn item<'l>(library: &'l Value, id: &Value) -> &'l Value {
    &library["index"][id.to_string()]
}

fn metadata(mut cargo: Command) -> Result<Value> {
    Ok(serde_json::from_slice(&output(cargo.args(["metadata", "--no-deps", "--format-version=1"]))?)?)
}

pub(super) fn target_folder() -> Result<PathBuf> {
    Ok(metadata(cargo())?["target_directory"].as_str().context("cargo names no target folder")?.into())
}

/// The libraries that may be published, of the workspace in which each `cargo()` runs.
pub(super) fn libraries(cargo: impl Fn() -> Command, target: &Path) -> Result<Libraries> {
    let (mut packages, mut names): (Vec<String>, Vec<String>) = Default::default();
    let workspace = metadata(cargo())?;
    for package in
        list(&workspace["packages"]).filter(|package| package["publish"] != Value::Array(Vec::new()))
    {
        let is_library = |target: &&Value| list(&target["kind"]).any(|kind| kind == "lib" || kind == "rlib");
        if let Some(library) = list(&package["targets"]).find(is_library) {
            packages.push(format!("--package={}", text(&package["name"])));
            names.push(text(&library["name"]).to_owned());
        }
    }
    ensure!(!names.is_empty(), "{} has no library", workspace["workspace_root"]);
    // Both sides write to one folder, and neither may take the other's files for its own.
    run(cargo().args(["clean", "--quiet", "--doc", "--target-dir"]).arg(target))?;
    run(cargo()
        .args(["doc", "--quiet", "--lib", "--no-deps", "--all-features", "--locked", "--target-dir"])
        .arg(target)
        .args(packages)
        .env("RUSTDOC", std::path::absolute("xtask/unstable-rustdoc")?)
        .env("RUSTDOCFLAGS", FLAGS))?;
    let read = |name: String| {
        let file = target.join(format!("doc/{name}.json"));
        let json = fs::read(&file).with_context(|| format!("rustdoc wrote no {}", file.display()))?;
        Ok((name, serde_json::from_slice(&json)?))
    };
    let mut libraries: Libraries = names.into_iter().map(read).collect::<Result<_>>()?;
    let aliases: Libraries = libraries
        .iter()
        .filter_map(|(name, library)| Some((name.clone(), seen_through(library, &libraries)?)))
        .collect();
    libraries.extend(aliases);
    Ok(libraries)
}

/// For a library that is only `pub use other::*`: the other, under its name. Neither check looks beyond one crate.
fn seen_through(library: &Value, all: &Libraries) -> Option<Value> {
    let root = item(library, &library["root"]);
    let [only] = root["inner"]["module"]["items"].as_array()?.as_slice() else { return None };
    let glob = Some(&item(library, only)["inner"]["use"]).filter(|import| import["is_glob"] == true)?;
    let mut other = all.get(text(&glob["source"]))?.clone();
    let id = other["root"].to_string();
    other["index"][id]["name"] = root["name"].clone();
    Some(other)
}
