use std::io::Write;

use clap::Args;
use whilst_render::{explore, outcome};

use crate::args::{Format, ProgramArgs};
use crate::console::say;
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Find every final store, and whether some execution is stuck or endless
#[derive(Args)]
#[command(after_help = "Example:\n  whilst explore -e 'x := 1 par (x := 2; x := x + 2)'")]
pub(crate) struct Explore {
    #[command(flatten)]
    program: ProgramArgs,
}

impl Explore {
    pub(super) fn execute(&self) -> Exit {
        let formats = [Format::Text, Format::Json, Format::Dot];
        self.program.execute(&formats, |task, out| explore(task, self.program.output.format, out))
    }
}

pub(super) fn explore(task: &Task<'_>, format: Format, out: &mut dyn Write) -> Result<Exit, Failure> {
    let (program, job, view) = (&*task.loaded.program, task.job(), task.view());
    let found = task.watched(Some("configuration"), || program.explore(&job, format == Format::Dot));
    match format {
        Format::Json => explore::json(&found, &view, out)?,
        Format::Dot => explore::dot(&found, &view, out)?,
        _ => explore::text(&found, program, &job, &view, out)?,
    }
    let Some(limit) = found.cut_short else { return Ok(Exit::Success) };
    out.flush()?;
    let help = outcome::limit_help(limit).map(|help| format!("; {help}")).unwrap_or_default();
    say(&format!("note: the search was cut short{help}\n"));
    Ok(Exit::Unknown)
}
