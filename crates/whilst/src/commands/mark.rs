//! `whilst mark`: checking a written derivation.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use whilst_api::mark::{Report, Request, tex_root};
use whilst_api::{Exit, Holes, Render};
use whilst_reason::Solver;

use crate::args::{LanguageArgs, LimitArgs, folder_of};
use crate::backstop::{self, Answers};
use crate::console::present;
use crate::output::OutputArgs;
use crate::program::{Text, is_stdin};
use crate::system::System;

/// How long Z3 may take to prove a derivation for every state. After that, it has only been tried with some.
const SOLVER_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Args)]
#[command(after_help = "\
Example:
  whilst derive examples/factorial.while --set x=2 --holes states -o tree.txt
  whilst mark tree.txt --against examples/factorial.while --set x=2

In a tree each judgement has a line, with its premises indented under it:
  s = {x -> 1}
  <y := 2; x := y, s> -> {x -> 2, y -> 2}    [comp]
    <y := 2, s> -> s[y -> 2]                 [ass]
    <x := y, s[y -> 2]> -> {x -> 2, y -> 2}  [ass]

In a sequence each step starts with an arrow:
  <y := 2; x := y, {}>
  => <x := y, {y -> 2}>  [comp2]
  => {x -> 2, y -> 2}    [ass]")]
pub(crate) struct Mark {
    /// The derivation's file, or - for standard input
    file: PathBuf,

    /// The file of the program that it must be about
    #[arg(long, value_name = "PROGRAM")]
    against: Option<PathBuf>,

    /// The state in which it must start, as x=3,y=-4; repeatable [default: any]
    #[arg(long = "set", value_name = "NAME=VALUE")]
    values: Vec<String>,

    /// Count a rule that is not named as an error
    #[arg(long)]
    rule_names: bool,

    /// Let a sequence stop after this many steps
    #[arg(long, value_name = "N")]
    steps: Option<u64>,

    /// Count an arrow that stands for several steps, such as =>*, as an error
    #[arg(long)]
    single_steps: bool,

    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl Mark {
    pub(super) fn execute(&self) -> Exit {
        self.output.deliver(Report::FORMATS, |format, out| {
            let system = System { solver: Some(Solver::new(None, Some(SOLVER_TIMEOUT))) };
            let mut setup = self.language.setup(
                &system,
                &self.limits,
                self.output.look(),
                folder_of(Some(&self.file)),
            )?;
            setup.add_inputs(&self.values.join(","))?;
            let derivation = Text::read(&self.file, &setup)?;
            let program = match &self.against {
                Some(path) => Some(Text::read(path, &setup)?),
                None => None,
            };
            let _limits = backstop::enforce(&setup, Answers::Outcome);
            let root_folder = folder_of_root(&self.file, derivation.source().text);
            let mut request = Request::default();
            request.against = program.as_ref().map(Text::source);
            request.from_inputs = !self.values.is_empty();
            request.rule_names = self.rule_names;
            request.steps = self.steps;
            request.single_steps = self.single_steps;
            if !is_stdin(&self.file) {
                request.folder = root_folder.as_deref().or(self.file.parent());
            }
            present(&request.on(derivation.source(), &setup)?, format, out)
        })
    }
}

/// The folder of the file that a chapter names as its root, if that is the folder above its own.
fn folder_of_root(chapter: &Path, text: &str) -> Option<PathBuf> {
    let name = tex_root(text)?.strip_prefix("../")?;
    if name.contains('/') || !name.ends_with(".tex") {
        return None;
    }
    Some(chapter.parent()?.join(".."))
}

// The flags with which `derive` and `trace` write what `mark` reads.
#[derive(Args)]
pub(super) struct WrittenArgs {
    /// Write it in the plain format that `whilst mark` reads
    #[arg(long, conflicts_with = "format")]
    written: bool,

    /// As --written, with a ? in place of these, as an exercise
    #[arg(long, value_name = "PARTS", value_delimiter = ',', conflicts_with = "format")]
    holes: Vec<Hole>,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Hole {
    Rules,
    States,
    Terms,
}

impl WrittenArgs {
    /// The holes to leave, if that format is asked for.
    pub(super) fn holes(&self) -> Option<Holes> {
        if !self.written && self.holes.is_empty() {
            return None;
        }
        Some(Holes {
            rules: self.holes.contains(&Hole::Rules),
            states: self.holes.contains(&Hole::States),
            terms: self.holes.contains(&Hole::Terms),
        })
    }
}
