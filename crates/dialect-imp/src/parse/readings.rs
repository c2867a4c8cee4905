//! Texts that have another reading. Nothing is guessed: a message names the flag or the command that reads it so.

use whilst_core::{Advice, Diagnostic, ParseOptions};
use whilst_syntax::other_comments::{self, Parses, advise};
use whilst_syntax::{Attempt, double_dash, triple};

const VERIFY: &str = "to check it as one, use `whilst verify`";

/// For a text that is no program: says in its first error how else it might be meant.
pub(super) fn explain(
    errors: &mut Vec<Diagnostic>,
    source: &str,
    options: &ParseOptions,
    parses: Parses<'_>,
) {
    let Some(first) = errors.first_mut() else { return };
    let as_triple = triple::evident_start(source, options)
        .map(|_| Advice::new(format!("this looks like a Hoare triple; {VERIFY}")));
    // Without a postcondition, `{ 0 < n }` is as likely a comment.
    let as_whole_triple = as_triple.clone().filter(|_| triple::Annotations::of(source, options).is_ok());
    let as_comments = || other_comments::that_parse(source, options, parses);
    if let Some(advice) = as_whole_triple.or_else(as_comments).or(as_triple) {
        advise(first, advice);
        // They are not errors of what was meant, so the later ones would only distract.
        errors.truncate(1);
    } else if let Some(advice) = other_comments::for_opening_note(source, options, first.span) {
        advise(first, advice);
    }
}

/// For a text that is a program: how else it might be meant.
pub(super) fn warnings(
    source: &str,
    options: &ParseOptions,
    attempt: Attempt,
    parses: Parses<'_>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if let Some(span) = double_dash(source, options.settings.comments, attempt) {
        let help = other_comments::with_changed(&["--"], options, parses)
            .unwrap_or_else(|| Advice::new("for a comment, write `//`"));
        let warning = Diagnostic::warning("`--` starts no comment here", span);
        warnings.push(warning.label("this is read as two minus signs").advise(help));
    }
    if let Some(span) = triple::evident_start(source, options) {
        let warning = Diagnostic::warning("this looks like a Hoare triple", span);
        warnings.push(warning.label("what is in these braces is run as a statement").help(VERIFY));
    }
    warnings
}
