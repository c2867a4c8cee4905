use std::io::Write;

use clap::{Args, ValueEnum};
use whilst_core::Semantics;
use whilst_render::{json, outcome};

use crate::args::{Format, ProgramArgs};
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Run a program and print its final store
#[derive(Args)]
#[command(after_help = "Example:\n  whilst run -e 'while x < 3 do x := x + 1' --set x=1")]
pub(crate) struct Run {
    /// Use this reference evaluator
    #[arg(long, value_enum)]
    semantics: Option<Evaluator>,

    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(ValueEnum, Clone, Copy)]
enum Evaluator {
    BigStep,
    SmallStep,
}

impl Run {
    pub(super) fn execute(&self) -> Exit {
        let semantics = self.semantics.map(|evaluator| match evaluator {
            Evaluator::BigStep => Semantics::BigStep,
            Evaluator::SmallStep => Semantics::SmallStep,
        });
        self.program.execute(&[Format::Text, Format::Json], |task, out| {
            let run = run(task, semantics, self.program.output.format, out)?;
            task.conclude(&run, out)
        })
    }
}

pub(super) fn evaluate(task: &Task<'_>, semantics: Option<Semantics>) -> Result<whilst_core::Run, Failure> {
    task.watched(Some("iteration"), || task.loaded.program.run(semantics, &task.job()))
        .map_err(|error| task.refuse(*error))
}

pub(super) fn run(
    task: &Task<'_>,
    semantics: Option<Semantics>,
    format: Format,
    out: &mut dyn Write,
) -> Result<whilst_core::Run, Failure> {
    let run = evaluate(task, semantics)?;
    match format {
        Format::Json => json::write(&json::run(&run, &task.view()), out)?,
        _ => writeln!(out, "{}", outcome::summary(&run, &task.view()))?,
    }
    Ok(run)
}
