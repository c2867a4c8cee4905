//! When two spellings of a name or a key are the same. Each function gives a form in which they can be compared.

use unicode_normalization::UnicodeNormalization;

/// The letters and digits of a name, so that `Núñez, Ana` and `nunezana` are alike, though `1-1` and `11` are not.
pub(super) fn loose(name: &str) -> String {
    let mut kept = String::new();
    let mut is_after_gap = false;
    // This form splits a letter from its accent, which is then dropped like punctuation.
    for c in name.nfkd().flat_map(char::to_lowercase) {
        if is_after_gap && c.is_numeric() && kept.ends_with(char::is_numeric) {
            kept.push('-');
        }
        if c.is_alphanumeric() {
            kept.push(c);
        }
        is_after_gap = !c.is_alphanumeric();
    }
    kept
}

/// A name as it is written, whatever its case, its blanks and the width of its letters.
pub(super) fn folded(name: &str) -> String {
    let words: Vec<&str> = name.split_whitespace().collect();
    words.join(" ").nfkc().flat_map(char::to_lowercase).collect()
}

/// A login, an address or a number, without Brightspace's `#` and what a spreadsheet does to numbers.
/// `#0071`, `'71` and `71.0` all give `71`.
pub(super) fn key(text: &str) -> String {
    let text = folded(text.trim().trim_start_matches(['#', '\'']));
    let digits = [".0", ",0"].iter().find_map(|decimal| text.strip_suffix(decimal)).unwrap_or(&text);
    let significant = digits.trim_start_matches('0');
    if is_number(significant) { significant.to_owned() } else { text }
}

/// The part of an address before the `@`; all of anything else.
pub(super) fn mailbox(key: &str) -> &str {
    key.split('@').next().unwrap_or(key)
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `kim ana` and `ana kim` for `Kim, Ana`. The `parts` of the name may be given apart, or with a comma between them.
pub(super) fn orders(parts: &[&str]) -> [String; 2] {
    let mut parts: Vec<&str> = parts.iter().flat_map(|part| part.split(',')).collect();
    let forward = folded(&parts.join(" "));
    parts.reverse();
    [forward, folded(&parts.join(" "))]
}

/// A group's name as Moodle puts it into a file's.
pub(super) fn as_file_name(group: &str) -> String {
    let kept: String = group.replace('_', " ").nfc().filter(|&c| !"&<>\"`|':\\/".contains(c)).collect();
    kept.trim().to_owned()
}

/// Whether two spellings of a name have a word in common, as after a change of order or a middle name.
pub(super) fn share_a_word(one: &str, other: &str) -> bool {
    let other_words: Vec<String> = other.split_whitespace().map(loose).collect();
    let is_initial = |word: &str| word.chars().count() <= 1;
    one.split_whitespace().map(loose).any(|word| !is_initial(&word) && other_words.contains(&word))
}

/// `Kim` for `Kim (2)`. What is in the brackets must be a number, or this `id`.
pub(super) fn without_number<'n>(name: &'n str, id: Option<&str>) -> &'n str {
    let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    match parts {
        Some((bare, number)) if is_number(number) || Some(number) == id => bare,
        _ => name,
    }
}
