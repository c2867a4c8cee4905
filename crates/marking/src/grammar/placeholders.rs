//! Names that stand where a whole statement or test does, as all three do in `if b then P else Q`.

use super::text::Text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Statement,
    Test,
}

const BEFORE_STATEMENT: &[&str] = &["", ";", "then", "else", "do", "repeat"];
const AFTER_STATEMENT: &[&str] = &["", ";", "else", "until", "fi", "od", "end"];

/// Each word of a term, between the tokens before and after it. Brackets do not count, and nothing is `""`.
fn neighbours(term: Text<'_>) -> Vec<(&str, Text<'_>, &str)> {
    let tokens: Vec<Text<'_>> = term
        .tokens()
        .filter(|token| !token.text.trim_matches([' ', '(', ')', '{', '}']).is_empty())
        .collect();
    let at = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let words = tokens.iter().enumerate().filter(|(_, token)| token.is_word());
    words.map(|(index, &word)| (at(index.wrapping_sub(1)), word, at(index + 1))).collect()
}

/// The words of a term that start a statement.
pub(crate) fn first_words(term: Text<'_>) -> impl Iterator<Item = &str> {
    let all = neighbours(term).into_iter();
    all.filter(|(before, ..)| BEFORE_STATEMENT.contains(before)).map(|(_, word, _)| word.text)
}

/// The names in a term that are a whole statement or a whole test. A name has one letter, or starts with a capital.
pub(crate) fn placeholders(term: Text<'_>) -> Vec<(Text<'_>, Role)> {
    let mut found = Vec::new();
    for (before, word, after) in neighbours(term) {
        let letters =
            word.text.split('_').next().unwrap_or_default().chars().filter(|c| c.is_alphabetic()).count();
        let is_capitalised =
            word.text.starts_with(char::is_uppercase) && whilst_syntax::is_name(&word.text.to_lowercase());
        if letters > 1 && !is_capitalised {
            continue;
        }
        if BEFORE_STATEMENT.contains(&before) && AFTER_STATEMENT.contains(&after) {
            found.push((word, Role::Statement));
        } else if matches!((before, after), ("if", "then") | ("while", "do") | ("until", "")) {
            found.push((word, Role::Test));
        }
    }
    found
}
