mod answer;
mod read;

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use whilst_reason::{Attempt, Equivalence, Obstacle, Question, compare};
use whilst_render::{Source, json, report};
use whilst_syntax::spelling;

use crate::args::Format;
use crate::console;
use crate::failure::{Exit, Failure};
use crate::reasoning::{self, ReasoningArgs};
use crate::task::{Setup, typed};

/// Decide whether two programs or expressions do the same from every state
#[derive(Args)]
#[command(
    after_help = "Example:\n  whilst equiv -e 'repeat x := x - 1 until x < 1' -e 'x := x - 1; while 0 < x do x := x - 1'"
)]
pub(crate) struct Equiv {
    /// The two files; one may be - for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// A program or an expression itself, in place of a file; repeatable
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,

    /// Compare only the final values of these variables, as x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    on: Vec<String>,

    /// small-step also tells getting stuck from looping
    #[arg(long, value_enum, default_value_t)]
    semantics: Relation,

    /// Read both as expressions of imp, so that x = y is a comparison
    #[arg(long)]
    expressions: bool,

    #[command(flatten)]
    reasoning: ReasoningArgs,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum Relation {
    #[default]
    BigStep,
    SmallStep,
}

impl Equiv {
    pub(super) fn execute(&self) -> Exit {
        console::deliver(&self.reasoning.output, &[Format::Text, Format::Json], |out| self.decide(out))
    }

    fn decide(&self, out: &mut dyn Write) -> Result<Exit, Failure> {
        let setup = self.reasoning.setup()?;
        let texts = self.texts(&setup)?;
        let sources = texts.each_ref().map(|(name, text)| Source { name, text });
        let (subjects, language) = read::both(sources, self.expressions, &setup)?;

        let outputs = self.on.iter().map(|name| spelling(name.trim()).into_owned());
        let question = Question {
            outputs: (!self.on.is_empty()).then(|| outputs.collect()),
            small_step: self.semantics == Relation::SmallStep,
        };
        let compared =
            self.reasoning.with_means(&setup, |means| compare(subjects.pair(&language), &question, means))?;
        let equivalence = compared.map_err(Failure::usage)?;

        let view = setup.view(sources[0], &language);
        match self.reasoning.output.format {
            Format::Json => json::write(&answer::json(&equivalence), out)?,
            _ => report::text(
                &answer::lines(&equivalence, &question, sources.map(|source| source.name), &view),
                &view,
                out,
            )?,
        }
        out.flush()?;
        Ok(match &equivalence {
            Equivalence::Equivalent(_) => Exit::Success,
            Equivalence::Different(_) => Exit::Negative,
            Equivalence::Unknown(attempts) => {
                reasoning::advise(
                    &attempts.iter().filter_map(Attempt::obstacle).collect::<Vec<&Obstacle>>(),
                    &view,
                );
                Exit::Unknown
            }
        })
    }

    /// The name and the text of each side. Files come before texts.
    fn texts(&self, setup: &Setup) -> Result<[(String, String); 2], Failure> {
        let not_two = || Failure::usage("give two programs, each as a file or with `-e`");
        if self.files.len() + self.texts.len() != 2 {
            return Err(not_two());
        }
        if self.files.iter().filter(|path| path.as_os_str() == "-").count() == 2 {
            return Err(Failure::usage("only one of the programs can come from standard input"));
        }
        let mut all = self.files.iter().map(|path| setup.read(path)).collect::<Result<Vec<_>, Failure>>()?;
        let names = if all.is_empty() { ["<first>", "<second>"] } else { ["<text>"; 2] };
        all.extend(names.into_iter().map(str::to_owned).zip(self.texts.iter().map(|text| typed(text))));
        all.try_into().map_err(|_| not_two())
    }
}
