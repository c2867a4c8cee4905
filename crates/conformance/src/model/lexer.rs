//! Tokens, as a student's lexer finds them.

use super::flaws::{Flaw, Flaws};
use super::setup::Model;
use super::tokens::{KEYWORDS, is_name, is_number};

/// The longer ones come first, so that `<=` is not taken for `<`.
const SYMBOLS: &[&str] = &[
    ":=", "<=", ">=", "!=", "&&", "||", "<", ">", "=", "!", "+", "-", "*", "/", "%", "(", ")", "{", "}", ";",
];

/// The first letters of `if`, `while`, `skip`, `true` and `false`.
const KEYWORD_INITIALS: [char; 5] = ['i', 'w', 's', 't', 'f'];

/// The tokens in their usual ASCII spellings, or None if the text is refused.
pub(super) fn tokens(text: &str, model: &Model<'_>, flaws: Flaws) -> Option<Vec<String>> {
    let mut text = text.trim_end();
    if let Some((first_line, _)) = text.split_once('\n') {
        if flaws.has(Flaw::FirstLineOnly) {
            text = first_line;
        } else if flaws.has(Flaw::NoNewlines) {
            return None;
        }
    }
    let text = in_usual_spellings(text, model);

    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        if let Some(after) = after_comment(rest) {
            if flaws.has(Flaw::NoComments) {
                return None;
            }
            rest = after.trim_start();
            continue;
        }
        let token = first_token(rest, &tokens, flaws)?;
        let after = &rest[token.len()..];
        if flaws.has(Flaw::NeedsSpaces) && after.starts_with(|c: char| !c.is_whitespace()) {
            return None;
        }
        tokens.push(token.to_owned());
        rest = after.trim_start();
    }
    Some(tokens)
}

fn in_usual_spellings(text: &str, model: &Model<'_>) -> String {
    let mut text = text.to_owned();
    for (name, spelling) in &model.syntax.spellings {
        let usual = model.signature.find(name).and_then(|construct| construct.template.as_ref()?.operator());
        if let Some(usual) = usual {
            text = text.replace(spelling, usual);
        }
    }
    text
}

/// What follows the comment at the start of `text`, if there is one.
fn after_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(text.split_once('\n').map_or("", |(_, after)| after));
    }
    if text.starts_with("/*") {
        return Some(text.split_once("*/")?.1);
    }
    None
}

/// The token at the start of `text`, unless the lexer refuses it.
fn first_token<'t>(text: &'t str, before: &[String], flaws: Flaws) -> Option<&'t str> {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let numeral = run_of(text, |c| c.is_ascii_digit());
        let is_padded = numeral.len() > 1 && numeral.starts_with('0');
        return if is_padded && flaws.has(Flaw::NoLeadingZeros) { None } else { Some(numeral) };
    }

    let looks_signed =
        text.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if looks_signed && (wants_operand(before) || flaws.has(Flaw::MinusIsSign)) {
        let numeral = run_of(text, |c| c.is_ascii_digit());
        return if flaws.has(Flaw::NoNegativeLiterals) { None } else { Some(numeral) };
    }

    if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        let word = run_of(text, |c| c.is_ascii_alphanumeric());
        return if is_name(word) && refuses_name(word, flaws) { None } else { Some(word) };
    }

    let symbol = *SYMBOLS.iter().find(|symbol| text.starts_with(**symbol))?;
    if flaws.has(Flaw::ShortestOperator) && matches!(symbol, "<=" | ">=") { None } else { Some(symbol) }
}

/// The first character of `text`, which is ASCII, and all those right after it that `continues` holds of.
fn run_of(text: &str, continues: fn(char) -> bool) -> &str {
    let after = text[1..].trim_start_matches(continues);
    &text[..text.len() - after.len()]
}

/// Whether an operand comes next, so that `-1` is a numeral and not a subtraction.
fn wants_operand(before: &[String]) -> bool {
    match before {
        // WHILE's prefix connectives take two operands in a row.
        [.., connective, _] if connective == "and" || connective == "or" => true,
        [.., last] => !(is_name(last) || is_number(last) || last == ")"),
        [] => true,
    }
}

fn refuses_name(name: &str, flaws: Flaws) -> bool {
    (flaws.has(Flaw::KeywordPrefix) && KEYWORDS.iter().any(|keyword| name.starts_with(keyword)))
        || (flaws.has(Flaw::KeywordInitial) && name.starts_with(KEYWORD_INITIALS))
        || (flaws.has(Flaw::OneLetterNames) && name.len() > 1)
        || (flaws.has(Flaw::NoDigitsInNames) && name.contains(|c: char| c.is_ascii_digit()))
}
