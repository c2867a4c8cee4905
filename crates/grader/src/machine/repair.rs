//! The ways in which the machine can be made more like the one that the work was written on.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use whilst_sandbox::Cell;

use super::need::{Need, Package, quoted};
use super::{Packages, stand_ins, tools};
use crate::files;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    /// Calls to any of the commands go to another program.
    Substitute { commands: Vec<String>, by: PathBuf },
    /// The commands get further arguments.
    Add { commands: &'static [&'static str], arguments: Vec<String>, why: &'static str },
    /// The commands get another argument, or none, in place of one.
    Replace { commands: &'static [&'static str], argument: String, by: String },
    /// GHC finds this text in place of one of its libraries' modules.
    Module { name: String, text: String, why: String },
    /// These files are not there when the build begins.
    SetAside(Vec<PathBuf>),
    /// A file is also there under another name.
    Alias { name: PathBuf, file: PathBuf },
    /// This version of a package comes before the others.
    Prefer(Package),
    /// This command starts the program that the assignment names.
    Start(Vec<String>),
    /// This command starts another file, which is taken to be the work.
    Pick(Vec<String>),
    /// The instructor has said that this command starts the work.
    InstructorsStart(Vec<String>),
    /// The instructor has said that this script builds it.
    InstructorsBuild(String),
    /// The input is also the last argument.
    InputAsArgument,
    /// The driver sees all of the student's module, whatever that exports.
    SeeUnexported,
}

/// How calls to one command are passed on.
#[derive(Default)]
struct Detour<'r> {
    program: Option<&'r Path>,
    replaced: Vec<(&'r str, &'r str)>,
    added: Vec<String>,
}

impl Detour<'_> {
    fn script(&self, command: &str) -> Option<String> {
        let program = self.program.map(Path::to_owned).or_else(|| tools::installed(command))?;
        let mut script = "#!/bin/sh\nfor word do\n  shift\n  case $word in\n".to_owned();
        for (argument, by) in &self.replaced {
            let action = if by.is_empty() { "continue".to_owned() } else { format!("word={}", quoted(by)) };
            let _ = writeln!(script, "    {}) {action} ;;", quoted(argument));
        }
        let added: Vec<String> = self.added.iter().map(|word| quoted(word)).collect();
        let program = quoted(&program.to_string_lossy());
        Some(format!(
            "{script}  esac\n  set -- \"$@\" \"$word\"\ndone\nexec {program} \"$@\" {}\n",
            added.join(" ")
        ))
    }
}

impl Repair {
    /// Whether nothing pointed to it, so that it stands only if the program then works.
    pub(crate) fn is_guess(&self) -> bool {
        !matches!(
            self,
            Repair::Add { commands: ["ghc", ..], .. }
                | Repair::Module { .. }
                | Repair::SetAside(_)
                | Repair::InstructorsStart(_)
                | Repair::InstructorsBuild(_)
        )
    }

    /// Whether it makes sense on top of the `earlier` ones.
    pub(crate) fn may_follow(&self, earlier: &[Repair]) -> bool {
        let is_second_start = self.start().is_some() && earlier.iter().any(|other| other.start().is_some());
        !is_second_start && !earlier.contains(self)
    }

    pub(crate) fn is_pick(&self) -> bool {
        matches!(self, Repair::Pick(_))
    }

    /// The command that it puts in place of the assignment's.
    pub(crate) fn start(&self) -> Option<&[String]> {
        match self {
            Repair::Start(command) | Repair::Pick(command) | Repair::InstructorsStart(command) => {
                Some(command)
            }
            _ => None,
        }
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

    /// What the student and the instructor are told.
    pub(crate) fn note(&self) -> String {
        let what = match self {
            Repair::Substitute { commands, by } => {
                format!("`{}` was run for `{}`", by.display(), commands[0])
            }
            Repair::Add { commands, why, .. } => format!("`{}` was run {why}", commands[0]),
            Repair::Replace { argument, by, .. } if by.is_empty() => {
                format!("the option `{argument}`, which the compiler here lacks, was left out")
            }
            Repair::Replace { argument, by, .. } => format!("the installed `{by}` was used for `{argument}`"),
            Repair::Module { why, .. } => why.clone(),
            Repair::SetAside(compiled) => {
                format!("it was built afresh, without the ready-made {}", files::listed(compiled))
            }
            Repair::Alias { name, file } => format!(
                "`{}` was taken for `{}`, as on a disk that ignores case",
                file.display(),
                name.display()
            ),
            Repair::Prefer(package) => format!("it was given {}", Need::of(package.clone()).what),
            Repair::Start(command) | Repair::Pick(command) => {
                format!("it was started as `{}`", command.join(" "))
            }
            Repair::InstructorsStart(command) => {
                format!("on the instructor's word, it was started as `{}`", command.join(" "))
            }
            Repair::InstructorsBuild(script) => {
                format!("on the instructor's word, it was built by `{script}`")
            }
            Repair::InputAsArgument => {
                "it reads no standard input, so it was given the program as an argument".to_owned()
            }
            Repair::SeeUnexported => "the driver was let see what the module does not export".to_owned(),
        };
        format!("Repair: {what}.")
    }

    fn preferred(repairs: &[Repair]) -> Vec<&Package> {
        let preferred = repairs
            .iter()
            .rev()
            .map(|repair| if let Repair::Prefer(package) = repair { Some(package) } else { None });
        preferred.flatten().collect()
    }

    /// Fits out a fresh copy of the work, in which nothing of the student's has run yet.
    pub(crate) fn fit_out(repairs: &[Repair], work: &Path, packages: &Packages) -> io::Result<()> {
        stand_ins::plant(work)?;
        packages.link(work, &Repair::preferred(repairs))?;
        let modules = work.join(stand_ins::FOLDER).join("haskell");
        let mut detours: BTreeMap<&str, Detour<'_>> = BTreeMap::new();
        // What is done for `g++` is also done for a command that `g++` stands in for.
        let with_substituted = |commands: &'static [&'static str]| {
            let substituted = repairs.iter().flat_map(move |repair| match repair {
                Repair::Substitute { commands: own, by }
                    if commands.iter().any(|name| by.ends_with(name)) =>
                {
                    own.as_slice()
                }
                _ => &[],
            });
            substituted.map(String::as_str).chain(commands.iter().copied()).collect::<BTreeSet<&str>>()
        };
        for repair in repairs {
            match repair {
                Repair::Substitute { commands, by } => {
                    commands
                        .iter()
                        .for_each(|command| detours.entry(command).or_default().program = Some(by));
                }
                Repair::Add { commands, arguments, .. } => {
                    with_substituted(commands).into_iter().for_each(|command| {
                        detours.entry(command).or_default().added.extend_from_slice(arguments)
                    });
                }
                Repair::Replace { commands, argument, by } => {
                    with_substituted(commands).into_iter().for_each(|command| {
                        detours.entry(command).or_default().replaced.push((argument, by))
                    });
                }
                Repair::Module { name, text, .. } => {
                    files::write_new(&modules.join(name.replace('.', "/") + ".hs"), text, 0o644)?;
                    detours.entry("ghc").or_default().added.push(format!("-i{}", modules.display()));
                }
                Repair::SetAside(compiled) => {
                    compiled.iter().try_for_each(|file| fs::remove_file(work.join(file)))?
                }
                Repair::Alias { name, file } => files::link(&work.join(file), &work.join(name))?,
                Repair::Prefer(_)
                | Repair::Start(_)
                | Repair::Pick(_)
                | Repair::InstructorsStart(_)
                | Repair::InstructorsBuild(_)
                | Repair::InputAsArgument
                | Repair::SeeUnexported => {}
            }
        }
        let mut scripts =
            detours.iter().filter_map(|(command, detour)| Some((command, detour.script(command)?)));
        scripts.try_for_each(|(command, script)| {
            files::write_new(&stand_ins::commands(work).join(command), &script, 0o755)
        })
    }

    /// A cell whose commands find the stand-ins in `work`, and then the packages.
    pub(crate) fn equip(repairs: &[Repair], cell: Cell, work: &Path, packages: &Packages) -> Cell {
        stand_ins::offer(packages.offer(cell, &Repair::preferred(repairs)), work)
    }

    /// The command that starts the work, given the `usual` one.
    pub(crate) fn command(repairs: &[Repair], usual: Vec<String>) -> Vec<String> {
        let own = repairs.iter().find_map(Repair::start).map(<[String]>::to_vec);
        let relay = ["/bin/sh", "-c", r#"exec "$@" "$(cat)""#, "sh"].map(str::to_owned);
        let relay = relay.into_iter().filter(|_| repairs.contains(&Repair::InputAsArgument));
        relay.chain(own.unwrap_or(usual)).collect()
    }
}
