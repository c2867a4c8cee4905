use std::io::Write;
use std::path::PathBuf;

use clap::Subcommand;
use whilst_grader::{Assignment, gradescope};

use crate::console::{self, say};
use crate::failure::{Exit, Failure};
use crate::watch::{self, MONITOR};

/// List, create and package assignments
#[derive(Subcommand)]
#[command(after_help = "Example:\n  whilst assignment new hw2.toml --from cs252-hw2")]
pub(crate) enum AssignmentCommand {
    /// List the built-in assignments
    #[command(after_help = "Example:\n  whilst assignment list")]
    List,

    /// Start an assignment file from a built-in one
    #[command(after_help = "Example:\n  whilst assignment new hw2.toml --from cs252-hw2")]
    New {
        /// The file to create [default: standard output]
        file: Option<PathBuf>,

        /// A built-in assignment; or `program` or `derivation`, for homework that is one of those
        #[arg(long, value_name = "NAME", default_value = "imp")]
        from: String,
    },

    /// Write the autograder zip to upload to Gradescope
    #[command(after_help = "Example:\n  whilst assignment gradescope cs252-hw2 --out autograder.zip")]
    Gradescope {
        /// A built-in assignment, or an assignment file
        assignment: String,

        /// The zip to write
        #[arg(short, long, alias = "output", value_name = "FILE", default_value = "autograder.zip")]
        out: PathBuf,

        /// A whilst for x86-64 Linux to put in it [default: this one]
        #[arg(long, value_name = "FILE")]
        binary: Option<PathBuf>,
    },

    /// What the autograder runs
    #[command(hide = true)]
    Autograde { assignment: String, root: PathBuf },
}

impl AssignmentCommand {
    pub(super) fn execute(&self) -> Exit {
        console::conclude(console::to_stdout(|out| self.perform(out)).map(|()| Exit::Success))
    }

    fn perform(&self, out: &mut dyn Write) -> Result<(), Failure> {
        match self {
            AssignmentCommand::List => {
                for name in Assignment::built_in() {
                    writeln!(out, "{name:<18}{}", Assignment::title_of(name).unwrap_or_default())?;
                }
            }
            AssignmentCommand::New { file: None, from } => write!(out, "{}", Assignment::template(from)?)?,
            AssignmentCommand::New { file: Some(file), from } => {
                let (file, text) = (
                    if file.extension().is_none() { file.with_extension("toml") } else { file.clone() },
                    Assignment::template(from)?,
                );
                if file.exists() {
                    return Err(Failure::usage(format!("`{}` exists already", file.display())));
                }
                console::write_whole(&file, |out| Ok(out.write_all(text.as_bytes())?))?;
                say(&format!(
                    "Wrote {0}. Edit it, and see its cases with `whilst conform {0} --list`.\n",
                    file.display()
                ));
            }
            AssignmentCommand::Gradescope { assignment, out: zip, binary } => {
                gradescope::bundle(&Assignment::load(assignment, &[])?, binary.as_deref(), zip)?;
                say(&format!("Wrote {}. Upload it under Configure Autograder.\n", zip.display()));
            }
            AssignmentCommand::Autograde { assignment, root } => {
                let assignment = Assignment::load(assignment, &[])?;
                let marks = watch::watched(0.0, None, || gradescope::autograde(&assignment, root, &MONITOR))?;
                writeln!(out, "{} of {}", marks.score, marks.max_score)?;
            }
        }
        Ok(())
    }
}
