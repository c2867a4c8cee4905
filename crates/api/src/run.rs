//! `whilst run`: how a program ends.
//!
//! ```
//! use whilst_api::{Answer, Exit, Halt, Program, Setup, Source, run};
//!
//! let setup = Setup::default();
//! let text = "x := 1; while x = 1 do skip";
//! let program = Program::read(Source { name: "example", text }, &setup)?;
//! let mut request = run::Request::default();
//! request.semantics = Some(run::Semantics::SmallStep);
//! let report = request.on(&program)?;
//! assert_eq!(report.run.outcome, Err(Halt::Diverges));
//! assert_eq!(report.exit(), Exit::Negative);
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::{self, Write};

use serde_json::json;
pub use whilst_core::{Approximation, Semantics};
use whilst_core::{Run, Screen};
use whilst_render::{json, outcome, printable};

use crate::screen::Streaming;
use crate::{Answer, Error, Exit, Format, Message, Program, Render};

/// How to run a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// A reference evaluator to use, in place of the fastest.
    pub semantics: Option<Semantics>,
}

/// How it ended.
pub struct Report<'a> {
    /// The outcome and the store.
    pub run: Run,
    /// Under the denotational semantics, which approximation of each loop first defines the result.
    pub approximations: Option<Vec<Approximation>>,
    program: &'a Program<'a>,
}

impl Request {
    /// Runs `program`. Fails if the evaluator has no rule for one of its constructs.
    pub fn on<'a>(&self, program: &'a Program<'a>) -> Result<Report<'a>, Error> {
        self.evaluate(program, None)
    }

    /// The same, but what the program prints is written to `out` as it comes, and is not in the report.
    /// A last line that the program leaves open is ended.
    pub fn printing<'a>(
        &self,
        program: &'a Program<'a>,
        out: &mut (dyn Write + Send),
    ) -> Result<Report<'a>, Error> {
        let screen = Streaming::new(out, program.setup.look.interactive);
        let mut report = self.evaluate(program, Some(&screen));
        let unshown: Option<String> = match &mut report {
            Ok(report) => report.run.output.take(),
            Err(_) => None,
        };
        screen.finish(&unshown.unwrap_or_default())?;
        screen.flush();
        report
    }

    fn evaluate<'a>(
        &self,
        program: &'a Program<'a>,
        screen: Option<&dyn Screen>,
    ) -> Result<Report<'a>, Error> {
        let parsed = &program.loaded.program;
        let (run, approximations) = program.evaluate(|job| {
            let mut job = job.clone();
            job.screen = screen;
            if self.semantics == Some(Semantics::Denotational) {
                let (run, approximations) = parsed.denote(&job)?;
                return Ok((run, Some(approximations)));
            }
            Ok((parsed.run(self.semantics, &job)?, None))
        })?;
        Ok(Report { run, approximations, program })
    }
}

impl Report<'_> {
    /// A note for each approximation. They go with the text, since the JSON holds the same facts.
    pub fn approximations_in_words(&self) -> Vec<Message> {
        let bottom = if self.program.setup.look.ascii { "bottom" } else { "⊥" };
        let mut notes: Vec<Message> = Vec::new();
        for approximation in self.approximations.iter().flatten() {
            let (line, column) = self.program.source.position(approximation.place);
            notes.push(Message::note(format!(
                "for the loop at {line}:{column}, F^{}({bottom}) is the first approximation that defines the result",
                approximation.index
            )));
        }
        notes
    }

    /// What the program printed, and then its result.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let output = self.run.output.as_deref().unwrap_or("");
        if self.program.setup.look.interactive {
            write!(out, "{}", printable(output))?;
        } else {
            write!(out, "{output}")?;
        }
        if !output.is_empty() && !output.ends_with('\n') {
            writeln!(out)?;
        }
        writeln!(out, "{}", outcome::summary(&self.run, &self.program.view()))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut members = json::run(&self.run, &self.program.view());
        if let Some(approximations) = &self.approximations {
            let loops = approximations.iter().map(|approximation| {
                let (line, column) = self.program.source.position(approximation.place);
                json!({"line": line, "column": column, "index": approximation.index})
            });
            members.insert("approximations".to_owned(), loops.collect());
        }
        json::write(&members, out)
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
    const FORMATS: &'static [Format] = &[Format::Text, Format::Json];

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        match format.among(Self::FORMATS)? {
            Format::Json => self.write_json(out)?,
            _ => self.write_text(out)?,
        }
        Ok(())
    }
}
