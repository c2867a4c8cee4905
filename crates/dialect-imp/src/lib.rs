//! The statement language While, also known as IMP.
//!
//! Read `ast` for the syntax, `rules` for the semantics on paper, and `expression`, `big_step` and
//! `small_step` for the same rules as code. `denotational` gives the same meanings as functions.

pub mod ast;
mod big_step;
mod denotational;
mod expression;
mod format;
mod forms;
mod inference;
mod lower;
mod parse;
mod print;
mod program;
mod rules;
mod scope;
mod small_step;
mod tree;
mod variables;

use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, RuleSet, Settings, Value,
};

pub use forms::{Expression, Triple};
pub use program::ImpProgram;

/// The `imp` dialect.
#[derive(Clone, Copy, Debug)]
pub struct Imp;

impl Dialect for Imp {
    fn name(&self) -> &'static str {
        "imp"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["stmt"]
    }

    fn summary(&self) -> &'static str {
        "statement While/IMP"
    }

    fn settings(&self) -> Settings {
        Settings::default()
    }

    fn notation(&self) -> Notation {
        Notation::default()
    }

    fn rules(&self, settings: &Settings) -> RuleSet {
        rules::in_force(settings)
    }

    fn constructs(&self) -> &'static [&'static str] {
        tree::CONSTRUCTS
    }

    fn has_values(&self) -> bool {
        false
    }

    fn can_store(&self, value: &Value) -> bool {
        value.as_int().is_some()
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(ImpProgram::parse(source, options)?))
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}
