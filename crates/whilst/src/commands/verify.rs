use std::path::PathBuf;

use clap::Args;
use whilst_api::verify::{Report, Request, Triple};
use whilst_api::{Exit, Render};

use crate::console::present;
use crate::messages::tell;
use crate::program::Text;
use crate::reasoning::ReasoningArgs;

/// Check a Hoare triple {P} S {Q} for partial correctness, and show its proof outline
#[derive(Args)]
#[command(
    after_help = "Example:\n  whilst verify -e '{0 <= x} while 0 < x invariant 0 <= x do x := x - 1 {x = 0}'\n\n\
    An assertion is a condition of imp, which may also use `->`. It has no quantifiers or functions, so no `n!`."
)]
pub(crate) struct Verify {
    /// The triple's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    file: Option<PathBuf>,

    /// The triple itself
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    reasoning: ReasoningArgs,
}

impl Verify {
    pub(super) fn execute(&self) -> Exit {
        let system = self.reasoning.system();
        self.reasoning.output.deliver(Report::FORMATS, |format, out| {
            let setup = self.reasoning.setup(&system, self.file.as_ref())?;
            // Before anyone types a triple in vain.
            Triple::check_dialect(&setup)?;
            let text = Text::given(self.file.as_deref(), self.text.as_deref(), &setup)?;
            let triple = Triple::read(text.source(), &setup)?;
            tell(triple.introduction());
            present(&self.reasoning.after_probe(&setup, || Request::default().on(&triple))?, format, out)
        })
    }
}
