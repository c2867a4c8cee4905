//! The ways in which the machine can be made more like the one that the work was written on.
//!
//! This file only describes them. `remedies` chooses them, and `setup` puts them into effect.

use std::path::PathBuf;

use crate::files;
use crate::need::Package;

pub(super) const GHC: &str = "ghc";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    /// Calls to any of the commands go to another program.
    Substitute { commands: Vec<String>, by: PathBuf },
    /// The commands get further arguments.
    Add { commands: Vec<String>, arguments: Vec<String>, why: String },
    /// The commands get another argument, or none, in place of one.
    Replace { commands: Vec<String>, argument: String, by: Option<String> },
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

impl Repair {
    /// A guess is kept only if the program then works. Any other repair is kept if it gets the build further,
    /// so that the feedback shows the student's own error and not one of this machine's.
    pub(crate) fn is_guess(&self) -> bool {
        match self {
            Repair::Add { commands, .. } => first(commands) != GHC,
            Repair::Module { .. }
            | Repair::SetAside(_)
            | Repair::InstructorsStart(_)
            | Repair::InstructorsBuild(_) => false,
            _ => true,
        }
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

    /// What the student and the instructor are told.
    pub(crate) fn note(&self) -> String {
        let what = match self {
            Repair::Substitute { commands, by } => {
                format!("`{}` was run for `{}`", by.display(), first(commands))
            }
            Repair::Add { commands, why, .. } => format!("`{}` was run {why}", first(commands)),
            Repair::Replace { argument, by: None, .. } => {
                format!("the option `{argument}`, which the compiler here lacks, was left out")
            }
            Repair::Replace { argument, by: Some(by), .. } => {
                format!("the installed `{by}` was used for `{argument}`")
            }
            Repair::Module { why, .. } => why.clone(),
            Repair::SetAside(compiled) => {
                format!("it was built afresh, without the ready-made {}", files::listed(compiled))
            }
            Repair::Alias { name, file } => format!(
                "`{}` was taken for `{}`, as on a disk that ignores case",
                file.display(),
                name.display()
            ),
            Repair::Prefer(package) => format!("it was given {}", package.in_words()),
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
}

/// The first of several commands for one job is its usual name.
fn first(commands: &[String]) -> &str {
    commands.first().map_or("", String::as_str)
}
