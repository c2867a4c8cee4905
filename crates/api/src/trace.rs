//! `whilst trace`: a program's small steps. Each is written as it is taken, and none is kept.
//!
//! ```
//! use whilst_api::{Format, Program, Setup, Source, trace};
//!
//! let setup = Setup::default();
//! let text = "x := 1; y := x + 1";
//! let program = Program::read(Source { name: "example", text }, &setup)?;
//! let mut out: Vec<u8> = Vec::new();
//! let report = trace::Request::default().write(&program, Format::Text, &mut out)?;
//! assert!(String::from_utf8_lossy(&out).contains("⟨y := x + 1, {x → 1}⟩"));
//! assert_eq!(report.run.store["y"].to_string(), "2");
//! # Ok::<(), whilst_api::Error>(())
//! ```

use std::io::Write;

use whilst_core::execute::Job;
use whilst_core::{Action, Advice, Halt, Limit, Limits, Run, Semantics};
use whilst_render::trace;
use whilst_render::tree::written::{self, Holes, Style};

use crate::{Error, Format, Message, Program, Streamed};

/// The formats of a trace.
pub const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Html];

/// Which steps to show, and how fully.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// Stop after this many.
    pub steps: u64,
    /// Whether each comes with the tree that justifies it.
    pub why: bool,
    /// The way to take at each `or` and `par`, as [`explore`](crate::explore) gives it; 0 is the leftmost.
    pub schedule: Option<Vec<u32>>,
}

impl Default for Request {
    fn default() -> Request {
        Request { steps: Limits::default().steps, why: false, schedule: None }
    }
}

impl Request {
    /// Traces `program` to `out`.
    pub fn write(
        &self,
        program: &Program<'_>,
        format: Format,
        out: &mut dyn Write,
    ) -> Result<Streamed, Error> {
        let format = match format.among(FORMATS)? {
            Format::Json => trace::Format::Json,
            Format::Latex => trace::Format::Latex,
            Format::Html => trace::Format::Html,
            _ => trace::Format::Text,
        };
        program.check_small_steps()?;
        self.read_ahead(program)?;
        let parsed = &*program.loaded.program;
        let job = self.job(program);
        let mut view = program.view();
        view.limits.steps = self.steps;
        // In a terminal the steps themselves show progress.
        let unit = if program.setup.look.interactive { None } else { Some("iteration") };
        let run =
            program.setup.watched(unit, || trace::write(parsed, &job, (format, self.why), &view, out))?;
        Ok(self.report(program, run.map_err(Error::usage)?))
    }

    /// The same in the plain format that [`mark`](crate::mark) reads, with `holes` to fill in.
    pub fn write_for_marking(
        &self,
        program: &Program<'_>,
        holes: Holes,
        out: &mut dyn Write,
    ) -> Result<Streamed, Error> {
        if self.why {
            return Err(Error::usage("`--why` cannot be used with `--written` or `--holes`"));
        }
        program.check_small_steps()?;
        self.read_ahead(program)?;
        let parsed = &*program.loaded.program;
        let job = self.job(program);
        let style = Style { notation: &program.loaded.language.notation, holes };
        let write = || written::steps_worded(parsed, &job, style, program.wording(), out);
        let run = program.setup.watched(Some("iteration"), write)?;
        Ok(self.report(program, run.map_err(Error::usage)?))
    }

    /// The first configuration shows the input, so a run in silence finds out how much of that is needed.
    fn read_ahead(&self, program: &Program<'_>) -> Result<(), Error> {
        let parsed = &program.loaded.program;
        if !parsed.reads() {
            return Ok(());
        }
        let run = program.evaluate(|job| {
            let mut job = job.clone();
            job.limits.fuel = job.limits.fuel.min(self.steps);
            parsed.run(Some(Semantics::SmallStep), &job)
        });
        run.map(drop)
    }

    fn job<'a>(&'a self, program: &'a Program<'a>) -> Job<'a> {
        let mut job = program.job();
        job.limits.steps = self.steps;
        job.schedule = self.schedule.as_deref();
        job
    }

    fn report(&self, program: &Program<'_>, mut run: Run) -> Streamed {
        // Whoever gives a schedule knows that there are other executions.
        if self.schedule.is_some() {
            run.chose = false;
        }
        let is_bare = program.loaded.language.notation.bare_traces;
        let remarks = match run.outcome {
            Err(Halt::Limit(Limit::Steps) | Halt::Diverges) if is_bare => Vec::new(),
            Err(Halt::Limit(Limit::Steps)) => {
                let advice =
                    Advice::new("to see more of the trace, raise ").action(Action::Raise(Limit::Steps));
                Vec::from_iter(Message::advice(&advice, program.wording()))
            }
            _ => program.remarks_on(&run),
        };
        Streamed { run, remarks }
    }
}
