//! Slips in which the refused token is no part of the language, or none that may stand there.

use whilst_core::{Action, Advice, Diagnostic, Span};

use super::site::Site;
use super::{foreign_symbols, misread_words};
use crate::brackets::Pairs;
use crate::fault::{Fault, Repair};
use crate::token::{Kind, Token};

/// As in Pascal's `program p(input, output);`.
pub(super) fn program_parameters(site: &Site<'_, '_>) -> Option<Fault> {
    let list = site.found_as(Kind::ProgramParameters)?;
    let advice = Advice::new("remove them; a variable gets its first value from `read x`, or from ")
        .action(Action::variable("x", "1"));
    let diagnostic = Diagnostic::error("a program has no parameters", list.span)
        .label("only a name may follow `program`")
        .advise(advice)
        .fix(list.span, "");
    Some(Fault::new(diagnostic, Repair::Replace(site.at, Kind::Skip)))
}

/// Some books write `[S₁ ∥ S₂]`, and others label a statement as `[S]¹`. Neither is an array.
pub(super) fn square_brackets(site: &Site<'_, '_>) -> Option<Fault> {
    let Site { layout, at, .. } = *site;
    let open = site.found.filter(|&found| site.text(found) == "[")?;
    let starts_statement = site.expected.has_statement() || site.is_first_of_statement();
    let is_index = site.previous_name().is_some();
    if is_index || !(starts_statement || layout.in_condition()) {
        return None;
    }

    let close_at = Pairs::of_square_brackets(layout.tokens, layout.source).close_of(at)?;
    let close = layout.tokens[close_at];
    let inside = Span::new(open.span.end, close.span.start).text(layout.source);
    let mut diagnostic = Diagnostic::error("square brackets do not group", open.span)
        .related(close.span, "they end here")
        .help("write parentheses")
        .fix(open.span.to(close.span), format!("({inside})"));
    if site.is_second_attempt() {
        diagnostic = diagnostic.label("they are only for a label, as in `[x := 1]^2`");
    }
    Some(Fault::new(diagnostic, Repair::Parenthesize { open: at, close: close_at }))
}

/// Text that is no token, a string, or an update such as `++`.
pub(super) fn unknown_symbol(site: &Site<'_, '_>) -> Option<Fault> {
    let found = site.found?;
    if !matches!(found.kind, Kind::Unknown | Kind::Text | Kind::Update(_) | Kind::Step(_)) {
        return None;
    }

    if site.is_second_attempt()
        && let Some(diagnostic) = update_in_expression(site, found).or_else(|| unclosed_string(site, found))
    {
        return Some(site.skip_statement(diagnostic));
    }
    if found.kind == Kind::Text && site.expected.has(";") && site.expected.has(",") {
        let diagnostic = Diagnostic::error("missing `,` before this string", found.span)
            .help("put commas between what is printed")
            .fix(site.gap(), ",");
        return Some(Fault::new(diagnostic, Repair::Insert(site.at, Kind::Comma)));
    }

    // In `printf "x"`, the word is more to the point than the string.
    let diagnostic = match site.previous_name().and_then(|word| misread_words::foreign_word(site, word)) {
        Some(about_word) => about_word,
        None => foreign_symbols::error(site, found),
    };
    Some(site.skip_statement(diagnostic))
}

/// As in `y := x++`.
fn update_in_expression(site: &Site<'_, '_>, found: Token) -> Option<Diagnostic> {
    let text = site.text(found);
    // In a condition, `/=` is Haskell's `≠`.
    if text == "/=" && site.layout.in_condition() {
        return None;
    }
    let example = match Kind::of_update(text)? {
        Kind::Update(_) => format!("x {text} 1"),
        _ => format!("x{text}"),
    };
    let diagnostic = Diagnostic::error(format!("`{text}` cannot stand in an expression"), found.span);
    let advice = Advice::new(format!("make it a statement of its own, as in `{example}`"));
    let is_shipped = site.has_statements() && matches!(text, "++" | "--");
    Some(diagnostic.advise(if is_shipped { advice.or_add_rules("increment") } else { advice }))
}

/// As in `print "x`.
fn unclosed_string(site: &Site<'_, '_>, found: Token) -> Option<Diagnostic> {
    let is_quote = found.kind == Kind::Unknown && site.text(found).starts_with(['"', '\'']);
    let is_printed =
        matches!(site.previous_kind()?, Kind::Print | Kind::Writeln | Kind::OpenParen | Kind::Comma);
    if !is_quote || !is_printed {
        return None;
    }
    let diagnostic = Diagnostic::error("this string is never closed", found.span);
    Some(diagnostic.help("end it on its line; for a line break in it, write `\\n`"))
}
