//! A program that has been read, with all that a request needs to work on it.

use whilst_core::execute::Job;
use whilst_core::{Diagnostic, Input, ParseError, Resemblance, Run};
use whilst_languages::{LoadError, Loaded};
use whilst_render::{Source, View, outcome, printable};

use crate::message::read_as;
use crate::{Error, Message, Setup, naturals};

/// A program that has been read under a [`Setup`]. It can serve any number of requests.
pub struct Program<'a> {
    pub(crate) setup: &'a Setup<'a>,
    pub(crate) source: Source<'a>,
    pub(crate) loaded: Loaded,
    input: Input,
}

impl<'a> Program<'a> {
    /// Reads it in the chosen dialect, or else in the first one that takes it and its inputs.
    pub fn read(source: Source<'a>, setup: &'a Setup<'a>) -> Result<Program<'a>, Error> {
        match setup.selection.load(source.text, &setup.inputs, setup.limits) {
            Ok(loaded) => Ok(Program::new(setup, source, loaded)),
            Err(LoadError::Invalid { diagnostics, valid_in }) => {
                Err(setup.refuse(ParseError::Invalid(diagnostics), valid_in, source))
            }
            Err(LoadError::Limit(limit, span)) => {
                Err(setup.refuse(ParseError::Limit(limit, span), None, source))
            }
            Err(LoadError::Input(error)) => Err(error.into()),
            Err(other) => Err(Error::usage(other)),
        }
    }

    /// As [`Program::read`], but a text that is no program may be an expression of imp.
    /// Such a one is only for [`trace`](crate::trace) and [`derive`](mod@crate::derive).
    #[doc(hidden)]
    pub fn read_phrase(source: Source<'a>, setup: &'a Setup<'a>) -> Result<Program<'a>, Error> {
        Program::read(source, setup).or_else(|error| {
            let loaded =
                setup.selection.load_expression(source.text, &setup.inputs, setup.limits).ok_or(error)?;
            Ok(Program::new(setup, source, loaded))
        })
    }

    pub(crate) fn new(setup: &'a Setup<'a>, source: Source<'a>, loaded: Loaded) -> Program<'a> {
        let input = setup.input.as_deref().map_or_else(|| Input::on_demand(setup.host.input()), Input::new);
        Program { setup, source, loaded, input }
    }

    /// If it only declares procedures: the name of each, and its declaration on one line.
    #[doc(hidden)]
    pub fn declarations(&self) -> Vec<(String, String)> {
        self.loaded.program.declarations()
    }

    /// The name of the dialect in which it was read.
    pub fn dialect(&self) -> &'static str {
        self.loaded.language.dialect.name()
    }

    /// What to say before any work on it: which dialect was detected, and the warnings.
    pub fn introduction(&self) -> Vec<Message> {
        let warnings = self.loaded.program.warnings().iter().map(|warning| self.quote(warning));
        self.detection().into_iter().chain(warnings).collect()
    }

    fn detection(&self) -> Option<Message> {
        let (first, objection) = self.loaded.passed_over.as_ref()?;
        let (first, dialect) = (first.name(), self.loaded.language.dialect);
        let why = objection.as_ref().map_or("the inputs do not suit it".to_owned(), |error| {
            format!("line {}: {}", self.source.position(error.span).0, printable(&error.message))
        });
        let mut note = format!("{}, since it is not {first} ({why})", read_as(dialect));
        let is_in_doubt = dialect.resemblance(self.source.text) != Resemblance::Evident;
        if let Some(help) = objection.as_ref().and_then(|error| error.help.as_ref()).filter(|_| is_in_doubt) {
            let lines = format!("\nif it is meant to be {first}: {}", printable(help));
            note += &lines.replace('\n', "\n      ");
        }
        Some(Message::note(note))
    }

    pub(crate) fn view(&self) -> View<'_> {
        self.setup.view(self.source, &self.loaded.language)
    }

    pub(crate) fn job(&self) -> Job<'_> {
        let mut job = Job::new(&self.setup.inputs, self.setup.monitor());
        (job.limits, job.seed, job.input) = (self.setup.limits, self.setup.seed, Some(&self.input));
        job
    }

    /// Runs an evaluator under the time limit. It fails if it lacks a rule for the program.
    pub(crate) fn evaluate<T>(
        &self,
        evaluator: impl Fn(&Job<'_>) -> Result<T, Box<Diagnostic>>,
    ) -> Result<T, Error> {
        let result = self.setup.watched(self.progress("iteration"), || evaluator(&self.job()));
        self.check_input()?;
        result.map_err(|error| self.setup.refuse(ParseError::Invalid(vec![*error]), None, self.source))
    }

    /// The `unit` in which to show progress, unless that would get in the way of the program's own use of the terminal.
    pub(crate) fn progress<'u>(&self, unit: &'u str) -> Option<&'u str> {
        (!self.loaded.program.reads() && !self.loaded.program.prints()).then_some(unit)
    }

    /// Fails if a run has met input that is no integer.
    pub(crate) fn check_input(&self) -> Result<(), Error> {
        let Some((text, error)) = self.input.fault() else { return Ok(()) };
        Err(self.setup.refuse(
            ParseError::Invalid(vec![error]),
            None,
            Source { name: "<input>", text: &text },
        ))
    }

    /// Why a run has no result, that it is one of several, or that other numbers may be meant.
    pub(crate) fn remarks_on(&self, run: &Run) -> Vec<Message> {
        let explanation = outcome::explanation(run, &self.view()).map(|explanation| self.quote(&explanation));
        let choice = run.chose.then_some("this is one execution of several; `whilst explore` lists the rest");
        let hint = naturals::hint(&self.loaded, self.source.text, self.setup, run);
        explanation.into_iter().chain(choice.map(Message::note)).chain(hint).collect()
    }

    fn quote(&self, diagnostic: &Diagnostic) -> Message {
        self.setup.quote(diagnostic, self.source)
    }
}
