//! Guessing the encoding of text that is not UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};

/// With fewer accented letters than this, the detector's guess is no better than the commonest code page.
const ENOUGH_ACCENTS: usize = 8;

pub(crate) fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let accents = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    match is_latin(bytes) {
        true if accents < ENOUGH_ACCENTS || !detected.is_single_byte() => WINDOWS_1252,
        false if is_japanese(bytes) => SHIFT_JIS,
        _ => detected,
    }
}

/// Whether the bytes beyond ASCII stand alone or among more ASCII letters, as accented letters do.
pub(crate) fn is_latin(bytes: &[u8]) -> bool {
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let (plain, accented): (Vec<u8>, Vec<u8>) =
        words.filter(|word| !word.is_ascii()).flatten().partition(|byte| byte.is_ascii());
    plain.len() > accented.len()
        || bytes.split(|byte| b",;\t\n ".contains(byte)).all(|word| word.is_ascii() || word.len() == 1)
}

/// The detector needs more than a few names. But only Shift-JIS starts its common letters below 0xA0, and other code
/// pages, read as it, give half-width kana.
fn is_japanese(bytes: &[u8]) -> bool {
    let text = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    bytes.iter().any(|byte| (0x81..=0x9F).contains(byte))
        && text.is_some_and(|text| !text.contains(|c| ('\u{FF61}'..='\u{FF9F}').contains(&c)))
}
