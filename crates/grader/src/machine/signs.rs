//! Telling from what a failure printed that the machine lacks something.
//!
//! A failure that shows none of the signs in the catalogue is the student's own.

use std::ffi::OsStr;
use std::path::Path;

use super::catalogue::{Lack, SIGNS, Sign, TOOLS};
use super::evidence::Evidence;
use super::{executable, requirements, tools};
use crate::files;
use crate::matcher::Matcher;
use crate::need::{Need, Package};

/// Commands that no package would provide. Two are a shell's own words, and `whilst` is hidden on purpose.
const NEVER_NEEDED: &[&str] = &["source", "deactivate", "whilst"];

/// How the names of Haskell's library modules start. Any other module is taken for the student's own.
static HASKELL_LIBRARY: Matcher =
    Matcher::new(r"^(?:Control|Data|Text|System|Test|GHC|Language|Distribution|Graphics|Numeric)\.");

/// All that the machine lacks, by the evidence of a program that does not work at all.
pub(crate) fn needs(evidence: &Evidence<'_>) -> Vec<Need> {
    let mut needs: Vec<Need> = Vec::new();
    for sign in SIGNS.all() {
        needs.extend(fixed_need(sign, evidence.log));
        if matches!(sign.need, Some(Lack::HaskellExport)) {
            needs.extend(absent_exports(sign, evidence));
        }
    }
    // A module such as `imp` comes with another version of Python, and must not be taken for a package.
    if !SIGNS.other_python_3.matcher.is_match(evidence.log) {
        needs.extend(absent_parts(evidence));
    }
    needs.extend(other_absent_commands(evidence));

    // These two are guesses, so they count only where nothing else was found.
    if needs.is_empty() {
        for package in evidence.packages.blamed_in(evidence.log) {
            needs.extend(other_versions(package, evidence));
        }
        needs.extend(other_system(evidence));
    }
    distinct(needs)
}

/// The modules, libraries and well-known commands that could not be found.
pub(crate) fn absent_parts(evidence: &Evidence<'_>) -> Vec<Need> {
    let mut needs = absent_libraries(evidence);
    for command in absent_commands(evidence.log) {
        if tools::is_known(&command) {
            needs.push(tools::need(&command));
        }
    }
    distinct(needs)
}

/// Python 2, if the `log` shows that the program was written for it.
pub(crate) fn need_for_python_2(log: &str) -> Option<Need> {
    fixed_need(&SIGNS.python_2, log)
}

/// The commands that a shell, `make` or `env` could not find.
pub(super) fn absent_commands(log: &str) -> Vec<String> {
    let mut commands = SIGNS.absent_command.matcher.names(log);
    commands.retain(|command| !NEVER_NEEDED.contains(&command.as_str()));
    commands
}

/// The modules and libraries that could not be found, apart from those that the student should have handed in.
pub(super) fn absent_libraries(evidence: &Evidence<'_>) -> Vec<Need> {
    let mut needs: Vec<Need> = Vec::new();
    for sign in SIGNS.all() {
        let Some(lack) = &sign.need else { continue };
        for name in sign.matcher.names(evidence.log) {
            needs.extend(library_needs(lack, &name, evidence));
        }
    }
    needs
}

/// What it takes to provide the module or library of this `name`.
fn library_needs(lack: &Lack, name: &str, evidence: &Evidence<'_>) -> Vec<Need> {
    match lack {
        Lack::PythonModule if is_handed_in(name, evidence.original) => Vec::new(),
        Lack::PythonModule => requirements::for_python_module(name, evidence),
        Lack::NodeModule => requirements::for_node_module(name, evidence),
        Lack::HaskellModule => Vec::from_iter(haskell_module(name)),
        Lack::Library { kind, debian } => {
            let top_folder = name.split('/').next().unwrap_or_default();
            if is_handed_in(top_folder, evidence.original) {
                return Vec::new();
            }
            let known = debian.iter().find(|(start, _)| name.starts_with(*start));
            let package = known.map(|(_, package)| package.as_str());
            vec![Need::new(format!("{kind} `{name}`"), package)]
        }
        Lack::Fixed { .. } | Lack::HaskellExport => Vec::new(),
    }
}

fn haskell_module(module: &str) -> Option<Need> {
    if let Some(known) = TOOLS.haskell_modules.iter().find(|known| module.starts_with(&known.name)) {
        Some(Need::new(format!("the Haskell module `{}`", known.name), Some(&known.package)))
    } else if HASKELL_LIBRARY.is_match(module) {
        Some(Need::new(format!("the Haskell module `{module}`"), None))
    } else {
        None
    }
}

fn fixed_need(sign: &Sign, log: &str) -> Option<Need> {
    match &sign.need {
        Some(Lack::Fixed { what, debian }) if sign.matcher.is_match(log) => {
            Some(Need::new(what, debian.as_deref()))
        }
        _ => None,
    }
}

/// The names that the student imports from a library, and that only another GHC has there.
fn absent_exports(sign: &Sign, evidence: &Evidence<'_>) -> Vec<Need> {
    let mut needs: Vec<Need> = Vec::new();
    for groups in sign.matcher.groups(evidence.log) {
        let [module, name] = groups.as_slice() else { continue };
        let file_stem = module.rsplit('.').next().unwrap_or_default();
        if !is_handed_in(file_stem, evidence.original) {
            needs.push(Need::new(format!("a GHC whose `{module}` has `{name}`"), None));
        }
    }
    needs
}

/// The missing commands, well known or not, that the student's own files do not account for.
fn other_absent_commands(evidence: &Evidence<'_>) -> Vec<Need> {
    let mut needs: Vec<Need> = Vec::new();
    for command in absent_commands(evidence.log) {
        if command.starts_with('/') || is_handed_in(&command, evidence.original) {
            continue;
        }
        // A shell that is given a Python script finds no command in any line of it. So once the program has
        // started, only the command in its `#!/usr/bin/env` line counts.
        if !evidence.started || is_missed_by_env(&command, evidence.log) {
            needs.push(tools::need(&command));
        }
    }
    needs
}

fn is_missed_by_env(command: &str, log: &str) -> bool {
    Matcher::from(format!("env: .?{}", regex_lite::escape(command))).is_match(log)
}

/// A program that fails at once inside a package may have been written for another version of that.
fn other_versions(package: &Package, evidence: &Evidence<'_>) -> Vec<Need> {
    let pinned = requirements::other_versions_of(package, evidence);
    if !pinned.is_empty() {
        return pinned;
    }
    let what = format!("perhaps another version of {}, in which it fails", package.in_words());
    vec![Need::new(what, None)]
}

/// What it takes to run the program, if that was handed in ready-made for another system.
fn other_system(evidence: &Evidence<'_>) -> Option<Need> {
    let program = evidence.program?;
    let system = executable::foreign_system(&executable::start_of(&evidence.built.join(program)))?;
    let what = format!("a machine that runs `{}`, which was compiled for {system}", program.display());
    Some(Need::new(what, None))
}

/// Whether the student has a file or a folder of this name, whatever its extension.
fn is_handed_in(name: &str, original: &Path) -> bool {
    let is_named =
        |part: &OsStr| Path::new(part).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(name));
    files::files_in(original).iter().any(|file| file.iter().any(is_named))
}

fn distinct(mut needs: Vec<Need>) -> Vec<Need> {
    needs.sort();
    needs.dedup();
    needs
}
