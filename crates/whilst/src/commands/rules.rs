use clap::{Args, ValueEnum};
use whilst_render::{Source, View, rules};

use crate::args::{Format, LanguageArgs, OutputArgs};
use crate::console::{self, Look};
use crate::failure::Exit;

/// Print the rules in force
#[derive(Args)]
#[command(after_help = "Example:\n  whilst rules --course cs252 --semantics big-step")]
pub(crate) struct Rules {
    /// Print only these rules
    #[arg(long, value_enum)]
    semantics: Option<Half>,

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
        console::deliver(&self.output, &[Format::Text, Format::Latex, Format::Json], |out| {
            let (language, look) = (self.language.selection()?.language(), Look::of(&self.output));
            let mut view = View::new(
                Source { name: "", text: "" },
                language.dialect,
                &language.settings,
                &language.notation,
            );
            view.rules.typing.retain(|_| self.semantics.is_none());
            match self.semantics {
                Some(Half::BigStep) => view.rules.small_step.clear(),
                Some(Half::SmallStep) => view.rules.big_step.clear(),
                None => {}
            }
            (view.ascii, view.color, view.fragment) = (look.ascii, look.color, look.fragment);
            match self.output.format {
                Format::Latex => rules::latex(&view, out)?,
                Format::Json => rules::json(&view, out)?,
                _ => rules::text(&view, out)?,
            }
            Ok(Exit::Success)
        })
    }
}
