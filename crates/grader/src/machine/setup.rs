//! Putting repairs into effect on a copy of the work.
//!
//! Most repairs change how a command is called. For each such command a small shell script of the same name is
//! put first on `PATH`. It changes the arguments, and then calls the real program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::Path;

use whilst_sandbox::Cell;

use super::packages::Packages;
use super::repair::{GHC, Repair};
use super::{stand_ins, tools};
use crate::files;
use crate::need::{Package, quoted};

/// Starts the command after it with all of the standard input as one more argument.
const PASS_INPUT_AS_ARGUMENT: [&str; 4] = ["/bin/sh", "-c", r#"exec "$@" "$(cat)""#, "sh"];

/// Adds the stand-ins, the packages and the `repairs` to a fresh copy of the work, in which nothing has run yet.
pub(crate) fn apply(repairs: &[Repair], work: &Path, packages: &Packages) -> io::Result<()> {
    stand_ins::write(work)?;
    packages.link(work, &preferred_packages(repairs))?;
    for repair in repairs {
        change_files(repair, work)?;
    }
    for (command, wrapper) in wrappers(repairs, work) {
        if let Some(script) = wrapper.script(command) {
            files::write_new(&stand_ins::commands_folder(work).join(command), &script, 0o755)?;
        }
    }
    Ok(())
}

/// A cell whose commands look first among the stand-ins in `work`, and then among the packages.
pub(crate) fn with_search_paths(cell: Cell, repairs: &[Repair], work: &Path, packages: &Packages) -> Cell {
    let cell = packages.add_to_search_paths(cell, &preferred_packages(repairs));
    stand_ins::add_to_search_paths(cell, work)
}

/// The script that builds the work, given the `usual` one.
pub(crate) fn build_script<'r>(repairs: &'r [Repair], usual: Option<&'r str>) -> Option<&'r str> {
    for repair in repairs {
        if let Repair::InstructorsBuild(script) = repair {
            return Some(script);
        }
    }
    usual
}

/// The command that starts the work, given the `usual` one.
pub(crate) fn start_command(repairs: &[Repair], usual: &[String]) -> Vec<String> {
    let mut command: Vec<String> = Vec::new();
    if repairs.contains(&Repair::InputAsArgument) {
        command.extend(PASS_INPUT_AS_ARGUMENT.map(str::to_owned));
    }
    command.extend_from_slice(repairs.iter().find_map(Repair::start).unwrap_or(usual));
    command
}

/// The latest preference comes first.
fn preferred_packages(repairs: &[Repair]) -> Vec<&Package> {
    let mut preferred = Vec::new();
    for repair in repairs.iter().rev() {
        if let Repair::Prefer(package) = repair {
            preferred.push(package);
        }
    }
    preferred
}

fn change_files(repair: &Repair, work: &Path) -> io::Result<()> {
    match repair {
        Repair::Module { name, text, .. } => {
            let file = name.replace('.', "/") + ".hs";
            files::write_new(&stand_ins::haskell_folder(work).join(file), text, 0o644)
        }
        Repair::SetAside(compiled) => compiled.iter().try_for_each(|file| fs::remove_file(work.join(file))),
        Repair::Alias { name, file } => files::link(&work.join(file), &work.join(name)),
        _ => Ok(()),
    }
}

/// How calls to one command are passed on.
#[derive(Default)]
struct Wrapper<'r> {
    /// The program to call, if that is not the installed one of the same name.
    program: Option<&'r Path>,
    /// Each argument that is changed, with what takes its place, if anything.
    replaced: Vec<(&'r str, Option<&'r str>)>,
    added: Vec<String>,
}

impl Wrapper<'_> {
    /// None if there is no program to pass the calls on to.
    fn script(&self, command: &str) -> Option<String> {
        let program = match self.program {
            Some(program) => program.to_owned(),
            None => tools::installed(command)?,
        };
        let program = quoted(&program.to_string_lossy());
        let added: Vec<String> = self.added.iter().map(|word| quoted(word)).collect();

        // The loop takes each argument off the front of the list, and puts it or its replacement on the back.
        let mut script = "#!/bin/sh\nfor word do\n  shift\n  case $word in\n".to_owned();
        for &(argument, by) in &self.replaced {
            let action = match by {
                Some(by) => format!("word={}", quoted(by)),
                None => "continue".to_owned(),
            };
            script += &format!("    {}) {action} ;;\n", quoted(argument));
        }
        script += "  esac\n  set -- \"$@\" \"$word\"\ndone\n";
        script += &format!("exec {program} \"$@\" {}\n", added.join(" "));
        Some(script)
    }
}

/// The wrapper for each command that the `repairs` affect.
fn wrappers<'r>(repairs: &'r [Repair], work: &Path) -> BTreeMap<&'r str, Wrapper<'r>> {
    let mut wrappers: BTreeMap<&str, Wrapper<'_>> = BTreeMap::new();
    for repair in repairs {
        match repair {
            Repair::Substitute { commands, by } => {
                for command in commands {
                    wrappers.entry(command).or_default().program = Some(by);
                }
            }
            Repair::Add { commands, arguments, .. } => {
                for command in with_substituted(commands, repairs) {
                    wrappers.entry(command).or_default().added.extend_from_slice(arguments);
                }
            }
            Repair::Replace { commands, argument, by } => {
                for command in with_substituted(commands, repairs) {
                    wrappers.entry(command).or_default().replaced.push((argument, by.as_deref()));
                }
            }
            Repair::Module { .. } => {
                let search_path = format!("-i{}", stand_ins::haskell_folder(work).display());
                wrappers.entry(GHC).or_default().added.push(search_path);
            }
            _ => {}
        }
    }
    wrappers
}

/// The `commands`, and those that they stand in for: if `g++` is run for `g++-11`, both get the same arguments.
fn with_substituted<'r>(commands: &'r [String], repairs: &'r [Repair]) -> BTreeSet<&'r str> {
    let mut all: BTreeSet<&str> = commands.iter().map(String::as_str).collect();
    for repair in repairs {
        if let Repair::Substitute { commands: substituted, by } = repair
            && commands.iter().any(|command| by.ends_with(command))
        {
            all.extend(substituted.iter().map(String::as_str));
        }
    }
    all
}
