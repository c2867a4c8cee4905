use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use whilst_core::Span;
use whilst_languages::{Course, DIALECTS, Language, parse_inputs};
use whilst_marking::{MarkError, Problem, Report};
use whilst_render::tree::written::Holes;
use whilst_render::{Source, json};

use crate::args::{Format, InputArgs, LanguageArgs, LimitArgs, OutputArgs};
use crate::console::{self, Look, say};
use crate::failure::{Exit, Failure};
use crate::task::{Setup, read_as};
use crate::watch::{self, MONITOR};

/// Check a derivation tree or a sequence of steps that you have written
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

    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl Mark {
    pub(super) fn execute(&self) -> Exit {
        console::deliver(&self.output, &[Format::Text, Format::Json], |out| self.mark(out))
    }

    fn mark(&self, out: &mut dyn Write) -> Result<Exit, Failure> {
        let mut setup =
            Setup::new(&self.language, &InputArgs::default(), &self.limits, Look::of(&self.output))?;
        setup.inputs = parse_inputs(&self.values.join(",")).map_err(Failure::usage)?;
        let (name, text) = setup.read(&self.file)?;
        let program = self.against.as_deref().map(|path| setup.read(path)).transpose()?;
        if let Some((name, text)) = &program {
            setup.load(Source { name, text })?;
        }
        let source = Source { name: &name, text: &text };
        let program = program.as_ref().map(|(_, text)| text.as_str());
        let (language, report) =
            watch::watched(setup.timeout, None, || self.best_reading(&setup, source, program))?;
        if language.dialect.name() != setup.selection.language().dialect.name() {
            say(&(read_as(language.dialect) + "\n"));
        }
        let view = setup.view(source, &language);
        match self.output.format {
            Format::Json => json::write(&report.json(&view), out)?,
            _ => write!(out, "{}", report.text(&view))?,
        }
        if !report.is_valid()
            && self.language.course.is_none()
            && let Some(course) =
                watch::watched(setup.timeout, None, || self.fitting_course(&setup, &text, program))
        {
            out.flush()?;
            say(&format!("note: it is valid under the rules of `--course {course}`\n"));
        }
        Ok(if report.is_readable() { Exit::success_if(report.is_valid()) } else { Exit::Error })
    }

    fn problem<'a>(&self, setup: &'a Setup, language: &'a Language, program: Option<&'a str>) -> Problem<'a> {
        let mut problem = Problem::new(language, &MONITOR);
        (problem.program, problem.inputs) = (program, (!self.values.is_empty()).then_some(&setup.inputs));
        (problem.rule_names, problem.enough_steps, problem.limits) =
            (self.rule_names, self.steps, setup.limits);
        problem
    }

    /// A built-in course under whose rules the derivation is valid.
    fn fitting_course(&self, setup: &Setup, text: &str, program: Option<&str>) -> Option<&'static str> {
        Course::built_in().find(|name| {
            let mut selection = setup.selection.clone();
            selection.set_course(Course::find(name, Path::new("")).unwrap_or_default());
            let language = selection.language();
            whilst_marking::mark(text, &self.problem(setup, &language, program))
                .is_ok_and(|report| report.is_valid())
        })
    }

    /// The report in the chosen dialect or, if none was chosen, in the one that fits best.
    fn best_reading(
        &self,
        setup: &Setup,
        source: Source<'_>,
        program: Option<&str>,
    ) -> Result<(Language, Report), Failure> {
        let chosen = setup.selection.dialect();
        let (mut best, mut refusal): (Option<(Language, Report)>, Option<Failure>) = (None, None);
        for &dialect in
            DIALECTS.iter().filter(|dialect| chosen.is_none_or(|chosen| chosen.name() == dialect.name()))
        {
            let mut selection = setup.selection.clone();
            selection.set_dialect(dialect);
            let language = selection.language();
            let problem = self.problem(setup, &language, program);
            let marked = language.check_inputs(&setup.inputs).map_err(Failure::usage);
            match marked.map(|()| whilst_marking::mark(source.text, &problem)) {
                Ok(Ok(report)) if best.as_ref().is_some_and(|(_, best)| !report.fits_better_than(best)) => {}
                Ok(Ok(report)) if report.is_valid() => return Ok((language, report)),
                Ok(Ok(report)) => best = Some((language, report)),
                Ok(Err(MarkError::Limit(limit))) if best.is_none() || MONITOR.check().is_err() => {
                    return Err(setup.over_limit(limit, Span::default(), source));
                }
                Ok(Err(error)) => refusal = refusal.or(Some(Failure::usage(error))),
                Err(failure) => refusal = refusal.or(Some(failure)),
            }
        }
        best.ok_or_else(|| refusal.unwrap_or_else(|| Failure::usage("no dialect can read this derivation")))
    }
}

/// The flags with which `derive` and `trace` write what `mark` reads.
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
        let [rules, states, terms] =
            [Hole::Rules, Hole::States, Hole::Terms].map(|hole| self.holes.contains(&hole));
        (self.written || !self.holes.is_empty()).then_some(Holes { rules, states, terms })
    }
}
