//! `whilst mark`: checks a derivation tree or a sequence of steps that someone has written.
//!
//! ```
//! use whilst_api::{Setup, Source, mark};
//!
//! let setup = Setup::default();
//! let text = "<x := 1 + 1, {}> -> {x -> 3}  [ass]";
//! let report = mark::Request::default().on(Source { name: "tree", text }, &setup)?;
//! assert!(!report.is_valid());
//! assert_eq!(report.faults().len(), 1);
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;
use std::path::Path;

use whilst_core::Bindings;
use whilst_languages::{Course, DIALECTS, Language};
pub use whilst_marking::{Fault, FaultKind};
use whilst_marking::{MarkError, Problem, Report as Marked};
use whilst_render::{Source, json};

use crate::message::read_as;
use crate::{Answer, Error, Exit, Format, Message, Program, Render, Setup};

/// What a derivation is held to, besides the rules.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The program that it must be about. None for any.
    pub against: Option<Source<'a>>,
    /// Whether it must start in the setup's initial store, and not just in any.
    pub from_inputs: bool,
    /// Whether a rule that is not named is an error.
    pub rule_names: bool,
    /// After this many steps a sequence may stop, though the program has not.
    pub steps: Option<u64>,
}

/// What was found in it.
pub struct Report<'a> {
    /// If it is not valid and no course was chosen, a built-in course under whose rules it is.
    pub valid_under: Option<&'static str>,
    marked: Marked,
    language: Language,
    source: Source<'a>,
    setup: &'a Setup<'a>,
}

impl Request<'_> {
    /// Checks the derivation in `source`: in the chosen dialect or, if none was chosen, in the one that fits best.
    pub fn on<'a>(&self, source: Source<'a>, setup: &'a Setup<'a>) -> Result<Report<'a>, Error> {
        if let Some(program) = self.against {
            Program::read(program, setup)?;
        }
        let (language, marked) = setup.watched(None, || self.best_reading(source, setup))?;
        let valid_under = match marked.is_valid() || setup.selection.has_course() {
            true => None,
            false => setup.watched(None, || self.fitting_course(source, setup)),
        };
        Ok(Report { valid_under, marked, language, source, setup })
    }

    fn mark(&self, source: Source<'_>, language: &Language, setup: &Setup<'_>) -> Result<Marked, MarkError> {
        let mut problem = Problem::new(language, setup.monitor());
        let inputs: Option<&Bindings> = self.from_inputs.then_some(&setup.inputs);
        (problem.program, problem.inputs) = (self.against.map(|program| program.text), inputs);
        (problem.rule_names, problem.enough_steps, problem.limits) =
            (self.rule_names, self.steps, setup.limits);
        whilst_marking::mark(source.text, &problem)
    }

    fn fitting_course(&self, source: Source<'_>, setup: &Setup<'_>) -> Option<&'static str> {
        Course::built_in().find(|name| {
            let mut setup = setup.clone();
            setup.choose_course(name, Path::new("")).is_ok()
                && self
                    .mark(source, &setup.selection.language(), &setup)
                    .is_ok_and(|marked| marked.is_valid())
        })
    }

    fn best_reading(&self, source: Source<'_>, setup: &Setup<'_>) -> Result<(Language, Marked), Error> {
        let chosen = setup.selection.dialect();
        let (mut best, mut refusal): (Option<(Language, Marked)>, Option<Error>) = (None, None);
        for &dialect in
            DIALECTS.iter().filter(|dialect| chosen.is_none_or(|chosen| chosen.name() == dialect.name()))
        {
            let mut selection = setup.selection.clone();
            selection.set_dialect(dialect);
            let language = selection.language();
            match language.check_inputs(&setup.inputs).map(|()| self.mark(source, &language, setup)) {
                Ok(Ok(marked)) if best.as_ref().is_some_and(|(_, best)| !marked.fits_better_than(best)) => {}
                Ok(Ok(marked)) if marked.is_valid() => return Ok((language, marked)),
                Ok(Ok(marked)) => best = Some((language, marked)),
                Ok(Err(MarkError::Limit(limit))) if best.is_none() || setup.monitor().check().is_err() => {
                    return Err(setup.over_limit(limit, source));
                }
                Ok(Err(error)) => refusal = refusal.or(Some(Error::usage(error))),
                Err(error) => refusal = refusal.or(Some(error.into())),
            }
        }
        best.ok_or_else(|| refusal.unwrap_or_else(|| Error::usage("no dialect can read this derivation")))
    }
}

impl Report<'_> {
    /// Whether it is a valid derivation.
    pub fn is_valid(&self) -> bool {
        self.marked.is_valid()
    }

    /// What is wrong, in the order of the source.
    pub fn faults(&self) -> &[Fault] {
        &self.marked.faults
    }

    /// The name of the dialect in which it was read.
    pub fn dialect(&self) -> &'static str {
        self.language.dialect.name()
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        if self.marked.is_readable() { Exit::success_if(self.is_valid()) } else { Exit::Error }
    }

    fn introduction(&self) -> Vec<Message> {
        let is_detected = self.dialect() != self.setup.dialect();
        Vec::from_iter(is_detected.then(|| Message::note(read_as(self.language.dialect))))
    }

    fn remarks(&self) -> Vec<Message> {
        let note = |course| Message::note(format!("it is valid under the rules of `--course {course}`"));
        Vec::from_iter(self.valid_under.map(note))
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        let view = self.setup.view(self.source, &self.language);
        match format.among(Self::FORMATS)? {
            Format::Json => json::write(&self.marked.json(&view), out)?,
            _ => write!(out, "{}", self.marked.text(&view))?,
        }
        Ok(())
    }
}
