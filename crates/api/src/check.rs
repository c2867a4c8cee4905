//! `whilst check`: what is known of a program without running it.
//!
//! ```
//! use whilst_api::{Error, Program, Setup, Source, check};
//!
//! let setup = Setup::default();
//! let text = "z := x + 3 * y";
//! let program = Program::read(Source { name: "example", text }, &setup)?;
//! assert_eq!(check::Request::default().on(&program).free, ["x", "y", "z"]);
//!
//! // A text with errors is no program.
//! let source = Source { name: "example", text: "x := 1;\ny := * 2" };
//! let Err(Error::Program(refusal)) = Program::read(source, &setup) else { unreachable!() };
//! assert_eq!(source.position(refusal.diagnostics[0].span), (2, 6));
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use whilst_core::Diagnostic;
use whilst_render::{count, json};

use crate::{Answer, Error, Exit, Format, Program, Render};

/// A check has no options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {}

/// The facts of a valid program.
pub struct Report<'a> {
    /// Its free variables, in order.
    pub free: Vec<String>,
    /// Its type, if the dialect has types.
    pub static_type: Option<String>,
    /// What looks like a mistake, though it can run.
    pub warnings: &'a [Diagnostic],
    program: &'a Program<'a>,
}

impl Request {
    /// Looks at `program`.
    pub fn on<'a>(&self, program: &'a Program<'a>) -> Report<'a> {
        let parsed = &program.loaded.program;
        Report {
            free: parsed.free_variables().into_iter().collect(),
            static_type: parsed.static_type(program.setup.look.ascii),
            warnings: parsed.warnings(),
            program,
        }
    }
}

impl Report<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let warnings = count(self.warnings.len() as u64, "warning");
        writeln!(out, "ok: a valid {} program, with {warnings}", self.program.dialect())?;
        let free = if self.free.is_empty() { "none".to_owned() } else { self.free.join(", ") };
        writeln!(out, "free variables: {free}")?;
        if let Some(name) = &self.static_type {
            writeln!(out, "type: {name}")?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut warnings: Vec<Json> = Vec::new();
        for warning in self.warnings {
            warnings.push(json::diagnostic(&warning.worded(self.program.wording()), &self.program.source));
        }
        let members = json!({
            "ok": true,
            "free": self.free,
            "type": self.static_type,
            "dialect": self.program.dialect(),
            "diagnostics": warnings,
        });
        json::write(&json::object(members), out)
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        Exit::Success
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        match format.among(Self::FORMATS)? {
            Format::Json => self.write_json(out)?,
            _ => self.write_text(out)?,
        }
        Ok(())
    }
}
