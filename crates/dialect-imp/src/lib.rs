//! The statement language While, also known as IMP.
//!
//! With a textbook open, read `tree` for the syntax, `rules` for the semantics on paper, and `big_step`,
//! `small_step` and `denotational` for the same rules as code. Those have the textbook's five statements;
//! `expressions` and `extensions` have the rest. A rule asks for what it needs through `interface`, and
//! `drivers` has all the bookkeeping behind that.
//!
//! An *extension* is a statement or an expression with rules of its own, beyond the textbook's five. *Sugar* is
//! any other spelling or derived form, and only `parse` and `format` know of it.

#[doc(hidden)]
pub mod assertions;
pub mod ast;
mod big_step;
mod context;
mod denotational;
mod drivers;
mod expressions;
mod extensions;
mod format;
mod forms;
mod interface;
mod lower;
mod outline;
mod parse;
mod print;
mod program;
mod refusals;
mod rules;
mod running;
mod runtime;
#[doc(hidden)]
pub mod schema;
mod scope;
mod small_step;
mod table;
#[doc(hidden)]
pub mod tree;

use std::sync::LazyLock;

use whilst_core::inference::{Phrase, Prefer, ReadPhrase};
use whilst_core::{
    Dialect, Inference, Notation, ParseError, ParseOptions, Program, RuleSet, Settings, Unset, Value,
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

    fn second_attempt_rules(&self, settings: &Settings) -> RuleSet {
        rules::of_second_attempt(settings)
    }

    fn derived_forms(&self, settings: &Settings) -> Vec<[&'static str; 2]> {
        parse::derived_forms(settings)
    }

    fn conventions(&self, settings: &Settings) -> Vec<[&'static str; 2]> {
        rules::conventions::in_force(settings)
    }

    fn constructs(&self) -> &'static [&'static str] {
        static ALL: LazyLock<Vec<&str>> =
            LazyLock::new(|| [tree::statements::KINDS, tree::expressions::KINDS].concat());
        &ALL
    }

    fn second_attempt_constructs(&self) -> &'static [&'static str] {
        static ALL: LazyLock<Vec<&str>> = LazyLock::new(|| {
            [tree::statements::SECOND_ATTEMPT_KINDS, tree::expressions::SECOND_ATTEMPT_KINDS].concat()
        });
        &ALL
    }

    fn has_values(&self) -> bool {
        false
    }

    fn signature(&self) -> whilst_core::signature::Signature {
        tree::signature::signature()
    }

    fn can_store(&self, value: &Value) -> bool {
        value.as_int().is_some()
    }

    fn parse(&self, source: &str, options: &ParseOptions) -> Result<Box<dyn Program>, ParseError> {
        Ok(Box::new(ImpProgram::parse(source, options)?))
    }

    fn outline(&self, source: &str, options: &ParseOptions) -> whilst_core::outline::Outline {
        crate::outline::of_source(source, options)
    }

    fn inference(&self) -> &dyn Inference {
        self
    }
}

impl ReadPhrase for Imp {
    fn read_phrase(&self, text: &str, prefer: Prefer, options: &ParseOptions) -> Result<Phrase, ParseError> {
        drivers::checker::read(text, prefer, options)
    }

    fn value_when_unlisted(&self, settings: &Settings) -> Option<Value> {
        (settings.unset == Unset::Zero).then_some(Value::ZERO)
    }
}
