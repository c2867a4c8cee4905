//! The error for a slip that nothing else recognises: "expected this, found that", with advice where there is some.

use whilst_core::{Action, Advice, Command, Diagnostic};

use super::site::Site;
use crate::fault::{Fault, Repair};
use crate::keywords;
use crate::token::Kind;

/// A token may be a numeral of a million digits, so only so many of its characters are quoted.
const LONGEST_QUOTE: usize = 40;

pub(super) fn explain(site: &Site<'_, '_>) -> Fault {
    let diagnostic = expected_and_found(site);
    if let Some(advice) = advice_on_previous(site).or_else(|| advice_on_found(site).map(Advice::new)) {
        return site.skip_statement(diagnostic.advise(advice));
    }

    let found = site.found_kind();
    if wants_statement(site) {
        if found.is_none_or(|kind| kind == Kind::Semicolon || kind.ends_sequence()) {
            let diagnostic = diagnostic.help("to do nothing, write `skip`").fix(site.gap(), " skip");
            return Fault::new(diagnostic, Repair::Insert(site.at, Kind::Skip));
        }
    } else if site.expected.has_expression()
        && !found.is_some_and(Kind::only_starts)
        && let Some(previous) = site.previous
    {
        let help = format!("put a number, a variable or an expression after `{}`", site.text(previous));
        return Fault::new(diagnostic.help(help), Repair::Insert(site.at, Kind::Hole));
    }
    site.skip_statement(diagnostic)
}

fn expected_and_found(site: &Site<'_, '_>) -> Diagnostic {
    let wanted = site.expected.in_words(site.layout.style);
    let diagnostic = match site.found {
        Some(found) => {
            let text: String = site.text(found).chars().take(LONGEST_QUOTE).collect();
            Diagnostic::error(format!("expected {wanted}, found `{text}`"), found.span)
        }
        None => Diagnostic::error(format!("expected {wanted}, but the program ends here"), site.gap()),
    };
    diagnostic.label(format!("expected {wanted}"))
}

/// Whether a whole statement is due. WHILE takes `skip` as an operand too, so there the place must tell.
fn wants_statement(site: &Site<'_, '_>) -> bool {
    site.expected.has_statement() && (site.has_statements() || site.is_first_of_statement())
}

/// The advice that the last token that made sense calls for.
fn advice_on_previous(site: &Site<'_, '_>) -> Option<Advice> {
    let advice = match site.previous_kind()? {
        Kind::Print => Advice::new("name what is to be printed, as in `print x`; ")
            .action(Action::Command(Command::Trace))
            .words(" shows every state"),
        Kind::Throw => Advice::new(
            "an exception has no value: assign what the handler needs to a variable, and then `throw`",
        )
        .aside(Advice::new("; ").action(Action::Rules("exceptions")).words(" adds `raise a`")),
        Kind::Minus if !site.expected.has("Name") => {
            Advice::new("only a number can have a sign: subtract from 0, as in `0 - x`")
        }
        _ => return None,
    };
    Some(advice)
}

/// The advice that the refused token calls for.
fn advice_on_found(site: &Site<'_, '_>) -> Option<&'static str> {
    let expected = &site.expected;
    if !site.has_statements() && expected.has("else") && !expected.has("BodyEnd") {
        return Some("every `if` has a value, so it needs an `else`; `else false` will do");
    }

    let follows_keyword = site.previous.is_some_and(|previous| keywords::is_reserved(site.text(previous)));
    let advice = match site.found_kind()? {
        Kind::Choice if site.layout.in_condition() || !site.has_statements() => {
            "disjunction is `or`, `||` or `∨`"
        }
        Kind::Assign if follows_keyword => "a keyword cannot be a variable: choose another name",

        // The rest are about mixing up statements and expressions.
        _ if !site.has_statements() => return None,
        Kind::Do if expected.has_statement() => "for a loop that tests last, write `repeat … until …`",
        Kind::Assign => "an assignment is a statement, and has no value",
        Kind::If | Kind::While if expected.has_expression() => "a statement has no value: assign inside it",
        Kind::And | Kind::OrWord if expected.has_expression() => {
            "connectives go between their operands: `a and b`"
        }
        Kind::Number | Kind::True | Kind::False if expected.has_statement() => {
            "an expression alone is not a statement: assign it to a variable"
        }
        _ => return None,
    };
    Some(advice)
}
