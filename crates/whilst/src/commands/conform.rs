//! `whilst conform`: testing one interpreter against the suite.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use whilst_api::{Error, Exit};
use whilst_grader::{Candidate, ConformOptions, Listing, Pattern, report};
use whilst_languages::FileError;
use whilst_render::printable;

use super::assignment::{load, refusal};
use crate::args::MOST_SECONDS;
use crate::console;
use crate::watch::{self, MONITOR};

const LARGEST_LIST_OF_FAILURES: u64 = 1 << 20;

#[derive(Args)]
#[command(after_help = r#"Example:
  whilst conform imp --filter loops -- whilst run --dialect imp --format json -

For imp and while, the interpreter reads one program from standard input, and prints one of
  {"store": {"x": 1}}     {"outcome": "stuck"}     {"outcome": "error"}
In while, a result also has "value". The manual's interpreters.md has every protocol."#)]
pub(crate) struct Conform {
    /// A built-in assignment (see `whilst assignment list`), or an assignment file
    assignment: String,

    /// The command that starts the interpreter, once for each case
    #[arg(last = true, required_unless_present_any = ["dir", "list"], conflicts_with = "dir")]
    command: Vec<OsString>,

    /// Build and start a copy of this folder, archive or file, as the assignment says
    #[arg(long, value_name = "FOLDER")]
    dir: Option<PathBuf>,

    /// Only list the cases; with --format json, each with its program
    #[arg(long)]
    list: bool,

    /// Run only these cases: a topic, a name, topic/name or tag:TAG, with * for anything; repeatable
    #[arg(long, value_name = "PATTERN")]
    filter: Vec<String>,

    /// Leave these cases out; repeatable
    #[arg(long, value_name = "PATTERN")]
    skip: Vec<String>,

    /// A file of patterns, one to a line, for cases that may fail
    #[arg(long, value_name = "FILE")]
    known_failures: Option<PathBuf>,

    /// Add the cases in this folder; repeatable
    #[arg(long, value_name = "FOLDER")]
    suite: Vec<PathBuf>,

    /// Add this many generated programs, and shrink those that fail
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=100_000))]
    generate: u32,

    /// The seed of the generated programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// The processor time for one case; 0 for no limit [default: the assignment's]
    #[arg(long, value_name = "SECONDS", value_parser = crate::args::seconds)]
    timeout: Option<f64>,

    /// How many cases run at once [default: one on each processor]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,

    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Write the result to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(ValueEnum, Clone, Copy, Default)]
enum Format {
    #[default]
    Text,
    Json,
    Junit,
    /// TAP 14
    Tap,
    /// The same under the number 13, which Perl's `prove` needs
    Tap13,
}

fn patterns(texts: &[String]) -> Vec<Pattern> {
    texts.iter().cloned().map(Pattern::from).collect()
}

/// A pattern stands on each line, and `#` starts a comment.
fn read_known_failures(path: &Path) -> Result<Vec<Pattern>, Error> {
    let text = match whilst_languages::read_text(path, LARGEST_LIST_OF_FAILURES) {
        Ok(text) => text,
        Err(FileError::Decode(whilst_syntax::DecodeError::Empty)) => String::new(),
        Err(cause) => return Err(Error::usage(format!("cannot read `{}`: {cause}", path.display()))),
    };
    let mut patterns: Vec<Pattern> = Vec::new();
    for line in text.lines() {
        let pattern = line.split('#').next().unwrap_or("").trim();
        if !pattern.is_empty() {
            patterns.push(Pattern::from(pattern.to_owned()));
        }
    }
    Ok(patterns)
}

impl Conform {
    pub(super) fn execute(&self) -> Exit {
        console::conclude(console::to_file_or_stdout(self.output.as_deref(), |out| self.test(out)))
    }

    fn write_list(&self, cases: &[Listing], out: &mut dyn Write) -> io::Result<()> {
        if matches!(self.format, Format::Json) {
            return writeln!(out, "{}", serde_json::to_string_pretty(cases)?);
        }
        for Listing { name, tags, scored, extra, hidden, .. } in cases {
            let advice = if *scored {
                ""
            } else if *extra {
                "  (extra credit)"
            } else {
                "  (advice)"
            };
            let hidden = if *hidden { "  (hidden)" } else { "" };
            let tags: String = tags.iter().map(|tag| format!("  tag:{tag}")).collect();
            writeln!(out, "{}", printable(&format!("{name}{advice}{hidden}{tags}")))?;
        }
        Ok(())
    }

    fn options(&self) -> Result<ConformOptions, Error> {
        let mut options = ConformOptions::default();
        options.only = patterns(&self.filter);
        options.skip = patterns(&self.skip);
        if let Some(path) = &self.known_failures {
            options.known_failures = read_known_failures(path)?;
        }
        options.generate = self.generate as usize;
        options.seed = self.seed;
        if let Some(jobs) = self.jobs {
            options.jobs = usize::from(jobs);
        }
        options.seconds = self.timeout.map(|seconds| if seconds == 0.0 { MOST_SECONDS } else { seconds });
        Ok(options)
    }

    fn test(&self, out: &mut dyn Write) -> Result<Exit, Error> {
        let assignment = load(&self.assignment, &self.suite)?;
        let options = self.options()?;
        if self.list {
            self.write_list(&whilst_grader::list_cases(assignment, &options).map_err(refusal)?, out)?;
            return Ok(Exit::Success);
        }
        let candidate = match &self.dir {
            Some(dir) => Candidate::Files(dir.clone()),
            None => Candidate::Command(self.command.clone()),
        };
        let title = assignment.title().to_owned();

        let bar = watch::progress_bar();
        let progress = |total: usize| {
            bar.set_length(total as u64);
            bar.inc(1);
        };
        watch::stop_on_termination();
        let submission = watch::watched(0.0, None, || {
            whilst_grader::conform(assignment, &candidate, &options, &MONITOR, &progress)
        });
        bar.finish_and_clear();

        let submission = submission.map_err(refusal)?;
        let text = match self.format {
            Format::Text => report::feedback(&title, &submission),
            Format::Json => serde_json::to_string_pretty(&submission).map_err(io::Error::from)? + "\n",
            Format::Junit => report::junit(&self.assignment, std::slice::from_ref(&submission)),
            Format::Tap => report::tap(&submission, 14),
            Format::Tap13 => report::tap(&submission, 13),
        };
        out.write_all(text.as_bytes())?;
        Ok(Exit::success_if(submission.conforms()))
    }
}
