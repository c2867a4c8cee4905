//! `whilst derive`: a program's big-step derivation tree.
//!
//! ```
//! use whilst_api::{Format, Program, Render, Setup, Source, derive};
//!
//! let setup = Setup::default();
//! let text = "x := 1; y := x + 1";
//! let program = Program::read(Source { name: "example", text }, &setup)?;
//! let report = derive::Request::default().on(&program)?;
//! assert!(report.run.outcome.is_ok());
//! assert!(report.render(Format::Dot)?.starts_with("digraph"));
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;

use whilst_core::{Bracketing, Derivation, Run};
use whilst_render::tree;
use whilst_render::tree::written::{self, Holes, Style};

use crate::{Answer, Error, Exit, Format, Message, Program, Render, Streamed};

/// A derivation has no options.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {}

/// The tree: partial if the run is stuck or diverges, and empty at a limit.
pub struct Report<'a> {
    /// The outcome and the store.
    pub run: Run,
    derivation: Derivation<'a>,
    program: &'a Program<'a>,
}

impl Request {
    /// Builds the tree of `program`. Fails if one of its constructs has no big-step rule.
    pub fn on<'a>(&self, program: &'a Program<'a>) -> Result<Report<'a>, Error> {
        let (run, derivation) = program.evaluate(|job| program.loaded.program.derive(job))?;
        Ok(Report { run, derivation, program })
    }

    /// Writes it in the plain format that [`mark`](crate::mark) reads, with `holes` to fill in.
    /// Writes nothing for a run that does not terminate, since that has no tree.
    pub fn write_for_marking(
        &self,
        program: &Program<'_>,
        holes: Holes,
        out: &mut dyn Write,
    ) -> Result<Streamed, Error> {
        let setup = program.setup;
        // A course that prints `;` flat would hide which premises a sequence has.
        let mut language = program.loaded.language.clone();
        language.notation.bracketing = Bracketing::Minimal;
        let parsed =
            language.parse(program.source.text, &setup.inputs, setup.limits).map_err(Error::usage)?;
        let (run, derivation) = program.evaluate(|job| parsed.derive(job))?;
        if run.outcome.is_ok() {
            written::definitions(&*parsed, out)?;
            let style = Style { notation: &language.notation, holes };
            written::tree_worded(&derivation, style, program.wording(), out)?;
        }
        Ok(Streamed { remarks: program.remarks_on(&run), run })
    }
}

impl Answer for Report<'_> {
    fn exit(&self) -> Exit {
        Exit::of(&self.run)
    }

    fn remarks(&self) -> Vec<Message> {
        self.program.remarks_on(&self.run)
    }
}

impl Render for Report<'_> {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Json, Format::Latex, Format::Html, Format::Dot];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        let write = match format {
            Format::Text => tree::text,
            Format::Json => tree::json,
            Format::Latex => tree::latex,
            Format::Html => tree::html,
            Format::Dot => tree::dot,
        };
        Ok(write(&self.run, &self.derivation, &self.program.view(), out)?)
    }
}
