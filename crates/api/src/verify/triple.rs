//! Reading a triple.

use whilst_core::{Bindings, Diagnostic, Dialect, ParseError, ParseOptions, Program};
use whilst_imp::{Expression, Imp};
use whilst_languages::Language;
use whilst_render::{Source, View};
use whilst_syntax::is_name;

use crate::{Error, Message, Setup};

const ASSERTIONS: &str =
    "an assertion is a condition of imp, with `→` too: it has no quantifiers, functions or `n!`";

/// A Hoare triple that has been read.
pub struct Triple<'a> {
    pub(super) setup: &'a Setup<'a>,
    pub(super) parsed: whilst_imp::Triple,
    source: Source<'a>,
    language: Language,
}

impl<'a> Triple<'a> {
    /// Reads `{P} S {Q}`, where a loop may have an `invariant` after its condition.
    pub fn read(source: Source<'a>, setup: &'a Setup<'a>) -> Result<Triple<'a>, Error> {
        Triple::check_dialect(setup)?;
        let language = setup.selection.language();
        let options = language.options(&Bindings::new(), setup.limits);
        let parsed = whilst_imp::Triple::parse(source.text, &options)
            .map_err(|error| setup.refuse(with_advice(error, source.text, &options), None, source))?;
        Ok(Triple { setup, parsed, source, language })
    }

    /// Fails unless the dialect has triples.
    #[doc(hidden)]
    pub fn check_dialect(setup: &Setup<'_>) -> Result<(), Error> {
        match setup.dialect() {
            name if name == Imp.name() => Ok(()),
            other => Err(Error::usage(format!("Hoare triples are for imp, not for {other}"))),
        }
    }

    /// What to say before any work on it: the warnings.
    pub fn introduction(&self) -> Vec<Message> {
        self.parsed.program.warnings().iter().map(|warning| self.quote(warning)).collect()
    }

    pub(super) fn quote(&self, diagnostic: &Diagnostic) -> Message {
        self.setup.quote(diagnostic, self.source)
    }

    pub(super) fn view(&self) -> View<'_> {
        self.setup.view(self.source, &self.language)
    }
}

fn with_advice(mut error: ParseError, text: &str, options: &ParseOptions) -> ParseError {
    if let ParseError::Invalid(errors) = &mut error {
        for error in errors.iter_mut().filter(|error| is_textbook_notation(error, text, options)) {
            error.help = Some(ASSERTIONS.to_owned());
        }
    }
    error
}

/// Whether an error points at what textbooks' assertions have and ours lack: `n!`, a quantifier or a call.
fn is_textbook_notation(error: &Diagnostic, text: &str, options: &ParseOptions) -> bool {
    let (token, place) = (error.span.text(text), error.span.range());
    let is_variable = || is_name(token) && Expression::parse(token, options).is_ok_and(|a| !a.is_boolean());
    // A keyword that is misspelt, or from another language, has better help already.
    let is_call = || error.help.is_none() && text.as_bytes().get(place.end) == Some(&b'(') && is_variable();
    let has_begun = || text.get(..place.start).is_some_and(|before| before.contains('{'));
    (matches!(token, "!" | "∀" | "∃") || is_call()) && has_begun()
}
