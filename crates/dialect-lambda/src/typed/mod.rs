//! λ_W: functions of one parameter, blocks, `return`, and union and function types.

pub(crate) mod ast;
mod big_step;
mod calls;
mod check;
mod format;
mod inference;
pub(crate) mod parse;
mod print;
mod program;
mod rules;
mod small_step;
mod tree;
pub(crate) mod types;
mod written;

use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, Resemblance, RuleSet, Settings, Unset,
    Value,
};

/// The `lambda-w` dialect.
#[derive(Clone, Copy, Debug)]
pub struct LambdaW;

impl Dialect for LambdaW {
    fn name(&self) -> &'static str {
        "lambda-w"
    }

    fn summary(&self) -> &'static str {
        "the typed calculus λ_W"
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.unset = Unset::Stuck;
        settings
    }

    fn notation(&self) -> Notation {
        let mut notation = Notation::default();
        (notation.state_letter, notation.term_letter) = ("σ".to_owned(), "e".to_owned());
        (notation.big_arrow, notation.small_arrow) = ("⇝".to_owned(), "⟶".to_owned());
        notation.endless_because = Some("a call leads to the same call with the same argument");
        notation
    }

    fn rules(&self, _: &Settings) -> RuleSet {
        rules::all()
    }

    fn constructs(&self) -> &'static [&'static str] {
        tree::CONSTRUCTS
    }

    fn can_store(&self, _: &Value) -> bool {
        false
    }

    fn resemblance(&self, source: &str) -> Resemblance {
        parse::resemblance(source)
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(program::TypedProgram::parse(source, options)?))
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}
