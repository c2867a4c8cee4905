//! Decoding names that are not UTF-8, as older Windows writes them.
//!
//! An archive does not say which code page its names are in, so that is guessed. A wrong guess may garble a name, but it
//! must never give two students the same one.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use encoding_rs::Encoding;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::code_page;

/// The accented letters of code page 437, which zips from Western Windows are in, and the bytes that stand for them.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";
const DOS_LETTER_BYTES: RangeInclusive<u8> = 0x80..=0xA5;
/// The one letter of that code page that stands apart from the others.
const DOS_SHARP_S: u8 = 0xE1;

/// How the names of one archive are decoded. Different bytes never give the same name.
pub(super) struct NameDecoder {
    /// None for code page 437, which `encoding_rs` does not have.
    encoding: Option<&'static Encoding>,
    /// The names that are UTF-8, and that no other may therefore be decoded to.
    taken: BTreeSet<String>,
}

impl NameDecoder {
    /// One name is too short to tell its code page, so the guess is made from all `parts` of the archive's paths.
    pub(super) fn of(parts: &BTreeSet<Vec<u8>>) -> NameDecoder {
        let mut taken: BTreeSet<String> = BTreeSet::new();
        let mut sample: Vec<u8> = Vec::new();
        for part in parts {
            if let Ok(text) = str::from_utf8(part) {
                taken.insert(text.nfc().collect());
            } else {
                sample.extend(part);
                sample.push(b'\n');
            }
        }

        let is_dos = code_page::is_latin(&sample)
            && sample.iter().all(|&byte| dos_letter(byte).is_some())
            && sample.iter().any(|byte| DOS_LETTER_BYTES.contains(byte));
        let encoding = if is_dos { None } else { Some(code_page::guess(&sample)) };
        NameDecoder { encoding, taken }
    }

    pub(super) fn decode(&self, path: &[u8]) -> String {
        let parts: Vec<String> =
            path.split(|&byte| byte == b'/').map(|part| self.decode_part(part)).collect();
        parts.join("/")
    }

    fn decode_part(&self, part: &[u8]) -> String {
        if let Ok(text) = str::from_utf8(part) {
            return text.to_owned();
        }
        let decoded: Option<String> = match self.encoding {
            None => part.iter().map(|&byte| dos_letter(byte)).collect(),
            Some(encoding) => decode_reversibly(encoding, part),
        };
        match decoded {
            Some(text) if self.taken.contains(&text) => {
                format!("{text} ({})", self.encoding.map_or("DOS", Encoding::name))
            }
            Some(text) => text,
            None => part.iter().copied().map(escaped).collect(),
        }
    }
}

/// None unless the text leads back to the same `bytes`. Some code pages have two codes for one letter, or for two
/// letters that normalisation makes one.
fn decode_reversibly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    let (encoded, ..) = encoding.encode(&text);
    (encoded == bytes && is_nfc(&text)).then(|| text.to_string())
}

fn dos_letter(byte: u8) -> Option<char> {
    match byte {
        _ if byte.is_ascii() => Some(char::from(byte)),
        DOS_SHARP_S => Some('ß'),
        _ => DOS_LETTERS.chars().nth(usize::from(byte - DOS_LETTER_BYTES.start())),
    }
}

/// A name that cannot be decoded is written as in a URL, which keeps it apart from all others.
fn escaped(byte: u8) -> String {
    match byte {
        b'%' | b'\\' | 0x80.. => format!("%{byte:02X}"),
        _ => char::from(byte).to_string(),
    }
}
