//! `whilst verify`: whether a Hoare triple is valid.

use std::path::PathBuf;

use clap::Args;
use whilst_api::verify::{Report, Request, Triple};
use whilst_api::{Exit, Render};

use crate::backstop::{self, Answers};
use crate::console::present;
use crate::messages::tell;
use crate::program::Text;
use crate::reasoning::ReasoningArgs;

#[derive(Args)]
#[command(after_help = "Examples:\n  whilst verify -e '{0 <= x} while 0 < x do x := x - 1 {x = 0}'\n  \
    whilst verify -e '[0 <= x] while 0 < x invariant 0 <= x variant x do x := x - 1 [x = 0]'\n\n\
    An assertion is a condition of imp. It may also use `->`, `forall x. P`, `exists x. P`, `n!`, `a^b`, \
    and min, max, abs, gcd, fib, even and odd.")]
pub(crate) struct Verify {
    /// The triple's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    file: Option<PathBuf>,

    /// The triple itself
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    /// Prove too that every run terminates and none is stuck, as for `[P] S [Q]`
    #[arg(long)]
    total: bool,

    /// Do not look for the invariants and variants that are not written
    #[arg(long)]
    no_infer: bool,

    /// Know nothing but its invariant in a loop and after it, as the textbook's rule has it
    #[arg(long)]
    no_frame: bool,

    /// Print the proof as a tree of Hoare's rules, which `whilst mark` accepts
    #[arg(long, conflicts_with = "total")]
    tree: bool,

    /// Names that stand for any arithmetic expression, as a,a1. Those for statements and assertions need no flag
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    placeholders: Vec<String>,

    #[command(flatten)]
    reasoning: ReasoningArgs,
}

impl Verify {
    pub(super) fn execute(&self) -> Exit {
        let mut request = Request::default();
        request.total = self.total;
        request.no_inference = self.no_infer;
        request.no_frame = self.no_frame;
        request.tree = self.tree;
        let formats = if self.tree { Report::TREE_FORMATS } else { Report::FORMATS };
        let system = self.reasoning.system();
        self.reasoning.output.deliver(formats, |format, out| {
            let setup = self.reasoning.setup(&system, self.file.as_ref())?;
            // Before anyone types a triple in vain.
            Triple::check_dialect(&setup)?;
            let text = Text::given(self.file.as_deref(), self.text.as_deref(), &setup)?;
            let _limits = backstop::enforce(&setup, Answers::Verdict);
            let triple = Triple::read_question(text.source(), &self.placeholders, &setup)?;
            tell(triple.introduction());
            present(&self.reasoning.after_probe(&setup, || request.on(&triple))?, format, out)
        })
    }
}
