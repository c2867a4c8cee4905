//! Slips in which a word was read as a variable, though it was meant as a keyword.
//!
//! The grammar then stops at that word or just after it. In `whlie x < 1 do S`, it takes `whlie` for the start of
//! an assignment, and refuses the `x`.

use whilst_core::{Action, Advice, Diagnostic, Keywords, nearest};

use super::foreign_words;
use super::site::Site;
use crate::fault::{Fault, Repair};
use crate::keywords;
use crate::token::{Kind, Token};

/// Two words of two letters are too easily alike, so a word and a keyword must have this many between them.
const LEAST_LETTERS_IN_BOTH: usize = 5;

pub(super) fn explain(site: &Site<'_, '_>) -> Option<Fault> {
    if let Some(word) = site.previous_name()
        && keywords::find(site.text(word), site.layout.style).is_some_and(Kind::is_operator)
        && let Some(diagnostic) = keyword_as_variable(site, word)
    {
        return Some(site.skip_statement(diagnostic));
    }

    let word_before = suspect_before(site);
    if let Some(word) = word_before {
        let is_operand = previous_is_operand(site);
        let fits = |_: &str, kind: Kind| !is_operand && (kind.only_starts() || kind.is_closer());
        if let Some(fault) = explain_word(site, word, site.at - 1, fits) {
            return Some(fault);
        }
    }

    if let Some(word) = site.found_as(Kind::Name)
        && !site.starts_assignment()
    {
        let expected = &site.expected;
        let fits = |keyword: &str, kind: Kind| {
            expected.has(keyword) || (kind.is_closer() && expected.has("BodyEnd"))
        };
        if let Some(fault) = explain_word(site, word, site.at, fits) {
            return Some(fault);
        }
    }

    unknown_callee(site, word_before?)
}

/// The name before the refused token, if it stands where a keyword or a function might.
fn suspect_before(site: &Site<'_, '_>) -> Option<Token> {
    let is_suspect = site.is_second_of_statement()
        || site.found_kind() == Some(Kind::OpenParen)
        || site.expected.has(":=");
    if is_suspect { site.previous_name() } else { None }
}

/// Whether the name before the refused token is part of an expression, and so was meant as no keyword.
fn previous_is_operand(site: &Site<'_, '_>) -> bool {
    match site.found_kind() {
        Some(Kind::Plus | Kind::Multiplicative(_) | Kind::Comparison(_)) => true,
        // The `pred` of `x := pred(x)` is no misspelt `proc`.
        Some(Kind::OpenParen) => site.has_statements() && !site.is_second_of_statement(),
        _ => false,
    }
}

/// The fault if the `word` at `index` is a keyword elsewhere, or a misspelling of a keyword that `fits` there.
fn explain_word(
    site: &Site<'_, '_>,
    word: Token,
    index: usize,
    fits: impl Fn(&str, Kind) -> bool,
) -> Option<Fault> {
    if let Some(diagnostic) = foreign_word(site, word) {
        return Some(site.skip_statement(diagnostic));
    }

    let style = site.layout.style;
    let text = site.text(word);
    let candidates = keywords::all(style).filter(|&(keyword, kind)| fits(keyword, kind));
    let meant = nearest(text, candidates.map(|(keyword, _)| keyword))?;
    if text.len() == 1 || text.len() + meant.len() < LEAST_LETTERS_IN_BOTH {
        return None;
    }

    let diagnostic = Diagnostic::error(format!("`{text}` is not a keyword"), word.span)
        .label("read as a variable, which cannot stand here")
        .help(format!("did you mean `{meant}`?"))
        .fix(word.span, meant);
    Some(Fault::new(diagnostic, Repair::Replace(index, keywords::find(meant, style)?)))
}

/// The error if `word` is a keyword in other programs, under other settings, or in another language.
pub(super) fn foreign_word(site: &Site<'_, '_>, word: Token) -> Option<Diagnostic> {
    let layout = site.layout;
    keyword_as_variable(site, word)
        .or_else(|| foreign_words::error(site.text(word), word.span, layout.style, layout.attempt()))
}

/// The error if `word` is one of the language's own keywords, which this text has as a variable.
fn keyword_as_variable(site: &Site<'_, '_>, word: Token) -> Option<Diagnostic> {
    let text = site.text(word);
    keywords::find(text, site.layout.style)?;

    let error = |why: &str| {
        Diagnostic::error(format!("`{text}` is not a keyword {why}"), word.span).label("read as a variable")
    };
    Some(match site.layout.options.settings.keywords {
        Keywords::Core => {
            let advice = Advice::new("allow it: ").action(Action::setting("keywords", "all"));
            error("under these settings").advise(advice)
        }
        Keywords::All => error("in a program that has a variable of that name").help("rename the variable"),
    })
}

/// As in `f(1)`.
fn unknown_callee(site: &Site<'_, '_>, name: Token) -> Option<Fault> {
    let parenthesis = site.found_as(Kind::OpenParen)?;
    if parenthesis.span.start != name.span.end {
        return None;
    }
    let message = if site.is_second_attempt() && site.is_second_of_statement() {
        format!("no procedure `{}` is declared", site.text(name))
    } else {
        format!("{} has no functions", site.layout.style.language())
    };
    let diagnostic = Diagnostic::error(message, name.span).label("this looks like a call with arguments");
    Some(site.skip_statement(diagnostic))
}
