//! `whilst rules`: the rules in force.

use std::path::Path;

use clap::{Args, ValueEnum};
use whilst_api::rules::{self, Report, Request};
use whilst_api::{Exit, Render, Setup};
use whilst_conformance::Trial;

use super::rules_test::TestReport;
use crate::args::LanguageArgs;
use crate::console::present;
use crate::output::OutputArgs;
use crate::system::WITHOUT_SOLVER;

/// Enough to use every rule of a usual file many times, and few enough to take a moment.
const USUAL_PROGRAMS: usize = 1_000;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  whilst rules --course cs252 --semantics big-step\n  whilst rules --rules loop.rules --test"
)]
pub(crate) struct Rules {
    /// Print only these rules
    #[arg(long, value_enum)]
    semantics: Option<Half>,

    /// Print the rules of what other courses add to imp: output, input, parameters, exceptions and so on
    #[arg(long)]
    additions: bool,

    /// Try the rules of --rules on generated programs, and report what goes wrong
    #[arg(long, conflicts_with_all = ["semantics", "additions"])]
    test: bool,

    /// With --test, how many programs to try
    #[arg(long, value_name = "N", requires = "test", default_value_t = USUAL_PROGRAMS)]
    programs: usize,

    /// With --test, try other programs
    #[arg(long, value_name = "N", requires = "test", default_value_t = 1)]
    seed: u64,

    #[command(flatten)]
    language: LanguageArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(ValueEnum, Clone, Copy)]
enum Half {
    BigStep,
    SmallStep,
}

impl Rules {
    pub(super) fn execute(&self) -> Exit {
        let mut request = Request::default();
        request.additions = self.additions;
        request.only = self.semantics.map(|half| match half {
            Half::BigStep => rules::Half::BigStep,
            Half::SmallStep => rules::Half::SmallStep,
        });
        let formats = if self.test { TestReport::FORMATS } else { Report::FORMATS };
        self.output.deliver(formats, |format, out| {
            let mut setup = Setup::new(&WITHOUT_SOLVER);
            setup.look = self.output.look();
            self.language.apply_near(&mut setup, Path::new(""))?;
            if self.test {
                let trial = Trial { programs: self.programs, seed: self.seed };
                return present(&TestReport::new(trial, &setup)?, format, out);
            }
            present(&request.on(&setup), format, out)
        })
    }
}
