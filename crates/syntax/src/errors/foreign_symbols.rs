//! Errors for text that is no token. Most of it is brought along from other languages, as `**` and `"text"` are.

use unicode_normalization::UnicodeNormalization;
use whilst_core::{Advice, Comments, Diagnostic, Span};

use super::site::Site;
use crate::token::{Kind, Token};

/// The error for the text of `found`.
pub(super) fn error(site: &Site<'_, '_>, found: Token) -> Diagnostic {
    let text = site.text(found);
    let span = found.span;
    if let Some(error) = unclosed_comment(text, span) {
        return error;
    }

    let lacks = |what: &str| {
        let language = site.layout.style.language();
        Diagnostic::error(format!("{language} has no {what}"), span).label("not part of the language")
    };
    let means = |meant: &str| {
        let error = Diagnostic::error(format!("`{text}` is not an operator"), span);
        error.help(format!("write `{meant}`")).fix(span, meant)
    };
    // Examples use the author's own variable, if there is one.
    let x = site.previous_name().map_or("x", |name| site.text(name));

    match text {
        _ if text.starts_with(['"', '“', '”', '\'', '‘']) => {
            lacks("strings").help("values are integers")
        }
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
            lacks("fractions").help("numbers are integers")
        }
        "[" | "]" => lacks("arrays").help("each variable holds one value"),
        "^" | "**" | "²" | "³" => lacks("powers").help("multiply, in a loop if need be"),
        "?" if site.has_statements() => {
            lacks("`?` operator").advise(Advice::new("use `if … then … else …`").or_add_rules("conditional"))
        }
        "?" => lacks("`?` operator").help("use `if … then … else …`"),
        "++" => lacks("`++`").help(format!("write `{x} := {x} + 1`")).fix(span, format!(" := {x} + 1")),
        "/=" if site.layout.in_condition() => means("!="),
        _ if let Some(Kind::Update(_)) = Kind::of_update(text) => {
            let operator = text.trim_end_matches('=');
            lacks(&format!("`{text}`")).help(format!("write `{x} := {x} {operator} …`"))
        }
        "=<" => means("<="),
        "=>" => means(">="),
        "—" => means("-"),
        ":" => Diagnostic::error("unexpected `:`", span)
            .help("assignment is `:=`, without a space; a body starts with `then` or `do`"),
        _ => unexpected(text, span),
    }
}

/// The lexer makes one unknown token of a comment that is never closed.
fn unclosed_comment(text: &str, span: Span) -> Option<Diagnostic> {
    let mut markers = Comments::EVERY.markers();
    let (opener, closer) = markers.find(|&(opener, closer)| closer != "\n" && text.starts_with(opener))?;
    let place = Span::new(span.start, span.start + opener.len() as u32);
    Some(Diagnostic::error("this comment is never closed", place).help(format!("end it with `{closer}`")))
}

/// The error for any other text. A character outside ASCII may be invisible or a look-alike, so its code is given.
fn unexpected(text: &str, span: Span) -> Diagnostic {
    let message = if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        format!("unexpected `{text}`")
    } else {
        let code = text.chars().next().map_or(0, u32::from);
        format!("unexpected character `{}` (U+{code:04X})", text.escape_debug())
    };
    let error = Diagnostic::error(message, span).label("not part of the language");

    let plain: String = text.nfkc().collect();
    if plain != text && plain.is_ascii() {
        return error.help(format!("it only looks like `{plain}`; type that")).fix(span, plain);
    }
    error
}
