use clap::Args;
use whilst_api::Exit;
use whilst_api::trace::{FORMATS, Request};

use super::mark::WrittenArgs;
use crate::console::close;
use crate::program::ProgramArgs;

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
    #[arg(long, value_name = "N", default_value_t = Request::default().steps)]
    steps: u64,

    /// Show the tree that justifies each step
    #[arg(long)]
    why: bool,

    /// Take this way at each `or` and `par`, as `whilst explore` prints it; 0 is the leftmost
    #[arg(long, value_name = "N,N,...", value_delimiter = ',')]
    schedule: Option<Vec<u32>>,
}

impl Options {
    pub(super) fn request(&self) -> Request {
        let mut request = Request::default();
        (request.steps, request.why, request.schedule) = (self.steps, self.why, self.schedule.clone());
        request
    }
}

impl Trace {
    pub(super) fn execute(&self) -> Exit {
        let request = self.options.request();
        self.program.execute_on(self.written.holes().is_none(), FORMATS, |program, format, out| {
            match self.written.holes() {
                Some(holes) => close(&request.write_for_marking(program, holes, out)?, out),
                None => close(&request.write(program, format, out)?, out),
            }
        })
    }
}
