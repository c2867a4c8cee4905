//! Slips in which one small token is missing, extra or the wrong one. Most of them have a fix.

use whilst_core::{Action, Advice, BinaryOp, Diagnostic};

use super::site::Site;
use crate::fault::{Fault, Repair};
use crate::indent::line_break_between;
use crate::token::Kind;

/// As in `if x := 1 then S`.
pub(super) fn assignment_in_condition(site: &Site<'_, '_>) -> Option<Fault> {
    let found = site.found_as(Kind::Assign)?;
    if !site.has_statements() || !site.layout.in_condition() || site.expected.has_expression() {
        return None;
    }
    let diagnostic = Diagnostic::error("a condition cannot assign", found.span)
        .label("`:=` assigns; `=` compares")
        .help("to compare, write `=`")
        .fix(found.span, "=");
    Some(Fault::new(diagnostic, Repair::Replace(site.at, Kind::Comparison(BinaryOp::Equal))))
}

/// The keywords at the two ends of a header.
struct Header {
    start: &'static str,
    end: &'static str,
    end_kind: Kind,
}

const HEADERS: [Header; 2] = [
    Header { start: "if", end: "then", end_kind: Kind::Then },
    Header { start: "while", end: "do", end_kind: Kind::Do },
];

/// As in `while b S` and `while b then S`.
pub(super) fn missing_then_or_do(site: &Site<'_, '_>) -> Option<Fault> {
    let Header { start, end, end_kind } = HEADERS.into_iter().find(|header| site.expected.has(header.end))?;
    let found = site.found?;

    if matches!(found.kind, Kind::Then | Kind::Do) {
        let diagnostic =
            Diagnostic::error(format!("expected `{end}`, found `{}`", site.text(found)), found.span)
                .help(format!("`{start}` goes with `{end}`"))
                .fix(found.span, end);
        return Some(Fault::new(diagnostic, Repair::Replace(site.at, end_kind)));
    }

    if !found.kind.only_starts() || lacks_operator(site) {
        return None;
    }
    let diagnostic =
        Diagnostic::error(format!("missing `{end}` after the condition of `{start}`"), site.gap())
            .label(format!("expected `{end}`"))
            .help(format!("add `{end}`"))
            .fix(site.gap(), format!(" {end}"));
    Some(Fault::new(diagnostic, Repair::Insert(site.at, end_kind)))
}

/// As in `x := (1 + 2; S`.
pub(super) fn unclosed_parenthesis(site: &Site<'_, '_>) -> Option<Fault> {
    let parenthesis = site.layout.unclosed_parenthesis()?;
    let interrupts = matches!(site.found_kind()?, Kind::Semicolon | Kind::Then | Kind::Do | Kind::OpenBrace);
    if !interrupts || !site.expected.has(")") {
        return None;
    }
    Some(site.layout.unclosed(parenthesis))
}

/// As in `x == 1` and `x + 1`, where a statement should be.
pub(super) fn missing_assignment(site: &Site<'_, '_>) -> Option<Fault> {
    let name = site.previous_name()?;
    if !site.expected.has_only(":=") {
        return None;
    }

    if let Some(found) = site.found_as(Kind::Comparison(BinaryOp::Equal)) {
        let diagnostic = Diagnostic::error("`==` compares, and a statement is needed here", found.span)
            .help("to assign, write `:=`")
            .fix(found.span, ":=");
        return Some(Fault::new(diagnostic, Repair::Replace(site.at, Kind::Assign)));
    }

    let x = site.text(name);
    let is_decrement = site.found_kind() == Some(Kind::Minus) && site.next_kind() == Some(Kind::Minus);
    let advice = if is_decrement {
        Advice::new(format!("there is no `--`: write `{x} := {x} - 1`"))
    } else if site.found_kind() == Some(Kind::Comma) && site.has_statements() {
        Advice::new(format!("an assignment is `{x} := …`")).aside(
            Advice::new("; ").action(Action::Rules("simultaneous")).words(" adds one to several variables"),
        )
    } else {
        Advice::new(format!("an assignment is `{x} := …`"))
    };
    let diagnostic = Diagnostic::error(format!("expected `:=` after `{x}`"), name.span)
        .label("an expression alone is not a statement")
        .advise(advice);
    Some(site.skip_statement(diagnostic))
}

/// As in `x := 2y`.
pub(super) fn missing_operator(site: &Site<'_, '_>) -> Option<Fault> {
    let found = site.found?;
    if !lacks_operator(site) {
        return None;
    }
    let diagnostic =
        Diagnostic::error(format!("missing an operator before `{}`", site.text(found)), found.span)
            .help("a product needs its `*`")
            .fix(site.gap(), " * ");
    Some(Fault::new(diagnostic, Repair::Insert(site.at, Kind::Multiplicative(BinaryOp::Multiply))))
}

/// Whether two operands stand side by side on one line.
fn lacks_operator(site: &Site<'_, '_>) -> bool {
    let (Some(previous), Some(found)) = (site.previous, site.found) else { return false };
    let they_touch = previous.span.end == found.span.start;
    let is_operand = match found.kind {
        Kind::Name => !site.starts_assignment(),
        Kind::OpenParen => they_touch && !site.layout.in_condition(),
        Kind::Number | Kind::True | Kind::False => true,
        _ => false,
    };
    is_operand
        && site.expected.has("+")
        && !line_break_between(site.layout.source, previous.span, found.span)
        // Where any expression is a statement, `1 2` more likely lacks a `;`.
        && (site.has_statements() || they_touch)
}

/// As in `x := 1 y := 2` and `x := 1, y := 2`.
pub(super) fn missing_separator(site: &Site<'_, '_>) -> Option<Fault> {
    let found = site.found.filter(|found| found.kind.only_starts() || found.kind == Kind::Comma)?;
    // What follows `throw` is more likely meant as its value.
    if !site.expected.has(";") || site.previous_kind() == Some(Kind::Throw) {
        return None;
    }

    let phrases = if site.has_statements() { "statements" } else { "expressions" };
    let diagnostic =
        Diagnostic::error(format!("missing `;` between two {phrases}"), site.gap()).label("expected `;`");
    if found.kind == Kind::Comma {
        let diagnostic = diagnostic.help("write `;` for `,`").fix(found.span, ";");
        return Some(Fault::new(diagnostic, Repair::Replace(site.at, Kind::Semicolon)));
    }
    let diagnostic =
        diagnostic.related(found.span, "the next one starts here").help("add `;`").fix(site.gap(), ";");
    Some(Fault::new(diagnostic, Repair::Insert(site.at, Kind::Semicolon)))
}

/// As in `; S` and `while b; do S`.
pub(super) fn extra_separator(site: &Site<'_, '_>) -> Option<Fault> {
    let found = site.found_as(Kind::Semicolon)?;
    let follows_nothing = matches!(site.previous_kind(), None | Some(Kind::Semicolon));
    let is_in_header = matches!(site.next_kind(), Some(Kind::Then | Kind::Do | Kind::OpenBrace));
    if !follows_nothing && !is_in_header {
        return None;
    }
    let diagnostic =
        Diagnostic::error("this `;` separates nothing", found.span).help("remove it").fix(found.span, "");
    Some(Fault::new(diagnostic, Repair::Delete(site.at)))
}
