//! Finding the package that has a missing Python or Node module.
//!
//! The best guide is what the student has required: in `requirements.txt`, in `package.json`, or in a call to
//! `pip` or `npm` during the build. That has the package's real name, and often its version.

use std::path::Path;

use super::catalogue::TOOLS;
use super::evidence::Evidence;
use super::packages::{is_requirement, stem};
use crate::assignment::file::LARGEST_FILE;
use crate::files;
use crate::matcher::Matcher;
use crate::need::{Need, Package};

/// A line of `requirements.txt`, up to its comment or its condition.
static REQUIREMENT: Matcher = Matcher::new(r"(?m)^([^#;\n]+)");

static PYTHON_IMPORT: Matcher = Matcher::new(r"(?m)^\s*(?:import|from)\s+(\w+)");
static NODE_IMPORT: Matcher = Matcher::new(r#"(?:require\s*\(|from\s|import\s)\s*['"]([@\w][^'"]*)"#);

pub(super) fn for_python_module(module: &str, evidence: &Evidence<'_>) -> Vec<Need> {
    let is_source = |name: &str| name.ends_with(".py") || !name.contains('.');
    let imported = found_in_files(&PYTHON_IMPORT, evidence.original, is_source);
    let package = match TOOLS.python_modules.iter().find(|known| known.name == module) {
        Some(known) => known.package.clone(),
        None => module.to_owned(),
    };
    needs_for(Package::Python(package), required_of_python(evidence), &imported, evidence)
}

pub(super) fn for_node_module(module: &str, evidence: &Evidence<'_>) -> Vec<Need> {
    let is_source = |name: &str| name.ends_with("js") || name.ends_with(".ts") || !name.contains('.');
    let imported = found_in_files(&NODE_IMPORT, evidence.original, is_source);
    needs_for(Package::Node(module.to_owned()), required_of_node(evidence), &imported, evidence)
}

/// The versions of a package that the student requires, and that are not provided.
pub(super) fn other_versions_of(package: &Package, evidence: &Evidence<'_>) -> Vec<Need> {
    let mut required = required_of_python(evidence);
    required.extend(required_of_node(evidence));
    required.retain(|other| other.stem() == package.stem() && !evidence.packages.has(other));
    required.into_iter().map(Need::of).collect()
}

/// The `missing` package, as the student names it.
///
/// A run stops at the first module that it misses. To spare the instructor a second round, the other packages
/// that are both `required` and `imported` are listed too.
fn needs_for(
    missing: Package,
    required: Vec<Package>,
    imported: &[String],
    evidence: &Evidence<'_>,
) -> Vec<Need> {
    let is_required = required.iter().any(|package| package.stem() == missing.stem());
    let mut needs: Vec<Need> = Vec::new();
    for package in required {
        let is_used =
            package.stem() == missing.stem() || imported.iter().any(|module| stem(module) == package.stem());
        if is_used && !evidence.packages.has(&package) {
            needs.push(Need::of(package));
        }
    }

    if needs.is_empty() && (is_required || evidence.packages.has(&missing)) {
        let package = missing.in_words();
        let what = format!("{package} to be found; it is provided, but the way it is started hides it");
        needs.push(Need::new(what, None));
    } else if !is_required {
        // The instructor must know, since anyone can publish a package under the name of a forgotten file.
        let mut guess = Need::of(missing);
        guess.what += ", or else a file of that name that was not handed in";
        needs.push(guess);
    }
    needs
}

fn required_of_python(evidence: &Evidence<'_>) -> Vec<Package> {
    let is_manifest = |name: &str| name.starts_with("requirements") && name.ends_with(".txt");
    let mut lines = requested_in_build("python", evidence);
    lines.extend(found_in_files(&REQUIREMENT, evidence.original, is_manifest));

    let requirements = lines.iter().map(|line| line.replace([' ', '\r'], ""));
    requirements.filter(|text| is_requirement(text)).map(Package::Python).collect()
}

fn required_of_node(evidence: &Evidence<'_>) -> Vec<Package> {
    let mut requirements = requested_in_build("node", evidence);
    for text in texts(evidence.original, |name| name == "package.json") {
        let manifest: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        for key in ["dependencies", "devDependencies"] {
            let Some(dependencies) = manifest[key].as_object() else { continue };
            for (name, version) in dependencies {
                if let Some(version) = version.as_str() {
                    requirements.push(format!("{name}@{version}"));
                }
            }
        }
    }
    requirements.into_iter().filter(|text| is_requirement(text)).map(Package::Node).collect()
}

/// What the build tried to install for one `language`.
fn requested_in_build(language: &str, evidence: &Evidence<'_>) -> Vec<String> {
    let prefix = format!("{language} ");
    evidence
        .install_requests
        .lines()
        .filter_map(|line| line.strip_prefix(&prefix))
        .map(str::to_owned)
        .collect()
}

/// The names that `matcher` finds in the student's files of some kind.
fn found_in_files(matcher: &Matcher, original: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    texts(original, is_wanted).flat_map(|text| matcher.names(&text)).collect()
}

/// The contents of each of the student's own files whose name `is_wanted`.
fn texts(original: &Path, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    let mut wanted = files::files_in(original);
    wanted.retain(|file| !file.iter().any(|part| part == "node_modules") && is_wanted(&files::name_of(file)));
    wanted.into_iter().filter_map(|file| whilst_languages::read_text(&original.join(file), LARGEST_FILE).ok())
}
