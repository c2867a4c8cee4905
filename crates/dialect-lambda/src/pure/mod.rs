//! The λ-calculus with integers: call by value, from left to right.

pub(crate) mod ast;
mod big_step;
mod context;
mod format;
mod inference;
pub(crate) mod parse;
mod print;
mod program;
mod rules;
mod small_step;
mod substitute;

use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, Resemblance, RuleSet, Settings, Unset,
    Value,
};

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
        let mut settings = Settings::default();
        settings.unset = Unset::Stuck;
        settings
    }

    fn notation(&self) -> Notation {
        let mut notation = Notation::default();
        (notation.stores, notation.term_letter) = (false, "t".to_owned());
        (notation.big_arrow, notation.small_arrow) = ("⇝".to_owned(), "⟶".to_owned());
        notation.endless_because = Some("a term repeats, up to the names of bound variables");
        notation
    }

    fn rules(&self, _: &Settings) -> RuleSet {
        rules::all()
    }

    fn constructs(&self) -> &'static [&'static str] {
        &["number", "variable", "lambda", "apply"]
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

    fn inference(&self) -> &dyn Inference {
        self
    }
}
