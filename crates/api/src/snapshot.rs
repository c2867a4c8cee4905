//! `whilst test`, for one program: the text that its snapshot holds.
//!
//! ```
//! use whilst_api::{Setup, snapshot};
//!
//! let setup = Setup::default();
//! assert_eq!(snapshot::Request::Run.on("x := 6 * 7", &setup)?, "{x → 42}\n");
//! assert!(snapshot::Request::Run.on("x := 6 *", &setup)?.starts_with("error: "));
//! # Ok::<(), whilst_api::Error>(())
//! ```

use whilst_core::{Halt, Limit, Run};
use whilst_render::{Source, outcome};

use crate::{Error, Format, Program, Render, Setup, derive, explore, run, trace};

/// The command whose result is recorded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Request {
    /// [`run`].
    Run,
    /// [`trace`].
    Trace(trace::Request),
    /// [`derive`](mod@derive).
    Derive,
    /// [`explore`].
    Explore,
}

impl Request {
    /// The result as text. A syntax error is a result like any other; to run out of time is not.
    pub fn on(&self, text: &str, setup: &Setup<'_>) -> Result<String, Error> {
        let program = match Program::read(Source { name: "program", text }, setup) {
            Ok(program) => program,
            Err(Error::Program(refusal)) => {
                // Only the messages, so that moving a line does not change the snapshot.
                let lines = refusal.diagnostics.iter().map(|error| format!("error: {}\n", error.message));
                return Ok(lines.collect());
            }
            Err(error) => return Err(error),
        };
        let (output, run) = self.record(&program)?;
        let Err(limit) = setup.monitor().check() else { return Ok(output) };
        if limit == Limit::Interrupted {
            return Err(Error::Interrupted);
        }

        // How far a program gets before the clock stops it differs from run to run.
        let was_stopped = run.is_none_or(|run| run.outcome == Err(Halt::Limit(limit)));
        if was_stopped {
            let cause = outcome::limit_reached(limit, &program.view());
            return Err(Error::usage(format!("{cause}; give it `--fuel` in its header")));
        }
        Ok(output)
    }

    /// The command's text, and its run if it follows only one.
    fn record(&self, program: &Program<'_>) -> Result<(String, Option<Run>), Error> {
        Ok(match self {
            Request::Run => {
                let report = run::Request::default().on(program)?;
                (report.render(Format::Text)?, Some(report.run))
            }
            Request::Trace(request) => {
                let mut out: Vec<u8> = Vec::new();
                let report = request.write(program, Format::Text, &mut out)?;
                (String::from_utf8_lossy(&out).into_owned(), Some(report.run))
            }
            Request::Derive => {
                let report = derive::Request::default().on(program)?;
                (report.render(Format::Text)?, Some(report.run))
            }
            Request::Explore => (explore::Request::default().on(program)?.render(Format::Text)?, None),
        })
    }
}
