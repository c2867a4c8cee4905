//! `whilst run`: how a program ends.

use clap::{Args, ValueEnum};
use whilst_api::run::{Report, Request, Semantics};
use whilst_api::{Exit, Format, Render};

use crate::console::{close, present};
use crate::messages::tell;
use crate::program::ProgramArgs;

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
        self.program.execute(Report::FORMATS, |program, format, out| {
            if format != Format::Text {
                return present(&request.on(program)?, format, out);
            }
            let report = request.printing(program, out)?;
            report.write(format, out)?;
            out.flush()?;
            tell(report.approximations_in_words());
            close(&report, out)
        })
    }
}
