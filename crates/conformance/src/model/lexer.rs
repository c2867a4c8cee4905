//! Tokens, as a student's lexer finds them.

use super::{Flaw, Flaws, Model};

const KEYWORDS: &[&str] = &["if", "then", "else", "while", "do", "skip", "true", "false"];
const SYMBOLS: &[&str] = &[
    ":=", "<=", ">=", "!=", "&&", "||", "<", ">", "=", "!", "+", "-", "*", "/", "%", "(", ")", "{", "}", ";",
];
const FURTHER_KEYWORDS: &[&str] = &["repeat", "until", "abort", "endif", "endwhile", "and", "or", "not"];

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic())
        && !KEYWORDS.contains(&token)
        && !FURTHER_KEYWORDS.contains(&token)
}

pub(super) fn is_number(token: &str) -> bool {
    token.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

/// The tokens in their usual ASCII spellings, or None if the text is refused.
pub(super) fn tokens(text: &str, model: &Model<'_>, flaws: Flaws) -> Option<Vec<String>> {
    let mut text = text.trim_end().to_owned();
    if flaws.has(Flaw::FirstLineOnly) {
        text.truncate(text.find('\n').unwrap_or(text.len()));
    }
    if flaws.has(Flaw::NoNewlines) && text.contains('\n') {
        return None;
    }
    for (construct, spelling) in &model.syntax.spellings {
        text = text.replace(spelling, crate::Syntax::default().spelling(construct, model.expressions));
    }
    let mut tokens: Vec<String> = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = match comment(rest) {
            Some(length) => Some(length).filter(|_| !flaws.has(Flaw::NoComments))?,
            None => {
                let after_operand =
                    tokens.last().is_some_and(|last| is_name(last) || is_number(last) || last == ")");
                let token = first_token(rest, after_operand && !wants_second_atom(&tokens), flaws)?;
                if flaws.has(Flaw::NeedsSpaces)
                    && rest[token.len()..].starts_with(|c: char| !c.is_whitespace())
                {
                    return None;
                }
                tokens.push(token.to_owned());
                token.len()
            }
        };
        rest = rest[length..].trim_start();
    }
    Some(tokens)
}

fn wants_second_atom(tokens: &[String]) -> bool {
    matches!(tokens, [.., connective, _] if connective == "and" || connective == "or")
}

fn comment(text: &str) -> Option<usize> {
    match text.get(..2)? {
        "//" => Some(text.find('\n').unwrap_or(text.len())),
        "/*" => Some(text.find("*/")? + 2),
        _ => None,
    }
}

fn first_token(text: &str, after_operand: bool, flaws: Flaws) -> Option<&str> {
    let run = |from: usize, keep: fn(char) -> bool| {
        &text[..from + text[from..].find(|c: char| !keep(c)).unwrap_or(text.len() - from)]
    };
    let is_signed =
        text.strip_prefix('-').is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
            && (!after_operand || flaws.has(Flaw::MinusIsSign));
    let (token, is_refused) = if is_signed || text.starts_with(|c: char| c.is_ascii_digit()) {
        let number = run(1, |c| c.is_ascii_digit());
        let padded = number.len() > 1 && number.starts_with('0');
        (
            number,
            (is_signed && flaws.has(Flaw::NoNegativeLiterals)) || (padded && flaws.has(Flaw::NoLeadingZeros)),
        )
    } else if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        let word = run(1, |c| c.is_ascii_alphanumeric());
        (word, is_name(word) && refuses_name(word, flaws))
    } else {
        let symbol = *SYMBOLS.iter().find(|symbol| text.starts_with(**symbol))?;
        (symbol, flaws.has(Flaw::ShortestOperator) && matches!(symbol, "<=" | ">="))
    };
    (!is_refused).then_some(token)
}

fn refuses_name(name: &str, flaws: Flaws) -> bool {
    (flaws.has(Flaw::KeywordPrefix) && KEYWORDS.iter().any(|keyword| name.starts_with(keyword)))
        || (flaws.has(Flaw::KeywordInitial) && name.starts_with(['i', 'w', 's', 't', 'f']))
        || (flaws.has(Flaw::OneLetterNames) && name.len() > 1)
        || (flaws.has(Flaw::NoDigitsInNames) && name.contains(|c: char| c.is_ascii_digit()))
}
