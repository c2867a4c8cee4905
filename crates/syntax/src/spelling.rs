//! Undoing what typesetting does to a word, so that a program that is copied from a slide reads as a typed one.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// A word as it would have been typed: slides turn `fi` into a ligature, `x` into `𝑥` and `'` into `’`.
pub fn spelling(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return Cow::Borrowed(word);
    }
    let mut plain = String::new();
    for c in word.chars() {
        match c {
            '′' | '’' => plain.push('\''),
            _ if is_typeset_letter(c) => plain.extend(c.nfkc()),
            _ => plain.push(c),
        }
    }
    Cow::Owned(plain.nfc().collect())
}

/// Only these are made plain. Doing so for every character would also turn `x₁` into `x1`.
fn is_typeset_letter(c: char) -> bool {
    let is_ligature = matches!(c, '\u{FB00}'..='\u{FB06}');
    let is_full_width = matches!(c, '\u{FF01}'..='\u{FF5E}');
    // The italic `h` is the one mathematical letter that lies outside their block.
    let is_mathematical = matches!(c, '\u{1D400}'..='\u{1D7FF}' | 'ℎ');
    is_ligature || is_full_width || is_mathematical
}

#[cfg(test)]
mod tests {
    use super::spelling;

    #[test]
    fn typeset_letters_become_plain_and_subscripts_stay() {
        assert_eq!(spelling("ﬁ"), "fi");
        assert_eq!(spelling("𝑥ℎ′"), "xh'");
        assert_eq!(spelling("x₁"), "x₁");
        assert_eq!(spelling("e\u{301}"), "é");
    }
}
