//! Reading a triple whose program a course's own rules may have a say in.
//!
//! imp's parser of triples knows nothing of new constructs. So the text is read twice: once for the program alone, and
//! once for the assertions alone. What is left out each time becomes blanks, so that every place stays where it is.

use whilst_core::{Bindings, ParseError, Program};
use whilst_languages::Language;
use whilst_render::Source;
use whilst_syntax::triple::{Annotations, Role};

use crate::{Error, Setup};

/// The program between the assertions, if the rules and not the built-in evaluators say what it does.
pub(super) fn program(
    source: Source<'_>,
    language: &Language,
    setup: &Setup<'_>,
) -> Result<Option<Box<dyn Program>>, Error> {
    if !language.dialect.has_own_rules() {
        return Ok(None);
    }
    let refuse = |error: ParseError| setup.refuse(error, None, source);
    let text = annotations(source, language, setup)?.program_text(source.text);
    let program = language.parse(&text, &Bindings::new(), setup.limits).map_err(refuse)?;
    Ok(if program.is_run_by_rules() { Some(program) } else { None })
}

/// The triple with `skip` in place of its program.
pub(super) fn assertions(
    source: Source<'_>,
    language: &Language,
    setup: &Setup<'_>,
) -> Result<whilst_imp::Triple, Error> {
    let all = annotations(source, language, setup)?.all;
    let precondition = all.iter().find(|annotation| annotation.role == Role::Assertion);
    let start = precondition.map_or(0, |first| first.span.range().end);
    let end = all.last().map_or(start, |last| last.span.range().start).max(start);

    let width = end - start;
    let text = format!(
        "{}skip{}{}",
        &source.text[..start],
        " ".repeat(width.saturating_sub("skip".len())),
        &source.text[end..]
    );
    // If the program was shorter than `skip`, the places after it have moved.
    let quoted = if text.len() == source.text.len() { source.text } else { &text };
    whilst_imp::Triple::parse(&text, &language.options(&Bindings::new(), setup.limits))
        .map_err(|error| setup.refuse(error, None, Source { name: source.name, text: quoted }))
}

fn annotations(source: Source<'_>, language: &Language, setup: &Setup<'_>) -> Result<Annotations, Error> {
    let options = language.options(&Bindings::new(), setup.limits);
    Annotations::of(source.text, &options).map_err(|error| setup.refuse(error, None, source))
}
