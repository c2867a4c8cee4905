//! `whilst explore`: every execution of a program.

use std::mem::ManuallyDrop;

use clap::Args;
use whilst_api::explore::{Report, Request};
use whilst_api::{Exit, Format, Render};

use crate::console::present;
use crate::program::ProgramArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  whilst explore -e 'x := 1 par (x := 2; x := x + 2)'")]
pub(crate) struct Explore {
    #[command(flatten)]
    program: ProgramArgs,

    /// Try every order of the threads' steps even in a large search, including those that cannot matter
    #[arg(long)]
    no_reduction: bool,
}

impl Explore {
    pub(super) fn execute(&self) -> Exit {
        self.program.execute(Report::FORMATS, |program, format, out| {
            let mut request = Request::default();
            request.graph = format == Format::Dot;
            request.unreduced = self.no_reduction;
            // The process is about to end, which frees millions of configurations at once.
            let report = ManuallyDrop::new(request.on(program)?);
            present(&*report, format, out)
        })
    }
}
