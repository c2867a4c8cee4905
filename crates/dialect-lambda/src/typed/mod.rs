//! λ_W: functions of one parameter, blocks, `return`, and union and function types.

pub(crate) mod ast;
mod big_step;
mod calls;
mod check;
mod context;
mod format;
mod inference;
pub(crate) mod parse;
mod print;
mod program;
mod rules;
mod small_step;
mod tree;
pub(crate) mod types;
mod well_typed;
mod wording;
mod written;

use whilst_core::inference::{Phrase, Prefer, ReadPhrase};
use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, Resemblance, RuleSet, Settings, Value,
};

use crate::common;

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
        common::settings()
    }

    fn notation(&self) -> Notation {
        let mut notation = common::notation("e", "a call leads to the same call with the same argument");
        notation.state_letter = "σ".to_owned();
        notation
    }

    fn rules(&self, _: &Settings) -> RuleSet {
        rules::all()
    }

    fn constructs(&self) -> &'static [&'static str] {
        tree::CONSTRUCTS
    }

    fn signature(&self) -> whilst_core::signature::Signature {
        crate::signatures::typed()
    }

    fn can_store(&self, _: &Value) -> bool {
        false
    }

    fn resemblance(&self, source: &str) -> Resemblance {
        parse::resemblance(source)
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(well_typed::TypedProgram::parse(source, options)?))
    }

    fn outline(&self, source: &str, _: &ParseOptions) -> whilst_core::outline::Outline {
        crate::outline::typed(source)
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

impl ReadPhrase for LambdaW {
    fn read_phrase(&self, text: &str, _: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError> {
        let (ast, root) = written::parse_written(text, options)?;
        Ok(inference::Written::whole(ast, root))
    }
}
