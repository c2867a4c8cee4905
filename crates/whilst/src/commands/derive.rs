//! `whilst derive`: a big-step derivation tree.

use clap::Args;
use whilst_api::derive::{Report, Request};
use whilst_api::{Exit, Render};

use super::mark::WrittenArgs;
use crate::console::{close, present};
use crate::program::ProgramArgs;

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
        let request = Request::default();
        let holes = self.written.holes();
        let takes_expressions = holes.is_none();
        self.program.execute_on(takes_expressions, Report::FORMATS, |program, format, out| match holes {
            Some(holes) => close(&request.write_for_marking(program, holes, out)?, out),
            None => present(&request.on(program)?, format, out),
        })
    }
}
