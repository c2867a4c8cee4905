use std::io::Write;

use clap::Args;
use whilst_core::{Halt, Limit, Limits, Run};
use whilst_render::trace;
use whilst_render::tree::written::{self, Holes, Style};

use super::mark::WrittenArgs;
use crate::args::{Format, ProgramArgs};
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Show a program's small steps, each with its rule
#[derive(Args)]
#[command(after_help = "Example:\n  whilst trace -e '(z := x; x := y); y := z' --set x=5,y=7 --why")]
pub(crate) struct Trace {
    #[command(flatten)]
    options: Options,

    #[command(flatten)]
    written: WrittenArgs,

    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Args)]
pub(super) struct Options {
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    pub(super) steps: u64,

    /// Show the tree that justifies each step
    #[arg(long)]
    pub(super) why: bool,

    /// Take this way at each `or` and `par`, as `whilst explore` prints it; 0 is the leftmost
    #[arg(long, value_name = "N,N,...", value_delimiter = ',')]
    pub(super) schedule: Option<Vec<u32>>,
}

impl Default for Options {
    fn default() -> Options {
        Options { steps: Limits::default().steps, why: false, schedule: None }
    }
}

impl Trace {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(&[Format::Text, Format::Json, Format::Latex, Format::Html], |task, out| {
            match self.written.holes() {
                Some(_) if self.options.why => {
                    Err(Failure::usage("`--why` cannot be used with `--written` or `--holes`"))
                }
                Some(holes) => {
                    conclude(task, &self.options, write_for_marking(task, &self.options, holes, out)?, out)
                }
                None => show(task, &self.options, self.program.output.format, out),
            }
        })
    }
}

pub(super) fn trace(
    task: &Task<'_>,
    options: &Options,
    format: Format,
    out: &mut dyn Write,
) -> Result<Run, Failure> {
    let format = match format {
        Format::Json => trace::Format::Json,
        Format::Latex => trace::Format::Latex,
        Format::Html => trace::Format::Html,
        _ => trace::Format::Text,
    };
    let (mut job, mut view) = (task.job(), task.view());
    (job.limits.steps, view.limits.steps, job.schedule) =
        (options.steps, options.steps, options.schedule.as_deref());
    // In a terminal the steps themselves show progress.
    let unit = (!task.setup.look.interactive).then_some("iteration");
    task.watched(unit, || trace::write(&*task.loaded.program, &job, (format, options.why), &view, out))?
        .map_err(Failure::usage)
}

pub(super) fn show(
    task: &Task<'_>,
    options: &Options,
    format: Format,
    out: &mut dyn Write,
) -> Result<Exit, Failure> {
    conclude(task, options, trace(task, options, format, out)?, out)
}

fn write_for_marking(
    task: &Task<'_>,
    options: &Options,
    holes: Holes,
    out: &mut dyn Write,
) -> Result<Run, Failure> {
    let (mut job, language) = (task.job(), &task.loaded.language);
    let style = Style { notation: &language.notation, holes };
    (job.limits.steps, job.schedule) = (options.steps, options.schedule.as_deref());
    task.watched(Some("iteration"), || written::steps(&*task.loaded.program, &job, style, out))?
        .map_err(Failure::usage)
}

fn conclude(task: &Task<'_>, options: &Options, mut run: Run, out: &mut dyn Write) -> Result<Exit, Failure> {
    run.chose &= options.schedule.is_none();
    let is_bare = task.loaded.language.notation.bare_traces;
    match run.outcome {
        Err(Halt::Limit(Limit::Steps) | Halt::Diverges) if is_bare => Ok(Exit::of(&run)),
        Err(Halt::Limit(Limit::Steps)) => {
            out.flush()?;
            crate::console::say("note: to see more of the trace, raise `--steps`\n");
            Ok(Exit::Unknown)
        }
        _ => task.conclude(&run, out),
    }
}
