use std::io::Write;

use clap::Args;
use whilst_core::Run;
use whilst_render::tree;

use crate::args::{Format, ProgramArgs};
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Show a program's big-step derivation tree
#[derive(Args)]
#[command(after_help = "Example:\n  whilst derive -e '(z := x; x := y); y := z' --set x=5,y=7")]
pub(crate) struct Derive {
    #[command(flatten)]
    program: ProgramArgs,
}

impl Derive {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(
            &[Format::Text, Format::Json, Format::Latex, Format::Html, Format::Dot],
            |task, out| {
                let run = derive(task, self.program.output.format, out)?;
                task.conclude(&run, out)
            },
        )
    }
}

pub(super) fn derive(task: &Task<'_>, format: Format, out: &mut dyn Write) -> Result<Run, Failure> {
    let derived = task.watched(Some("iteration"), || task.loaded.program.derive(&task.job()));
    let (run, derivation) = derived.map_err(|error| task.refuse(*error))?;
    let write = match format {
        Format::Text => tree::text,
        Format::Json => tree::json,
        Format::Latex => tree::latex,
        Format::Html => tree::html,
        Format::Dot => tree::dot,
    };
    write(&run, &derivation, &task.view(), out)?;
    Ok(run)
}
