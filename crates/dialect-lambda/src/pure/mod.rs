//! The λ-calculus with integers: call by value, from left to right.

pub(crate) mod ast;
mod big_step;
mod context;
mod format;
mod inference;
pub(crate) mod parse;
mod parsed;
mod print;
mod program;
mod rules;
mod small_step;
mod substitute;

use whilst_core::inference::{Phrase, Prefer, ReadPhrase};
use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, Resemblance, RuleSet, Settings, Value,
};

use crate::common;

/// The `lambda` dialect.
#[derive(Clone, Copy, Debug)]
pub struct Lambda;

impl Dialect for Lambda {
    fn name(&self) -> &'static str {
        "lambda"
    }

    fn summary(&self) -> &'static str {
        "the λ-calculus"
    }

    fn settings(&self) -> Settings {
        common::settings()
    }

    fn notation(&self) -> Notation {
        let mut notation = common::notation("t", "a term repeats, up to the names of bound variables");
        notation.stores = false;
        notation
    }

    fn rules(&self, _: &Settings) -> RuleSet {
        rules::all()
    }

    fn constructs(&self) -> &'static [&'static str] {
        &["number", "variable", "lambda", "apply"]
    }

    fn signature(&self) -> whilst_core::signature::Signature {
        crate::signatures::pure()
    }

    fn can_store(&self, _: &Value) -> bool {
        false
    }

    fn resemblance(&self, source: &str) -> Resemblance {
        parse::resemblance(source)
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(parse::parse(source, options)?))
    }

    fn outline(&self, source: &str, _: &ParseOptions) -> whilst_core::outline::Outline {
        crate::outline::pure(source)
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

impl ReadPhrase for Lambda {
    fn read_phrase(&self, text: &str, _: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError> {
        Ok(inference::Written::whole(parse::parse(text, options)?))
    }
}
