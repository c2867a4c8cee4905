//! The flags in a program's first comments, and the output that they ask for.

use std::path::Path;

use clap::{Parser, ValueEnum};
use whilst_core::{Halt, Limit};
use whilst_render::{Source, outcome};

use crate::args::{Format, InputArgs, LanguageArgs};
use crate::commands::{derive, explore, run, trace};
use crate::failure::Failure;
use crate::task::Setup;
use crate::watch::MONITOR;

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

fn header(source: &str) -> Result<Header, Failure> {
    let comments = whilst_syntax::comments_before_code(source)
        .map(|span| span.text(source).trim_end_matches("*/").trim_end_matches("*)"));
    let flags: Vec<&str> = comments
        .flat_map(str::lines)
        .filter_map(|line| line.trim_start_matches(['/', '#', '(', '*', ' ', '\t']).strip_prefix("whilst:"))
        .collect();
    let words =
        shlex::split(&flags.join(" ")).ok_or_else(|| Failure::usage("its header has an unclosed quote"))?;
    Header::try_parse_from(words).map_err(|error| {
        let text = error.to_string();
        Failure::usage(format!(
            "in its header: {}",
            text.trim_start_matches("error: ").split("\nUsage").next().unwrap_or_default().trim_end()
        ))
    })
}

/// What a snapshot of the program holds. A syntax error is an output like any other.
pub(super) fn output(path: &Path, defaults: &Setup, shown: Shown) -> Result<String, Failure> {
    let (_, text) = defaults.read(path)?;
    let (header, mut setup) = (header(&text)?, defaults.clone());
    header.language.apply_to(&mut setup.selection, &path.with_file_name(""))?;
    setup.inputs.extend(header.inputs.bindings()?);
    (setup.seed, setup.limits.fuel) =
        (header.inputs.seed.or(setup.seed), header.fuel.unwrap_or(setup.limits.fuel));
    let task = match setup.load(Source { name: "program", text: &text }) {
        // Only the messages, so that moving a line does not change the snapshot.
        Err(Failure::Program { diagnostics, .. }) => {
            return Ok(diagnostics
                .iter()
                .map(|error| format!("error: {}\n", error["message"].as_str().unwrap_or_default()))
                .collect());
        }
        task => task?,
    };
    let mut out: Vec<u8> = Vec::new();
    let run = match header.shown.unwrap_or(shown) {
        Shown::Run => Some(run::run(&task, None, Format::Text, &mut out)?),
        Shown::Trace => Some(trace::trace(&task, &header.trace, Format::Text, &mut out)?),
        Shown::Derive => Some(derive::derive(&task, Format::Text, &mut out)?),
        Shown::Explore => explore::explore(&task, Format::Text, &mut out).map(|_| None)?,
    };
    match MONITOR.check() {
        Err(Limit::Interrupted) => Err(Failure::Interrupted),
        // How far a program gets in that time differs from run to run.
        Err(limit) if run.is_none_or(|run| run.outcome == Err(Halt::Limit(limit))) => Err(Failure::usage(
            format!("{}; give it `--fuel` in its header", outcome::limit_reached(limit, &task.view())),
        )),
        _ => Ok(String::from_utf8_lossy(&out).into_owned()),
    }
}
