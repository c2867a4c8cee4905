//! `whilst rules`: the rules in force.

use std::path::Path;

use clap::{Args, ValueEnum};
use whilst_api::rules::{self, Report, Request};
use whilst_api::{Exit, Render, Setup};

use crate::args::LanguageArgs;
use crate::console::present;
use crate::output::OutputArgs;
use crate::system::WITHOUT_SOLVER;

#[derive(Args)]
#[command(after_help = "Example:\n  whilst rules --course cs252 --semantics big-step")]
pub(crate) struct Rules {
    /// Print only these rules
    #[arg(long, value_enum)]
    semantics: Option<Half>,

    /// Print the rules of what other courses add to imp: output, input, parameters, exceptions and so on
    #[arg(long)]
    additions: bool,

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
        self.output.deliver(Report::FORMATS, |format, out| {
            let mut setup = Setup::new(&WITHOUT_SOLVER);
            setup.look = self.output.look();
            self.language.apply_near(&mut setup, Path::new(""))?;
            present(&request.on(&setup), format, out)
        })
    }
}
