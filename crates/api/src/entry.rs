//! `whilst repl`, for one entry: a program, or an expression alone.
//!
//! ```
//! use whilst_api::{Format, Render, Setup, Source, entry::Entry};
//!
//! let mut setup = Setup::default();
//! setup.choose_dialect("imp")?;
//! let mut answers: Vec<String> = Vec::new();
//! for text in ["x := 6", "x * 7", "x < 1"] {
//!     let store = {
//!         let entry = Entry::read(Source { name: "entry", text }, &setup)?;
//!         let report = entry.run()?;
//!         answers.push(report.render(Format::Text)?);
//!         report.store
//!     };
//!     setup.inputs = store.unwrap_or(setup.inputs);
//! }
//! assert_eq!(answers, ["{x → 6}\n", "42\n", "false\n"]);
//! assert!(Entry::is_unfinished("while x < 3 do", &setup));
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;

use whilst_core::{Bindings, Value};
use whilst_render::Source;

use crate::{Answer, Error, Exit, Format, Message, Program, Render, Setup, run};

/// The variable in which a bare expression of a statement language is evaluated.
const SCRATCH: &str = "it";

/// An entry that has been read.
pub struct Entry<'a> {
    program: Program<'a>,
    /// What it is, if it is an expression alone. The program is then a statement that evaluates it.
    expression: Option<Sort>,
    /// Whether it was read as an assignment with `=`, as `x = 1` is, and would do as a comparison too.
    is_comparison_too: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Condition,
}

/// What came of it.
pub struct Report<'a> {
    /// The store that a program leaves for the next entry, if it terminates.
    pub store: Option<Bindings>,
    /// The value of an expression alone, if it has one.
    pub value: Option<Value>,
    is_expression: bool,
    ran: run::Report<'a>,
}

impl<'a> Entry<'a> {
    /// Reads a program, or else an expression. The setup's inputs are the store so far.
    pub fn read(source: Source<'a>, setup: &'a Setup<'a>) -> Result<Entry<'a>, Error> {
        match (Program::read(source, setup), as_statement(source, setup)) {
            (Ok(program), as_expression) => {
                let is_condition = matches!(as_expression, Some((_, Sort::Condition)));
                let assigns_with_equals = source.text.contains('=') && !source.text.contains(":=");
                Ok(Entry {
                    program,
                    expression: None,
                    is_comparison_too: is_condition && assigns_with_equals,
                })
            }
            (Err(_), Some((program, sort))) => {
                Ok(Entry { program, expression: Some(sort), is_comparison_too: false })
            }
            (Err(error), None) => Err(error),
        }
    }

    /// Whether `text` is no entry, but more lines could make it one.
    pub fn is_unfinished(text: &str, setup: &Setup<'_>) -> bool {
        match Entry::read(Source { name: "", text }, setup) {
            Err(Error::Program(refusal)) => refusal.diagnostics.first().is_some_and(|error| error.unfinished),
            _ => false,
        }
    }

    /// What to say before it runs: the warnings, and how it was understood.
    pub fn introduction(&self) -> Vec<Message> {
        // Warnings and explanations for an expression would quote the statement, which nobody typed.
        if self.expression.is_some() {
            return Vec::new();
        }
        let mut messages = self.program.introduction();
        if self.is_comparison_too {
            messages.push(Message::note("`=` is read as assignment here; to compare, write `==`"));
        }
        messages
    }

    /// Runs the program, or evaluates the expression.
    pub fn run(&self) -> Result<Report<'_>, Error> {
        Ok(self.report(run::Request::default().on(&self.program)?))
    }

    /// The same, but what the program prints is written to `out` as it comes, and is not in the report.
    pub fn run_printing(&self, out: &mut (dyn Write + Send)) -> Result<Report<'_>, Error> {
        Ok(self.report(run::Request::default().printing(&self.program, out)?))
    }

    /// If it only declares procedures: the name of each, and its declaration on one line.
    #[doc(hidden)]
    pub fn declarations(&self) -> Vec<(String, String)> {
        self.program.declarations()
    }

    fn report<'r>(&self, ran: run::Report<'r>) -> Report<'r> {
        let mut report = Report { store: None, value: None, is_expression: self.expression.is_some(), ran };
        let run = &report.ran.run;
        if run.outcome.is_err() {
            return report;
        }
        let scratch: Option<&Value> = run.store.get(SCRATCH);
        match self.expression {
            None => report.store = Some(run.store.clone()),
            Some(Sort::Number) => report.value = scratch.cloned(),
            Some(Sort::Condition) => report.value = scratch.map(|value| Value::Bool(*value != Value::ZERO)),
        }
        report
    }
}

/// A statement that evaluates the source, if that is an expression. Its places are not the source's.
fn as_statement<'a>(source: Source<'a>, setup: &'a Setup<'a>) -> Option<(Program<'a>, Sort)> {
    let text = source.text;
    let forms = [
        (format!("{SCRATCH} := ({text})"), Sort::Number),
        (format!("if ({text}) then {SCRATCH} := 1 else {SCRATCH} := 0"), Sort::Condition),
    ];
    forms.into_iter().find_map(|(statement, sort)| {
        let loaded = setup.selection.load(&statement, &setup.inputs, setup.limits).ok()?;
        Some((Program::new(setup, source, loaded), sort))
    })
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        self.ran.exit()
    }

    fn remarks(&self) -> Vec<Message> {
        if self.is_expression { Vec::new() } else { self.ran.remarks() }
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        let format = format.among(Self::FORMATS)?;
        match &self.value {
            Some(value) => Ok(writeln!(out, "{value}")?),
            None => self.ran.write(format, out),
        }
    }
}
