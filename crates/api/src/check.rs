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

use std::io::Write;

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

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        Exit::Success
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        let Report { free, static_type, warnings, program } = self;
        let dialect = program.dialect();
        if format.among(Self::FORMATS)? == Format::Json {
            let warnings: Json =
                warnings.iter().map(|warning| json::diagnostic(warning, &program.source)).collect();
            let members = json!({"ok": true, "free": free, "type": static_type, "dialect": dialect, "diagnostics": warnings});
            return Ok(json::write(&json::object(members), out)?);
        }
        writeln!(out, "ok: a valid {dialect} program, with {}", count(warnings.len() as u64, "warning"))?;
        writeln!(
            out,
            "free variables: {}",
            if free.is_empty() { "none".to_owned() } else { free.join(", ") }
        )?;
        Ok(static_type.iter().try_for_each(|name| writeln!(out, "type: {name}"))?)
    }
}
