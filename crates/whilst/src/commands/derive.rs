use std::io::Write;

use clap::Args;
use whilst_core::{Bracketing, Run};
use whilst_render::tree;
use whilst_render::tree::written::{self, Holes, Style};

use super::mark::WrittenArgs;
use crate::args::{Format, ProgramArgs};
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Show a program's big-step derivation tree
#[derive(Args)]
#[command(after_help = "Example:\n  whilst derive -e '(z := x; x := y); y := z' --set x=5,y=7")]
pub(crate) struct Derive {
    #[command(flatten)]
    written: WrittenArgs,

    #[command(flatten)]
    program: ProgramArgs,
}

impl Derive {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(
            &[Format::Text, Format::Json, Format::Latex, Format::Html, Format::Dot],
            |task, out| {
                let run = match self.written.holes() {
                    Some(holes) => write_for_marking(task, holes, out)?,
                    None => derive(task, self.program.output.format, out)?,
                };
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

/// Writes nothing for a run that does not terminate, since that has no tree.
fn write_for_marking(task: &Task<'_>, holes: Holes, out: &mut dyn Write) -> Result<Run, Failure> {
    // A course that prints `;` flat would hide which premises a sequence has.
    let mut language = task.loaded.language.clone();
    language.notation.bracketing = Bracketing::Minimal;
    let program =
        language.parse(task.source.text, &task.setup.inputs, task.setup.limits).map_err(Failure::usage)?;
    let derived = task.watched(Some("iteration"), || program.derive(&task.job()));
    let (run, derivation) = derived.map_err(|error| task.refuse(*error))?;
    if run.outcome.is_ok() {
        written::definitions(&*program, out)?;
        written::tree(&derivation, Style { notation: &language.notation, holes }, out)?;
    }
    Ok(run)
}
