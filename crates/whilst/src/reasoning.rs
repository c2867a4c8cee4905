//! What `equiv` and `verify` share: their flags, the solver, and the advice after an unknown answer.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use whilst_core::ParseError;
use whilst_reason::{Means, Obstacle, Solver};
use whilst_render::{Source, View, outcome};

use crate::args::{InputArgs, LanguageArgs, LimitArgs, OutputArgs, seconds};
use crate::console::{Look, say};
use crate::failure::Failure;
use crate::task::Setup;
use crate::watch::{self, MONITOR};

/// The question is about all initial states, so there is no `--set`.
#[derive(Args)]
pub(crate) struct ReasoningArgs {
    #[command(flatten)]
    language: LanguageArgs,

    /// The Z3 executable [default: z3 on the PATH]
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
    pub(crate) fn setup(&self) -> Result<Setup, Failure> {
        Setup::new(&self.language, &InputArgs::default(), &self.limits, Look::of(&self.output))
    }

    /// Does `work` with the solver, under the time limit.
    pub(crate) fn with_means<T>(
        &self,
        setup: &Setup,
        work: impl FnOnce(&Means<'_>) -> T,
    ) -> Result<T, Failure> {
        let timeout = (self.solver_timeout > 0.0).then(|| Duration::from_secs_f64(self.solver_timeout));
        let solver = Solver::new(self.z3.clone(), timeout);
        watch::watched(setup.timeout, Some("iteration"), || {
            // A solver that was asked for by name must work, even if this question turns out not to need it.
            match self.z3.as_ref().map(|path| (path.display(), solver.probe(&MONITOR))) {
                Some((path, Err(Obstacle::NoSolver))) => {
                    Err(Failure::usage(format!("there is no solver `{path}`")))
                }
                Some((path, Err(Obstacle::SolverFailed(cause)))) => {
                    Err(Failure::usage(format!("cannot use `{path}` as Z3: {cause}")))
                }
                _ => Ok(work(&Means { solver: &solver, limits: setup.limits, monitor: &MONITOR })),
            }
        })
    }
}

/// The failure for a `source` that does not parse.
pub(crate) fn refusal(error: ParseError, source: Source<'_>, setup: &Setup) -> Failure {
    match error {
        ParseError::Invalid(errors) => setup.refuse(&errors, None, None, source),
        ParseError::Limit(limit, place) => setup.over_limit(limit, place, source),
    }
}

/// Says what the user can do about the obstacles that were met.
pub(crate) fn advise(obstacles: &[&Obstacle], view: &View<'_>) {
    if obstacles.contains(&&Obstacle::NoSolver) {
        say(
            "note: Z3 may settle this. Install it with `pip install z3-solver`, or name it with `--z3 FILE`\n",
        );
    }
    if obstacles.contains(&&Obstacle::SolverTimedOut) {
        say("note: `--solver-timeout` gives Z3 more time\n");
    }
    if let Err(limit) = MONITOR.check() {
        let help = outcome::limit_help(limit).map(|help| format!("; {help}"));
        say(&format!("note: {}{}\n", outcome::limit_reached(limit, view), help.unwrap_or_default()));
    }
}
