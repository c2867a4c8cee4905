//! When two spellings of a name or a key are the same.

use unicode_normalization::UnicodeNormalization;

/// The letters and digits of a name, so that `Núñez, Ana` and `nunezana` are alike, though `1-1` and `11` are not.
pub(super) fn plain(name: &str) -> String {
    let (mut plain, mut is_after_gap) = (String::new(), false);
    for c in name.nfkd().flat_map(char::to_lowercase) {
        if is_after_gap && c.is_numeric() && plain.ends_with(char::is_numeric) {
            plain.push('-');
        }
        is_after_gap = !c.is_alphanumeric();
        plain.extend((!is_after_gap).then_some(c));
    }
    plain
}

/// A name as it is written, whatever its case, its blanks and the width of its letters.
pub(super) fn exact(name: &str) -> String {
    name.split_whitespace().collect::<Vec<&str>>().join(" ").nfkc().flat_map(char::to_lowercase).collect()
}

/// A login, an address or a number, without Brightspace's `#` and what a spreadsheet does to numbers.
pub(super) fn key(text: &str) -> String {
    let text = exact(text.trim().trim_start_matches(['#', '\'']));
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

/// The ways to write a name whose `parts` are given apart, or with a comma between them.
pub(super) fn orders(parts: &[&str]) -> [String; 2] {
    let mut parts: Vec<&str> = parts.iter().flat_map(|part| part.split(',')).collect();
    let forward = exact(&parts.join(" "));
    parts.reverse();
    [forward, exact(&parts.join(" "))]
}

/// A group's name as Moodle puts it into a file's.
pub(super) fn as_file_name(group: &str) -> String {
    let kept: String = group.replace('_', " ").nfc().filter(|&c| !"&<>\"`|':\\/".contains(c)).collect();
    kept.trim().to_owned()
}

/// Whether two spellings of a name have a word in common, as after a change of order or a middle name.
pub(super) fn share_a_word(one: &str, other: &str) -> bool {
    let words = |name: &str| {
        name.split_whitespace().map(plain).filter(|word| word.chars().count() > 1).collect::<Vec<String>>()
    };
    words(one).iter().any(|word| words(other).contains(word))
}

/// The name without the `(2)` that tells it from a namesake's, whose number may be its `id`.
pub(super) fn without_number<'n>(name: &'n str, id: Option<&str>) -> &'n str {
    let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    parts.filter(|&(_, number)| is_number(number) || Some(number) == id).map_or(name, |(name, _)| name)
}
