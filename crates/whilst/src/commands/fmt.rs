use std::io::Write;

use clap::Args;
use whilst_render::printable;

use crate::args::{Format, ProgramArgs};
use crate::console::{say, write_whole};
use crate::failure::{Exit, Failure};
use crate::task::Task;

/// Print a program in canonical layout, with its comments
#[derive(Args)]
#[command(after_help = "Example:\n  whilst fmt -e 'while x<3 do x=x+1; y=y+x od'")]
pub(crate) struct Fmt {
    /// Rewrite the file, as UTF-8, and print nothing
    #[arg(long, requires = "file", conflicts_with_all = ["check", "output", "text"])]
    write: bool,

    /// Print nothing, and fail if the layout is not canonical
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    program: ProgramArgs,
}

impl Fmt {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(&[Format::Text], |task, out| self.format(task, out))
    }

    fn format(&self, task: &Task<'_>, out: &mut dyn Write) -> Result<Exit, Failure> {
        let formatted = task.loaded.program.format(task.source.text, task.setup.look.ascii);
        let unchanged = formatted == task.source.text;
        if self.check {
            if !unchanged {
                say(&format!("{} is not in canonical layout\n", printable(task.source.name)));
            }
            return Ok(Exit::success_if(unchanged));
        }
        warn_if_detected_otherwise(task, &formatted);
        match self.program.file.as_ref().filter(|path| self.write && path.as_os_str() != "-") {
            Some(_) if unchanged => {}
            Some(path) => write_whole(path, |file| Ok(file.write_all(formatted.as_bytes())?))?,
            // A comment can hold anything, and a file must keep it.
            None if task.setup.look.interactive => out.write_all(printable(&formatted).as_bytes())?,
            None => out.write_all(formatted.as_bytes())?,
        }
        Ok(Exit::Success)
    }
}

/// `while (c) e` marks a program as WHILE, and its canonical form may be imp as well.
fn warn_if_detected_otherwise(task: &Task<'_>, formatted: &str) {
    let (setup, own) = (task.setup, task.loaded.language.dialect.name());
    if task.loaded.passed_over.is_some()
        && let Ok(again) = setup.selection.load(formatted, &setup.inputs, setup.limits)
        && again.language.dialect.name() != own
    {
        let other = again.language.dialect.name();
        say(&format!(
            "note: in this layout the program is also valid {other}; run it with `--dialect {own}`\n"
        ));
    }
}
