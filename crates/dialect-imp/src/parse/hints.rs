//! Hints for a text that may be meant in another way: as a Hoare triple, or with other comment markers.
//!
//! The parser never guesses. A message names the setting or the command under which the text would be read that way.

use whilst_core::{Action, Advice, Command, Diagnostic, ParseOptions};
use whilst_syntax::other_comments::{self, Parses};
use whilst_syntax::triple::{self, Annotations};
use whilst_syntax::{Attempt, double_dash};

/// For a text that is no program: says in its first error how else it might be meant.
pub(super) fn explain(
    errors: &mut Vec<Diagnostic>,
    source: &str,
    options: &ParseOptions,
    parses: Parses<'_>,
) {
    let Some(first) = errors.first_mut() else { return };

    if let Some(advice) = other_meaning(source, options, parses) {
        other_comments::advise(first, advice);
        // The later errors are not errors of what was meant, so they would only distract.
        errors.truncate(1);
    } else if let Some(advice) = other_comments::for_opening_note(source, options, first.span) {
        other_comments::advise(first, advice);
    }
}

/// The likeliest other way to read the whole text.
fn other_meaning(source: &str, options: &ParseOptions, parses: Parses<'_>) -> Option<Advice> {
    let starts_like_triple = triple::evident_start(source, options).is_some();
    let as_triple = || Advice::new("this looks like a Hoare triple; ").then(how_to_verify());

    if starts_like_triple && Annotations::of(source, options).is_ok() {
        return Some(as_triple());
    }
    // Without a postcondition, `{ 0 < n }` is as likely a comment, so that is tried first.
    if let Some(advice) = other_comments::that_parse(source, options, parses) {
        return Some(advice);
    }
    if starts_like_triple { Some(as_triple()) } else { None }
}

/// For a text that is a program: warnings about how else it might be meant.
pub(super) fn warnings(
    source: &str,
    options: &ParseOptions,
    attempt: Attempt,
    parses: Parses<'_>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();

    if let Some(span) = double_dash(source, options.settings.comments, attempt == Attempt::Second) {
        let advice = other_comments::with_changed(&["--"], options, parses)
            .unwrap_or_else(|| Advice::new("for a comment, write `//`"));
        let warning = Diagnostic::warning("`--` starts no comment here", span)
            .label("this is read as two minus signs")
            .advise(advice);
        warnings.push(warning);
    }

    if let Some(span) = triple::evident_start(source, options) {
        let warning = Diagnostic::warning("this looks like a Hoare triple", span)
            .label("what is in these braces is run as a statement")
            .advise(how_to_verify());
        warnings.push(warning);
    }
    warnings
}

fn how_to_verify() -> Advice {
    Advice::new("to check it as one, use ").action(Action::Command(Command::Verify))
}
