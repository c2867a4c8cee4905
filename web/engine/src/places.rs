//! Places in UTF-16 units, which is how JavaScript counts.

use serde_json::{Value as Json, json};
use whilst_api::editor::{Category, Document};
use whilst_api::{Diagnostic, Severity};

/// The rest of a longer text has no colour.
const MOST_TOKENS: usize = 30_000;
const MOST_PROBLEMS: usize = 200;

/// For each byte of a text and for its end, how many units come before it.
fn units(text: &str) -> impl Fn(u32) -> usize {
    let mut table: Vec<usize> = Vec::new();
    let mut count = 0;
    for c in text.chars() {
        table.resize(table.len() + c.len_utf8(), count);
        count += c.len_utf16();
    }
    move |offset| table.get(offset as usize).copied().unwrap_or(count)
}

pub(crate) fn of_document(document: &Document<'_>, text: &str) -> Json {
    let at = units(text);
    let coloured = document.lexemes().iter().filter(|lexeme| {
        !matches!(lexeme.category, Category::Name | Category::Procedure | Category::Punctuation)
    });
    let tokens = coloured.take(MOST_TOKENS).map(|own| {
        json!([at(own.span.start), at(own.span.end), format!("{:?}", own.category).to_lowercase()])
    });
    json!({"tokens": tokens.collect::<Json>(), "problems": of_diagnostics(document.diagnostics.iter(), text)})
}

pub(crate) fn of_diagnostics<'d>(diagnostics: impl Iterator<Item = &'d Diagnostic>, text: &str) -> Json {
    let at = units(text);
    let one = |own: &Diagnostic| {
        let fix = own.fix.as_ref().map(
            |fix| json!({"from": at(fix.span.start), "to": at(fix.span.end), "insert": fix.replacement}),
        );
        let severity = if own.severity == Severity::Error { "error" } else { "warning" };
        json!({
            "from": at(own.span.start),
            "to": at(own.span.end),
            "severity": severity,
            "message": own.message,
            "help": own.help,
            "fix": fix,
        })
    };
    diagnostics.take(MOST_PROBLEMS).map(one).collect()
}
