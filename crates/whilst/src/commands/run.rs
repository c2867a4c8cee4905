use clap::{Args, ValueEnum};
use whilst_api::run::{Report, Request, Semantics};
use whilst_api::{Exit, Render};

use crate::console::present;
use crate::program::ProgramArgs;

/// Run a program and print its final store
#[derive(Args)]
#[command(after_help = "Example:\n  whilst run -e 'while x < 3 do x := x + 1' --set x=1")]
pub(crate) struct Run {
    /// Use this reference evaluator
    #[arg(long, value_enum)]
    semantics: Option<Evaluator>,

    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(ValueEnum, Clone, Copy)]
enum Evaluator {
    BigStep,
    SmallStep,
    Denotational,
}

impl Run {
    pub(super) fn execute(&self) -> Exit {
        let mut request = Request::default();
        request.semantics = self.semantics.map(|evaluator| match evaluator {
            Evaluator::BigStep => Semantics::BigStep,
            Evaluator::SmallStep => Semantics::SmallStep,
            Evaluator::Denotational => Semantics::Denotational,
        });
        self.program
            .execute(Report::FORMATS, |program, format, out| present(&request.on(program)?, format, out))
    }
}
