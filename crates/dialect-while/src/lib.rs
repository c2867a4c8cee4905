//! The expression language WHILE, in which everything has a value and may change the store.
//!
//! Read `ast` for the syntax, `rules` for the semantics on paper, and `big_step` and `small_step`
//! for the same rules as code. `drivers` has the bookkeeping behind those.

pub mod ast;
mod big_step;
mod context;
mod drivers;
mod format;
mod inference;
mod lower;
mod parse;
mod print;
mod program;
mod rules;
mod running;
mod small_step;
mod tree;

use whilst_core::inference::{Phrase, Prefer, ReadPhrase};
use whilst_core::outline::Outline;
use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, RuleSet, Settings, Unset, Value,
};
use whilst_syntax::{Form, Style};

pub use program::WhileProgram;

/// The `while` dialect.
#[derive(Clone, Copy, Debug)]
pub struct While;

impl Dialect for While {
    fn name(&self) -> &'static str {
        "while"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["expr"]
    }

    fn summary(&self) -> &'static str {
        "expression WHILE"
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.unset = Unset::Stuck;
        settings
    }

    fn notation(&self) -> Notation {
        let mut notation = Notation::default();
        notation.angle_brackets = false;
        notation.big_arrow = "⇓".to_owned();
        notation.small_arrow = "→".to_owned();
        notation.state_letter = "σ".to_owned();
        notation.term_letter = "e".to_owned();
        notation
    }

    fn rules(&self, settings: &Settings) -> RuleSet {
        rules::in_force(settings)
    }

    fn constructs(&self) -> &'static [&'static str] {
        &tree::CONSTRUCTS
    }

    fn signature(&self) -> whilst_core::signature::Signature {
        tree::signature()
    }

    fn can_store(&self, value: &Value) -> bool {
        value.as_int().is_some() || value.as_bool().is_some()
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(WhileProgram::parse(source, options)?))
    }

    fn outline(&self, source: &str, options: &ParseOptions) -> Outline {
        let lexemes = whilst_syntax::lexemes(source, Form::Program, Style::Expressions, options);
        // Nothing in the language binds a variable.
        Outline { lexemes, bindings: Vec::new() }
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

impl ReadPhrase for While {
    fn read_phrase(&self, text: &str, _: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError> {
        Ok(inference::Written::whole(WhileProgram::parse(text, options)?))
    }
}
