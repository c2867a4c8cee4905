//! The flags that `equiv` and `verify` share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use whilst_api::{Error, Obstacle, Setup};
use whilst_reason::Solver;

use crate::args::{LanguageArgs, LimitArgs, folder_of, seconds};
use crate::output::OutputArgs;
use crate::system::System;
use crate::watch::{self, MONITOR};

// The question is about all initial states, so there is no `--set`.
#[derive(Args)]
pub(crate) struct ReasoningArgs {
    #[command(flatten)]
    language: LanguageArgs,

    /// The Z3 executable [default: z3 beside whilst, or on the PATH]
    #[arg(long, value_name = "FILE", help_heading = "Solver")]
    z3: Option<PathBuf>,

    /// Give up on one query to Z3 after this long; 0 for never
    #[arg(long, value_name = "SECONDS", default_value_t = 5.0, value_parser = seconds, help_heading = "Solver")]
    solver_timeout: f64,

    #[command(flatten)]
    pub(crate) output: OutputArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

impl ReasoningArgs {
    pub(crate) fn system(&self) -> System {
        System { solver: Some(self.solver()) }
    }

    pub(crate) fn setup<'h>(&self, system: &'h System, file: Option<&PathBuf>) -> Result<Setup<'h>, Error> {
        self.language.setup(system, &self.limits, self.output.look(), folder_of(file))
    }

    /// A solver that was asked for by name must work, even if the `work` turns out not to need it.
    pub(crate) fn after_probe<T>(&self, setup: &Setup<'_>, work: impl FnOnce() -> T) -> Result<T, Error> {
        let Some(path) = &self.z3 else { return Ok(work()) };
        let path = path.display();
        watch::watched(setup.timeout, Some("iteration"), || match self.solver().probe(&MONITOR) {
            Err(Obstacle::NoSolver) => Err(Error::usage(format!("there is no solver `{path}`"))),
            Err(Obstacle::SolverFailed(cause)) => {
                Err(Error::usage(format!("cannot use `{path}` as Z3: {cause}")))
            }
            _ => Ok(work()),
        })
    }

    fn solver(&self) -> Solver {
        let timeout = (self.solver_timeout > 0.0).then(|| Duration::from_secs_f64(self.solver_timeout));
        Solver::new(self.z3.clone(), timeout)
    }
}
