//! Finding the dialect of a program, and the most useful error where no dialect takes it.

use whilst_core::{Bindings, Diagnostic, Dialect, Limits, ParseError, Resemblance};

use crate::DIALECTS;
use crate::language::{Language, LoadError, Loaded};

/// Why a source is no program, and the dialect whose errors those are.
pub(crate) struct Failure {
    pub(crate) dialect: &'static dyn Dialect,
    pub(crate) error: LoadError,
}

/// A source that is to be tried in one dialect after another.
pub(crate) struct Detection<'a> {
    pub(crate) source: &'a str,
    pub(crate) inputs: &'a Bindings,
    pub(crate) limits: Limits,
    /// Gives a dialect the settings and the notation that the user chose.
    pub(crate) language_of: &'a dyn Fn(&'static dyn Dialect) -> Language,
}

impl Detection<'_> {
    /// Reads the source in the dialect that the user chose. An error says if another dialect would take it.
    pub(crate) fn in_chosen(&self, chosen: &'static dyn Dialect) -> Result<Loaded, Failure> {
        let mut error = match self.read(chosen) {
            Ok(loaded) => return Ok(loaded),
            Err(error) => error,
        };
        if may_be_in_another_dialect(&error)
            && let LoadError::Invalid { valid_in, .. } = &mut error
        {
            let parses = |other| matches!(self.read(other), Ok(_) | Err(LoadError::Input(_)));
            *valid_in = self.others(chosen).map(|(other, _)| other).find(|&other| parses(other));
        }
        Err(Failure { dialect: chosen, error })
    }

    /// Reads the source in the first dialect that takes it and its inputs.
    ///
    /// The plain grammar of the `first` dialect is tried first. What that dialect reads only at a second attempt counts
    /// last, so that it takes no program away from the other dialects.
    pub(crate) fn in_any(&self, first: &'static dyn Dialect) -> Result<Loaded, Failure> {
        let error = match self.read_plain_grammar(first) {
            Ok(loaded) => return Ok(loaded),
            Err(error) => error,
        };
        if !may_be_in_another_dialect(&error) {
            return Err(Failure { dialect: first, error });
        }

        let objection = first_diagnostic(&error).cloned();
        let mut nearest = Failure { dialect: first, error };
        let mut second_attempt: Option<Loaded> = None;
        match self.read(first) {
            Ok(loaded) => second_attempt = Some(loaded),
            Err(error) => nearest.error = error,
        }

        for (other, resemblance) in self.others(first) {
            match self.read(other) {
                Ok(loaded) => {
                    if second_attempt.as_ref().is_some_and(|own| takes_keyword_for_variable(&loaded, own)) {
                        continue;
                    }
                    return Ok(Loaded { passed_over: Some((first, objection)), ..loaded });
                }
                Err(error) => {
                    let is_plausibly_meant =
                        resemblance == Resemblance::Plausible && is_nearer(&error, &nearest.error);
                    if resemblance == Resemblance::Evident || is_plausibly_meant {
                        nearest = Failure { dialect: other, error };
                    }
                }
            }
        }
        second_attempt.ok_or(nearest)
    }

    /// The dialects besides `tried` that the source resembles at all, and how much.
    fn others(&self, tried: &dyn Dialect) -> impl Iterator<Item = (&'static dyn Dialect, Resemblance)> {
        DIALECTS
            .iter()
            .filter(move |other| other.name() != tried.name())
            .map(|&other| (other, other.resemblance(self.source)))
            .filter(|&(_, resemblance)| resemblance != Resemblance::Unlike)
    }

    fn read(&self, dialect: &'static dyn Dialect) -> Result<Loaded, LoadError> {
        let language = (self.language_of)(dialect);
        let parsed = language.parse(self.source, self.inputs, self.limits);
        self.loaded(parsed, language)
    }

    fn read_plain_grammar(&self, dialect: &'static dyn Dialect) -> Result<Loaded, LoadError> {
        let language = (self.language_of)(dialect);
        let mut options = language.options(self.inputs, self.limits);
        options.first_attempt_only = true;
        self.loaded(dialect.parse(self.source, &options), language)
    }

    fn loaded(
        &self,
        parsed: Result<Box<dyn whilst_core::Program>, ParseError>,
        language: Language,
    ) -> Result<Loaded, LoadError> {
        let program = parsed.map_err(|error| match error {
            ParseError::Invalid(diagnostics) => LoadError::Invalid { diagnostics, valid_in: None },
            ParseError::Limit(limit, span) => LoadError::Limit(limit, span),
        })?;
        language.check_inputs(self.inputs)?;
        Ok(Loaded { program, language, passed_over: None })
    }
}

/// A source that passes a limit would do so in any dialect. One that is ill-typed has parsed, so its dialect is known.
fn may_be_in_another_dialect(error: &LoadError) -> bool {
    let is_ill_typed = first_diagnostic(error).is_some_and(|diagnostic| diagnostic.rule.is_some());
    !is_ill_typed && !matches!(error, LoadError::Limit(..))
}

fn first_diagnostic(error: &LoadError) -> Option<&Diagnostic> {
    match error {
        LoadError::Invalid { diagnostics, .. } => diagnostics.first(),
        _ => None,
    }
}

/// Expression WHILE reads imp's `halt` as a variable without a value. Its program then has more variables than imp's.
fn takes_keyword_for_variable(other: &Loaded, own: &Loaded) -> bool {
    !other.program.free_variables().is_subset(&own.program.free_variables())
}

/// Whether a source is clearly nearer to one dialect than to another: with fewer errors, and a later first one.
fn is_nearer(one: &LoadError, other: &LoadError) -> bool {
    error_count(one) < error_count(other) && bytes_read(one) > bytes_read(other)
}

fn error_count(error: &LoadError) -> usize {
    match error {
        LoadError::Invalid { diagnostics, .. } => diagnostics.len(),
        _ => 0,
    }
}

/// How far the parser got before the first error.
fn bytes_read(error: &LoadError) -> u32 {
    match error {
        LoadError::Invalid { diagnostics, .. } => diagnostics.first().map_or(0, |first| first.span.end),
        _ => u32::MAX,
    }
}
