//! A program that has been read, with all that a command needs to work on it.

use std::io::{self, Write};
use std::path::Path;

use whilst_core::execute::Job;
use whilst_core::{Bindings, Diagnostic, Dialect, Limit, Limits, Run, Span};
use whilst_languages::{FileError, Language, LoadError, Loaded, Selection, read_text, read_text_from};
use whilst_render::{Source, View, json, outcome};

use crate::args::{Format, InputArgs, LanguageArgs, LimitArgs, ProgramArgs};
use crate::console::{self, Look, say};
use crate::failure::{Exit, Failure};
use crate::watch::{self, MONITOR};

/// What the user asked for, apart from the program.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) selection: Selection,
    pub(crate) inputs: Bindings,
    pub(crate) seed: Option<u64>,
    pub(crate) limits: Limits,
    pub(crate) timeout: f64,
    pub(crate) look: Look,
}

pub(crate) struct Task<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) source: Source<'a>,
    pub(crate) loaded: Loaded,
}

impl ProgramArgs {
    /// Reads the program, reports its warnings, and hands it to a command that has these `formats`.
    pub(crate) fn execute(
        &self,
        formats: &[Format],
        command: impl FnOnce(&Task<'_>, &mut dyn Write) -> Result<Exit, Failure>,
    ) -> Exit {
        console::deliver(&self.output, formats, |out| {
            let setup = self.setup()?;
            let (name, text) = match (&self.text, &self.file) {
                (None, Some(path)) => setup.read(path)?,
                (text, _) => ("<text>".to_owned(), typed(text.as_deref().unwrap_or(""))),
            };
            let task = setup.load(Source { name: &name, text: &text })?;
            task.introduce();
            command(&task, out)
        })
    }

    fn setup(&self) -> Result<Setup, Failure> {
        Setup::new(&self.language, &self.inputs, &self.limits, Look::of(&self.output))
    }
}

impl Setup {
    pub(crate) fn new(
        language: &LanguageArgs,
        inputs: &InputArgs,
        limits: &LimitArgs,
        look: Look,
    ) -> Result<Setup, Failure> {
        let (selection, seed, timeout) = (language.selection()?, inputs.seed, limits.timeout);
        Ok(Setup { selection, inputs: inputs.bindings()?, seed, limits: limits.limits(), timeout, look })
    }

    /// The name and the text of a file, or of standard input for `-`.
    pub(crate) fn read(&self, path: &Path) -> Result<(String, String), Failure> {
        let (name, text) = match path.to_str() {
            Some("-") => ("<stdin>".to_owned(), read_text_from(io::stdin(), self.limits.source_bytes)),
            _ => (path.display().to_string(), read_text(path, self.limits.source_bytes)),
        };
        match text {
            Ok(text) => Ok((name, text)),
            Err(FileError::TooLarge(_)) => {
                Err(self.over_limit(Limit::SourceBytes, Span::default(), Source { name: &name, text: "" }))
            }
            Err(FileError::Missing) if name.contains(":=") => Err(Failure::usage(format!(
                "there is no file `{name}`; to give the program itself, put `-e` before it"
            ))),
            Err(cause) => Err(Failure::usage(format!("cannot read `{name}`: {cause}"))),
        }
    }

    pub(crate) fn load<'a>(&'a self, source: Source<'a>) -> Result<Task<'a>, Failure> {
        match self.selection.load(source.text, &self.inputs, self.limits) {
            Ok(loaded) => Ok(Task { setup: self, source, loaded }),
            Err(LoadError::Invalid { diagnostics, valid_in }) => {
                let note = valid_in.map(|other| {
                    format!(
                        "this is a valid program of {}: try `--dialect {}`",
                        other.summary(),
                        other.name()
                    )
                });
                Err(self.refuse(&diagnostics, note, None, source))
            }
            Err(LoadError::Limit(limit, span)) => Err(self.over_limit(limit, span, source)),
            Err(other) => Err(Failure::usage(other)),
        }
    }

    pub(crate) fn over_limit(&self, limit: Limit, span: Span, source: Source<'_>) -> Failure {
        let language = self.selection.language();
        let error = Diagnostic::error(outcome::limit_reached(limit, &self.view(source, &language)), span);
        self.refuse(
            &[outcome::limit_help(limit).into_iter().fold(error, Diagnostic::help)],
            None,
            Some(limit),
            source,
        )
    }

    pub(crate) fn refuse(
        &self,
        errors: &[Diagnostic],
        note: Option<String>,
        limit: Option<Limit>,
        source: Source<'_>,
    ) -> Failure {
        let mut shown: String = errors
            .iter()
            .map(|error| source.show(error, self.look.ascii, self.look.color_messages))
            .collect();
        shown.extend(note.iter().map(|note| format!("note: {note}\n")));
        let mut diagnostics: Vec<serde_json::Value> =
            errors.iter().map(|error| json::diagnostic(error, &source)).collect();
        if let (Some(first), Some(note)) = (diagnostics.first_mut(), note) {
            first["note"] = note.into();
        }
        Failure::Program {
            shown,
            diagnostics,
            limit,
            unfinished: errors.first().is_some_and(|error| error.unfinished),
        }
    }

    pub(crate) fn view<'a>(&self, source: Source<'a>, language: &'a Language) -> View<'a> {
        let mut view = View::new(source, language.dialect, &language.settings, &language.notation);
        (view.limits, view.timeout) = (self.limits, self.timeout);
        (view.ascii, view.color, view.fragment) = (self.look.ascii, self.look.color, self.look.fragment);
        view.width = self.look.width.unwrap_or(view.width);
        view
    }
}

impl Task<'_> {
    pub(crate) fn view(&self) -> View<'_> {
        self.setup.view(self.source, &self.loaded.language)
    }

    pub(crate) fn job(&self) -> Job<'_> {
        let mut job = Job::new(&self.setup.inputs, &MONITOR);
        (job.limits, job.seed) = (self.setup.limits, self.setup.seed);
        job
    }

    /// Does work that counts some `unit`, under the time limit.
    pub(crate) fn watched<T>(&self, unit: Option<&str>, work: impl FnOnce() -> T) -> T {
        watch::watched(self.setup.timeout, unit, work)
    }

    /// Names a dialect that was detected, and shows the warnings.
    pub(crate) fn introduce(&self) {
        if let Some((first, objection)) = &self.loaded.passed_over {
            let dialect = self.loaded.language.dialect;
            let why = objection.as_ref().map_or("the inputs do not suit it".to_owned(), |error| {
                format!(
                    "line {}: {}",
                    self.source.position(error.span).0,
                    whilst_render::printable(&error.message)
                )
            });
            say(&format!("{}, since it is not {} ({why})\n", read_as(dialect), first.name()));
            let is_in_doubt = dialect.resemblance(self.source.text) != whilst_core::Resemblance::Evident;
            if let Some(help) =
                objection.as_ref().and_then(|error| error.help.as_ref()).filter(|_| is_in_doubt)
            {
                say(&format!(
                    "      if it is meant to be {}: {}\n",
                    first.name(),
                    whilst_render::printable(help)
                ));
            }
        }
        self.loaded.program.warnings().iter().for_each(|warning| self.tell(warning));
    }

    pub(crate) fn tell(&self, diagnostic: &Diagnostic) {
        say(&self.source.show(diagnostic, self.setup.look.ascii, self.setup.look.color_messages));
    }

    pub(crate) fn refuse(&self, error: Diagnostic) -> Failure {
        self.setup.refuse(&[error], None, None, self.source)
    }

    /// After the result has been written: says why a run has none, or that it is one of several.
    pub(crate) fn conclude(&self, run: &Run, out: &mut dyn Write) -> Result<Exit, Failure> {
        out.flush()?;
        outcome::explanation(run, &self.view()).iter().for_each(|explanation| self.tell(explanation));
        if run.chose {
            say("note: this is one execution of several; `whilst explore` lists the rest\n");
        }
        Ok(Exit::of(run))
    }
}

/// A text from `-e`, with the line endings that a file's text would have.
pub(crate) fn typed(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The start of the note that names a dialect which the user did not choose.
pub(crate) fn read_as(dialect: &dyn Dialect) -> String {
    format!("note: read as {} (`--dialect {}`)", dialect.summary(), dialect.name())
}
