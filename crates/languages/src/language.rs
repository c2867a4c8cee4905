//! A language, and what comes of reading a program in it.

use whilst_core::{
    Bindings, Diagnostic, Dialect, Limit, Limits, Notation, Numbers, ParseError, ParseOptions,
};
use whilst_core::{Program, Settings, Span, Steps, Trees, Value};

use crate::InputError;

/// A dialect with the settings and the notation in force.
#[derive(Clone)]
#[non_exhaustive]
pub struct Language {
    /// The dialect.
    pub dialect: &'static dyn Dialect,
    /// What programs mean.
    pub settings: Settings,
    /// How judgements look.
    pub notation: Notation,
}

impl Language {
    /// Reads a program that will start from `inputs`.
    pub fn parse(
        &self,
        source: &str,
        inputs: &Bindings,
        limits: Limits,
    ) -> Result<Box<dyn Program>, ParseError> {
        self.dialect.parse(source, &self.options(inputs, limits))
    }

    /// As [`Language::parse`], but with imp's plain grammar alone. Homework need not read more than that.
    #[doc(hidden)]
    pub fn parse_plainly(&self, source: &str, limits: Limits) -> Result<Box<dyn Program>, ParseError> {
        let mut options = self.options(&Bindings::new(), limits);
        options.first_attempt_only = true;
        self.dialect.parse(source, &options)
    }

    /// Reads an expression of imp on its own, under rules that give it steps and a tree. None in another dialect.
    #[doc(hidden)]
    pub fn parse_expression(&self, source: &str, options: &ParseOptions) -> Option<Box<dyn Program>> {
        if self.dialect.name() != whilst_imp::Imp.name() {
            return None;
        }
        let mut options = options.clone();
        give_expressions_rules(&mut options.settings);
        if self.dialect.has_own_rules() {
            options.is_expression = true;
            return self.dialect.parse(source, &options).ok();
        }
        let expression = whilst_imp::Expression::parse(source, &options).ok()?;
        Some(Box::new(expression.into_phrase()))
    }

    /// What the dialect's parser needs to know.
    pub fn options(&self, inputs: &Bindings, limits: Limits) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.settings = self.settings;
        options.bracketing = self.notation.bracketing;
        options.limits = limits;
        options.given = inputs.keys().cloned().collect();
        options
    }

    /// Fails if the language has no such store.
    pub fn check_inputs(&self, inputs: &Bindings) -> Result<(), InputError> {
        for (name, value) in inputs {
            self.check_input(name, value)?;
        }
        Ok(())
    }

    fn check_input(&self, name: &str, value: &Value) -> Result<(), InputError> {
        let name = name.to_owned();
        let dialect = self.dialect.name();
        if !self.dialect.can_store(&Value::ZERO) {
            return Err(InputError::NoStore { name, dialect });
        }
        if !self.dialect.can_store(value) {
            return Err(InputError::NotStorable { name, value: value.brief(), dialect });
        }
        let is_negative = value.as_int().is_some_and(|int| int.is_negative());
        if is_negative && self.settings.numbers == Numbers::Naturals {
            return Err(InputError::Negative { name, value: value.brief() });
        }
        Ok(())
    }
}

/// By default imp evaluates an expression in one go. With these settings it has steps and a tree of its own.
pub(crate) fn give_expressions_rules(settings: &mut Settings) {
    settings.steps = Steps::Expression;
    settings.trees = Trees::Expressions;
}

/// A program and the language in which it was read.
#[non_exhaustive]
pub struct Loaded {
    /// The program.
    pub program: Box<dyn Program>,
    /// Its language.
    pub language: Language,
    /// If detection passed over the first dialect, that dialect and its first objection.
    pub passed_over: Option<(&'static dyn Dialect, Option<Diagnostic>)>,
}

/// Why a source gives no program.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// It has errors in the chosen dialect or, if none was chosen, in the one that it is nearest to.
    #[error("{}", .diagnostics.first().map_or("syntax error", |first| &first.message))]
    Invalid {
        /// The errors.
        diagnostics: Vec<Diagnostic>,
        /// Another dialect in which it has none.
        valid_in: Option<&'static dyn Dialect>,
    },
    /// It passes a limit here.
    #[error("the program is too large or too deeply nested")]
    Limit(Limit, Span),
    /// The initial store does not suit its dialect.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A file of rules has errors.
    #[doc(hidden)]
    #[error(transparent)]
    Rules(#[from] whilst_rules::Faults),
}

impl std::fmt::Debug for LoadError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, out)
    }
}
