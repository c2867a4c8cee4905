//! The packages that a student has named, in a build or in a manifest, and which of them a missing module is in.

use std::path::Path;

use super::Evidence;
use super::matching::names;
use super::need::{Need, Package};
use super::packages::{is_requirement, stem};
use crate::assignment::file::LARGEST_FILE;
use crate::files;

/// Modules whose package has an unlike name.
const PYTHON_NAMES: &[(&str, &str)] =
    &[("antlr4", "antlr4-python3-runtime"), ("yaml", "PyYAML"), ("attr", "attrs")];

fn texts(original: &Path, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    let own =
        files::files_in(original).into_iter().filter(|file| !file.iter().any(|part| part == "node_modules"));
    own.filter(move |file| is_wanted(&files::name_of(file)))
        .filter_map(|file| whilst_languages::read_text(&original.join(file), LARGEST_FILE).ok())
}

fn asked_of<'e>(manager: &'e str, evidence: &'e Evidence<'_>) -> impl Iterator<Item = String> + 'e {
    evidence
        .asked
        .lines()
        .filter_map(move |line| Some(line.strip_prefix(manager)?.strip_prefix(' ')?.to_owned()))
}

fn python(evidence: &Evidence<'_>) -> Vec<Package> {
    let listed = texts(evidence.original, |name| name.starts_with("requirements") && name.ends_with(".txt"));
    let lines = listed.flat_map(|text| names(r"(?m)^([^#;\n]+)", &text));
    let all = asked_of("python", evidence).chain(lines).map(|line| line.replace([' ', '\r'], ""));
    all.filter(|name| is_requirement(name)).map(Package::Python).collect()
}

fn node(evidence: &Evidence<'_>) -> Vec<Package> {
    let mut all: Vec<String> = asked_of("node", evidence).collect();
    for text in texts(evidence.original, |name| name == "package.json") {
        let manifest: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        let listed =
            ["dependencies", "devDependencies"].into_iter().filter_map(|key| manifest[key].as_object());
        all.extend(
            listed.flatten().filter_map(|(name, version)| Some(format!("{name}@{}", version.as_str()?))),
        );
    }
    all.into_iter().filter(|name| is_requirement(name)).map(Package::Node).collect()
}

pub(super) fn for_python(module: &str, evidence: &Evidence<'_>) -> Vec<Need> {
    let sources = texts(evidence.original, |name| name.ends_with(".py") || !name.contains('.'));
    let imported: Vec<String> =
        sources.flat_map(|text| names(r"(?m)^\s*(?:import|from)\s+(\w+)", &text)).collect();
    let usual = PYTHON_NAMES.iter().find(|(own, _)| *own == module).map_or(module, |(_, package)| package);
    choose(Package::Python(usual.to_owned()), python(evidence), &imported, evidence)
}

pub(super) fn for_node(module: &str, evidence: &Evidence<'_>) -> Vec<Need> {
    let sources =
        texts(evidence.original, |name| name.ends_with("js") || name.ends_with(".ts") || !name.contains('.'));
    let imported: Vec<String> = sources
        .flat_map(|text| names(r#"(?:require\s*\(|from\s|import\s)\s*['"]([@\w][^'"]*)"#, &text))
        .collect();
    choose(Package::Node(module.to_owned()), node(evidence), &imported, evidence)
}

/// The `missing` package as the student names it. A run stops at the first, so also the others that are imported.
fn choose(missing: Package, wishes: Vec<Package>, imported: &[String], evidence: &Evidence<'_>) -> Vec<Need> {
    let is_named = wishes.iter().any(|wish| wish.stem() == missing.stem());
    let is_used = |wish: &Package| {
        wish.stem() == missing.stem() || imported.iter().any(|name| stem(name) == wish.stem())
    };
    let mut needs: Vec<Need> = wishes
        .into_iter()
        .filter(|wish| is_used(wish) && !evidence.packages.has(wish))
        .map(Need::of)
        .collect();
    if needs.is_empty() && (is_named || evidence.packages.has(&missing)) {
        let what = format!(
            "{} to be found; it is provided, but the way it is started hides it",
            Need::of(missing).what
        );
        needs.push(Need::new(what, None));
    } else if !is_named {
        // The instructor must know, since anyone can publish a package under the name of a forgotten file.
        let mut guess = Need::of(missing);
        guess.what += ", or else a file of that name that was not handed in";
        needs.push(guess);
    }
    needs
}

/// The versions of a package that the student names, and that are not provided.
pub(super) fn versions_of(package: &Package, evidence: &Evidence<'_>) -> Vec<Need> {
    let wishes = python(evidence).into_iter().chain(node(evidence));
    wishes
        .filter(|wish| wish.stem() == package.stem() && !evidence.packages.has(wish))
        .map(Need::of)
        .collect()
}
