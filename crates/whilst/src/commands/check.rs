//! `whilst check`: what is known of a program without running it.

use clap::Args;
use whilst_api::check::{Report, Request};
use whilst_api::{Exit, Render};

use crate::console::present;
use crate::program::ProgramArgs;

#[derive(Args)]
#[command(after_help = "Example:\n  whilst check -e 'z := x + 3 * y' --set x=1,y=2")]
pub(crate) struct Check {
    #[command(flatten)]
    program: ProgramArgs,
}

impl Check {
    pub(super) fn execute(&self) -> Exit {
        let request = Request::default();
        self.program
            .execute(Report::FORMATS, |program, format, out| present(&request.on(program), format, out))
    }
}
