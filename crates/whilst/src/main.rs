//! The `whilst` command line.

mod args;
mod backstop;
mod clock;
mod commands;
mod console;
mod messages;
mod output;
mod program;
mod reasoning;
mod system;
mod watch;
mod whole_json;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Run programs of the While languages, and see why they do what they do
#[derive(Parser)]
#[command(name = "whilst", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Example:
  whilst run -e 'y := 1; while 1 < x do (y := y * x; x := x - 1)' --set x=5

Exit status:
  0  terminated, or the check holds
  1  stuck, diverges, or the check fails
  2  bad usage, file or syntax
  3  a limit was reached, or the answer is unknown";

fn main() -> ExitCode {
    let cli = Cli::parse_from(arguments());
    let exit = cli.command.execute(Cli::command);
    ExitCode::from(exit as u8)
}

/// `--color` may stand alone before a file, so clap takes its value only after `=`. This allows a blank too.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let is_choice = |pair: &[OsString]| {
        pair[0] == "--color" && ["auto", "always", "never"].iter().any(|when| pair[1] == *when)
    };
    // What follows `--` belongs to another program.
    let end_of_own = arguments.iter().position(|argument| argument == "--").unwrap_or(arguments.len());
    if let Some(index) = arguments[..end_of_own].windows(2).position(is_choice) {
        let when = arguments.remove(index + 1);
        arguments[index].extend(["=".as_ref(), when.as_os_str()]);
    }
    arguments
}
