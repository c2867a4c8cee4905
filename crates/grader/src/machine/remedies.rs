//! Which repairs are worth trying after a failure.

use std::path::PathBuf;

use super::catalogue::{Remedy, SIGNS, Sign};
use super::evidence::Evidence;
use super::repair::{GHC, Repair};
use super::{executable, placeholders, signs, starts, tools};
use crate::files;
use crate::matcher::Matcher;

/// The line with which `make` reports that one of its commands failed.
static MAKE_STOPPED: Matcher = Matcher::new(r"\*\*\* .*Error");

static FILE_NAME: Matcher = Matcher::new(r"([\w-]+\.\w+)\b");

/// A Haskell module without dots in its name, which is looked for in a file of that name.
static LOCAL_MODULE: Matcher = Matcher::new(r"Could not find module [‘`](\w+)[’']");

/// The repairs that the evidence suggests, the best first.
pub(crate) fn remedies(evidence: &Evidence<'_>) -> Vec<Repair> {
    let mut repairs = other_commands(evidence.log);
    repairs.extend(other_pythons(evidence.log));
    repairs.extend(other_package_versions(evidence));
    for sign in SIGNS.all() {
        repairs.extend(from_catalogue(sign, evidence.log));
    }
    repairs.extend(other_letter_case(evidence));

    // The rest applies only where the student's own build makes the program.
    let Some(program) = evidence.program else { return repairs };
    let compiled = executable::compiled_files(evidence.original);
    if !compiled.is_empty() {
        repairs.push(Repair::SetAside(compiled));
    }

    // While a library is missing, no other way of building or starting will do better.
    if !signs::absent_libraries(evidence).is_empty() {
        return repairs;
    }
    if !evidence.started && evidence.log.contains("make") {
        repairs.push(add_argument("make", files::name_of(program), "with the program as its target"));
        if MAKE_STOPPED.is_match(evidence.log) {
            repairs.push(add_argument("make", "-i".to_owned(), "past the commands that fail"));
        }
    }
    if evidence.started && evidence.ignored_input {
        repairs.push(Repair::InputAsArgument);
    }
    repairs.extend(starts::other_starts(evidence, program));
    repairs
}

/// The repair that runs a program under Python 2, if that is installed.
pub(crate) fn with_python_2() -> Option<Repair> {
    Some(substitute(&["python", "python3"], tools::installed("python2")?))
}

fn substitute(commands: &[&str], by: PathBuf) -> Repair {
    Repair::Substitute { commands: commands.iter().map(|&command| command.to_owned()).collect(), by }
}

fn add_argument(command: &str, argument: String, why: &str) -> Repair {
    Repair::Add { commands: vec![command.to_owned()], arguments: vec![argument], why: why.to_owned() }
}

/// An installed program in place of each missing command, such as `g++` for `clang++`.
fn other_commands(log: &str) -> Vec<Repair> {
    let mut repairs: Vec<Repair> = Vec::new();
    for command in signs::absent_commands(log) {
        // A substitute is found through `PATH`, which a full path goes around.
        if command.starts_with('/') {
            continue;
        }
        for program in tools::substitutes(&command) {
            repairs.push(substitute(&[&command], program));
        }
    }
    repairs
}

fn other_pythons(log: &str) -> Vec<Repair> {
    let python_is = |name: &str| tools::installed(name).map(|by| substitute(&["python"], by));
    if SIGNS.python_2.matcher.is_match(log) {
        Vec::from_iter(with_python_2())
    } else if SIGNS.other_python_3.matcher.is_match(log) {
        tools::other_pythons().into_iter().map(|by| substitute(&["python3", "python"], by)).collect()
    } else if log.contains("Non-ASCII character") {
        // Only Python 2 says this.
        Vec::from_iter(python_is("python3"))
    } else if log.contains("Traceback") && !log.contains("No module named") {
        // On many students' machines `python` is still Python 2.
        Vec::from_iter(python_is("python2"))
    } else {
        Vec::new()
    }
}

/// Each other provided version of a package that the program failed in.
fn other_package_versions(evidence: &Evidence<'_>) -> Vec<Repair> {
    let packages = evidence.packages;
    let others = packages.blamed_in(evidence.log).flat_map(|blamed| packages.other_versions(blamed));
    others.cloned().map(Repair::Prefer).collect()
}

/// The repairs that the catalogue has for a `sign`, if the `log` shows that.
fn from_catalogue(sign: &Sign, log: &str) -> Vec<Repair> {
    let Some(remedy) = &sign.remedy else { return Vec::new() };
    if !sign.matcher.is_match(log) {
        return Vec::new();
    }

    let mut repairs: Vec<Repair> = Vec::new();
    match remedy {
        Remedy::Arguments { commands, add, why } => {
            repairs.push(Repair::Add {
                commands: commands.clone(),
                arguments: add.clone(),
                why: why.clone(),
            });
        }
        Remedy::DropOption { commands } => {
            for argument in sign.matcher.names(log) {
                repairs.push(Repair::Replace { commands: commands.clone(), argument, by: None });
            }
        }
        Remedy::Prelude { text, why } => {
            repairs.push(Repair::Module { name: "Prelude".to_owned(), text: text.clone(), why: why.clone() });
        }
        Remedy::Placeholders => repairs.extend(placeholders::repair(&sign.matcher.groups(log))),
        Remedy::ExposePackage => {
            for package in sign.matcher.names(log) {
                repairs.push(add_argument(
                    GHC,
                    format!("-package={package}"),
                    "with a hidden package exposed",
                ));
            }
        }
        Remedy::DropVersion => {
            for groups in sign.matcher.groups(log) {
                let Ok([argument, package]) = <[String; 2]>::try_from(groups) else { continue };
                repairs.push(Repair::Replace { commands: vec![GHC.to_owned()], argument, by: Some(package) });
            }
        }
    }
    repairs
}

/// Lets `parser.h` be found as `Parser.h`, as it is on macOS and Windows, if the log names it so.
fn other_letter_case(evidence: &Evidence<'_>) -> Option<Repair> {
    let mut wanted = FILE_NAME.names(evidence.log);
    for module in LOCAL_MODULE.names(evidence.log) {
        wanted.push(module + ".hs");
    }

    for file in files::files_in(evidence.original) {
        let actual = files::name_of(&file);
        for spelling in &wanted {
            if *spelling == actual || !spelling.eq_ignore_ascii_case(&actual) {
                continue;
            }
            let name = file.with_file_name(spelling);
            if evidence.built.join(&name).symlink_metadata().is_err() {
                return Some(Repair::Alias { name, file });
            }
        }
    }
    None
}
