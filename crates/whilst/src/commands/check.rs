use clap::Args;
use serde_json::json;
use whilst_render::{count, json};

use crate::args::{Format, ProgramArgs};
use crate::failure::Exit;

/// Report a program's errors, warnings, free variables and type without running it
#[derive(Args)]
#[command(after_help = "Example:\n  whilst check -e 'z := x + 3 * y' --set x=1,y=2")]
pub(crate) struct Check {
    #[command(flatten)]
    program: ProgramArgs,
}

impl Check {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(&[Format::Text, Format::Json], |task, out| {
            let (program, dialect) = (&task.loaded.program, task.loaded.language.dialect.name());
            let free: Vec<String> = program.free_variables().into_iter().collect();
            let static_type = program.static_type(task.setup.look.ascii);
            if self.program.output.format == Format::Json {
                let warnings: Vec<_> = program.warnings().iter().map(|warning| json::diagnostic(warning, &task.source)).collect();
                let members = json!({"ok": true, "free": free, "type": static_type, "dialect": dialect, "diagnostics": warnings});
                json::write(&json::object(members), out)?;
            } else {
                writeln!(out, "ok: a valid {dialect} program, with {}", count(program.warnings().len() as u64, "warning"))?;
                writeln!(out, "free variables: {}", if free.is_empty() { "none".to_owned() } else { free.join(", ") })?;
                static_type.iter().try_for_each(|name| writeln!(out, "type: {name}"))?;
            }
            Ok(Exit::Success)
        })
    }
}
