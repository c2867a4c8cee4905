//! `whilst trace`: the small steps of a program.

use clap::Args;
use whilst_api::Exit;
use whilst_api::trace::{FORMATS, Request};

use super::mark::WrittenArgs;
use crate::console::close;
use crate::program::ProgramArgs;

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

    /// Take this way at each `or` and `par`, as `whilst explore` prints it; 0 is the leftmost, and 1x5 is 1 five times
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', value_parser = picks)]
    schedule: Option<Vec<Vec<u32>>>,
}

/// A pick, or a run of equal ones.
fn picks(text: &str) -> Result<Vec<u32>, String> {
    const LONGEST_RUN: usize = 10_000_000;
    let (pick, times) = text.split_once('x').unwrap_or((text, "1"));
    match (pick.parse(), times.parse()) {
        (Ok(pick), Ok(times @ ..=LONGEST_RUN)) => Ok(vec![pick; times]),
        _ => Err("write a number such as 1, or a run such as 1x5".to_owned()),
    }
}

impl Options {
    pub(super) fn request(&self) -> Request {
        let mut request = Request::default();
        request.steps = self.steps;
        request.why = self.why;
        request.schedule = self.schedule.as_ref().map(|runs| runs.concat());
        request
    }
}

impl Trace {
    pub(super) fn execute(&self) -> Exit {
        let request = self.options.request();
        let holes = self.written.holes();
        let takes_expressions = holes.is_none();
        self.program.execute_on(takes_expressions, FORMATS, |program, format, out| match holes {
            Some(holes) => close(&request.write_for_marking(program, holes, out)?, out),
            None => close(&request.write(program, format, out)?, out),
        })
    }
}
