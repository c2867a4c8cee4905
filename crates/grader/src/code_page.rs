//! Guessing the encoding of text that is not UTF-8, such as the names in an old zip or in a sheet from Excel.
//!
//! The detector is made for whole web pages. A few names are too little for it, so two common cases are told here.

use std::ops::RangeInclusive;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, WINDOWS_1252};

/// With fewer accented letters than this, the detector's guess is no better than the commonest code page.
const ENOUGH_ACCENTS: usize = 8;

/// The bytes with which Shift-JIS starts its common letters. Other code pages start theirs higher.
const SHIFT_JIS_LEADS: RangeInclusive<u8> = 0x81..=0x9F;
/// What other code pages give when they are read as Shift-JIS. Japanese text hardly has these.
const HALF_WIDTH_KANA: RangeInclusive<char> = '\u{FF61}'..='\u{FF9F}';

pub(crate) fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let is_whole_text = true;
    detector.feed(bytes, is_whole_text);
    let detected = detector.guess(None, Utf8Detection::Deny);

    if is_latin(bytes) {
        let accents = bytes.iter().filter(|byte| !byte.is_ascii()).count();
        let is_credible = accents >= ENOUGH_ACCENTS && detected.is_single_byte();
        if is_credible { detected } else { WINDOWS_1252 }
    } else if is_japanese(bytes) {
        SHIFT_JIS
    } else {
        detected
    }
}

/// Whether the bytes beyond ASCII stand as accented letters do: among more ASCII letters, or alone as an initial.
pub(crate) fn is_latin(bytes: &[u8]) -> bool {
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let letters = words.filter(|word| !word.is_ascii()).flatten();
    let (plain, accented): (Vec<u8>, Vec<u8>) = letters.partition(|byte| byte.is_ascii());
    if plain.len() > accented.len() {
        return true;
    }
    let mut fields = bytes.split(|byte| b",;\t\n ".contains(byte));
    fields.all(|field| field.is_ascii() || field.len() == 1)
}

fn is_japanese(bytes: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) else {
        return false;
    };
    bytes.iter().any(|byte| SHIFT_JIS_LEADS.contains(byte))
        && !text.contains(|c| HALF_WIDTH_KANA.contains(&c))
}
