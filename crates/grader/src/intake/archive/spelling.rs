//! Names that are not UTF-8, as older Windows writes them.

use std::collections::BTreeSet;

use encoding_rs::Encoding;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::code_page;

/// Bytes 0x80 to 0xA5 of code page 437, which zips from Western Windows are in.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

/// How the names of one archive are decoded. Different bytes never give the same name.
pub(super) struct Spelling {
    /// None for code page 437.
    encoding: Option<&'static Encoding>,
    /// The names that are UTF-8.
    taken: BTreeSet<String>,
}

impl Spelling {
    /// One name is too short to tell its code page, so all `parts` of the archive's paths are asked together.
    pub(super) fn of(parts: &BTreeSet<Vec<u8>>) -> Spelling {
        let (mut taken, mut sample): (BTreeSet<String>, Vec<u8>) = Default::default();
        for part in parts {
            match str::from_utf8(part) {
                Ok(text) => drop(taken.insert(text.nfc().collect())),
                Err(_) => sample.extend(part.iter().chain(b"\n")),
            }
        }
        let is_dos = code_page::is_latin(&sample)
            && sample.iter().all(|&byte| dos_letter(byte).is_some())
            && sample.iter().any(|byte| (0x80..=0xA5).contains(byte));
        Spelling { encoding: (!is_dos).then(|| code_page::guess(&sample)), taken }
    }

    pub(super) fn decode(&self, path: &[u8]) -> String {
        path.split(|&byte| byte == b'/').map(|part| self.decode_part(part)).collect::<Vec<String>>().join("/")
    }

    fn decode_part(&self, part: &[u8]) -> String {
        if let Ok(text) = str::from_utf8(part) {
            return text.to_owned();
        }
        let decoded: Option<String> = match self.encoding {
            None => part.iter().map(|&byte| dos_letter(byte)).collect(),
            // Some code pages have two codes for one letter, or for two that normalisation makes one.
            Some(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(part)
                .filter(|text| encoding.encode(text).0 == part && is_nfc(text))
                .map(String::from),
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

fn dos_letter(byte: u8) -> Option<char> {
    match byte {
        0..0x80 => Some(char::from(byte)),
        0xE1 => Some('ß'),
        _ => DOS_LETTERS.chars().nth(usize::from(byte - 0x80)),
    }
}

fn escaped(byte: u8) -> String {
    match byte {
        b'%' | b'\\' | 0x80.. => format!("%{byte:02X}"),
        _ => char::from(byte).to_string(),
    }
}
