use std::io::Write;

use clap::{Args, ValueEnum};
use serde_json::json;
use whilst_core::{Approximation, Semantics};
use whilst_render::{json, outcome};

use crate::args::{Format, ProgramArgs};
use crate::console::say;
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
    Denotational,
}

impl Run {
    pub(super) fn execute(&self) -> Exit {
        let semantics = self.semantics.map(|evaluator| match evaluator {
            Evaluator::BigStep => Semantics::BigStep,
            Evaluator::SmallStep => Semantics::SmallStep,
            Evaluator::Denotational => Semantics::Denotational,
        });
        self.program.execute(&[Format::Text, Format::Json], |task, out| {
            let format = self.program.output.format;
            let run = match semantics {
                Some(Semantics::Denotational) => denote(task, format, out)?,
                _ => run(task, semantics, format, out)?,
            };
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

/// As `run`, and then which approximation of each loop first defines the result.
fn denote(task: &Task<'_>, format: Format, out: &mut dyn Write) -> Result<whilst_core::Run, Failure> {
    let (run, approximations) = task
        .watched(Some("iteration"), || task.loaded.program.denote(&task.job()))
        .map_err(|error| task.refuse(*error))?;
    let loops =
        approximations.iter().map(|&Approximation { place, index }| (task.source.position(place), index));
    if format == Format::Json {
        let loops =
            loops.map(|((line, column), index)| json!({"line": line, "column": column, "index": index}));
        let mut members = json::run(&run, &task.view());
        members.insert("approximations".to_owned(), loops.collect());
        json::write(&members, out)?;
        return Ok(run);
    }
    writeln!(out, "{}", outcome::summary(&run, &task.view()))?;
    out.flush()?;
    let bottom = if task.setup.look.ascii { "bottom" } else { "⊥" };
    for ((line, column), n) in loops {
        say(&format!(
            "note: for the loop at {line}:{column}, F^{n}({bottom}) is the first approximation that defines the result\n"
        ));
    }
    Ok(run)
}
