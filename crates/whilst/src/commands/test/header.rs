//! The flags in a program's first comments, and the output that they ask for.

use std::path::Path;

use clap::{Parser, ValueEnum};
use whilst_api::snapshot::Request;
use whilst_api::{Error, Setup};

use crate::args::{InputArgs, LanguageArgs};
use crate::commands::trace;
use crate::program::Text;

#[derive(ValueEnum, Clone, Copy, Default)]
pub(super) enum Shown {
    #[default]
    Run,
    Trace,
    Derive,
    Explore,
}

#[derive(Parser)]
#[command(name = "whilst:", no_binary_name = true, disable_help_flag = true)]
struct Header {
    #[arg(value_enum)]
    shown: Option<Shown>,

    #[arg(long)]
    fuel: Option<u64>,

    #[command(flatten)]
    trace: trace::Options,

    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    inputs: InputArgs,
}

/// Reads the flags on each line of the first comments that starts with `whilst:`.
fn header(source: &str) -> Result<Header, Error> {
    let mut flags: Vec<&str> = Vec::new();
    for span in whilst_syntax::comments_before_code(source) {
        let comment = span.text(source).trim_end_matches("*/").trim_end_matches("*)");
        for line in comment.lines() {
            let without_marker = line.trim_start_matches(['/', '#', '(', '*', ' ', '\t']);
            if let Some(rest) = without_marker.strip_prefix("whilst:") {
                flags.push(rest);
            }
        }
    }
    let Some(words) = shlex::split(&flags.join(" ")) else {
        return Err(Error::usage("its header has an unclosed quote"));
    };
    Header::try_parse_from(words)
        .map_err(|error| Error::usage(format!("in its header: {}", cause_of(&error))))
}

/// What clap says, without its prefix and its line of usage.
fn cause_of(error: &clap::Error) -> String {
    let text = error.to_string();
    let cause = text.trim_start_matches("error: ").split("\nUsage").next().unwrap_or_default();
    cause.trim_end().to_owned()
}

/// What a snapshot of the program holds.
pub(super) fn output(path: &Path, defaults: &Setup<'_>, shown: Shown) -> Result<String, Error> {
    let file = Text::read(path, defaults)?;
    let header = header(file.source().text)?;
    let mut setup = defaults.clone();
    // A test never waits for someone to type.
    setup.input.get_or_insert_default();
    header.language.apply_to(&mut setup, &path.with_file_name(""))?;
    header.inputs.apply_to(&mut setup)?;
    setup.limits.fuel = header.fuel.unwrap_or(setup.limits.fuel);
    let request = match header.shown.unwrap_or(shown) {
        Shown::Run => Request::Run,
        Shown::Trace => Request::Trace(header.trace.request()),
        Shown::Derive => Request::Derive,
        Shown::Explore => Request::Explore,
    };
    request.on(file.source().text, &setup)
}
