//! Turning a file into text, in whichever encoding its editor saved it.
//!
//! A file that is no text at all gets one message that says what it is, in place of many syntax errors.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why a file holds no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// It has nothing but blanks.
    #[error("it is empty")]
    Empty,
    /// It is not text at all.
    #[error("it is a binary file, not text")]
    Binary,
    /// It is in a word processor's format or the like.
    #[error("it is {0}, not text; save it as plain text")]
    Document(&'static str),
    /// It starts as one encoding and does not go on in it.
    #[error("it is marked as {encoding} but is damaged on line {line}; save it again as UTF-8")]
    #[allow(missing_docs)]
    Malformed { encoding: &'static str, line: usize },
}

/// The first bytes of formats that people hand in by mistake, and what each is.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich-text document"),
    (b"PK\x03\x04", "a binary file (a zip archive or an office document)"),
    (b"\xFF\xFE\0\0", "encoded as UTF-32"),
    (b"\0\0\xFE\xFF", "encoded as UTF-32"),
];

/// Text may have a few stray control characters: this many in any file, or else one in so many bytes.
const STRAY_CONTROLS: usize = 2;
const BYTES_PER_STRAY_CONTROL: usize = 20;

/// How many of the first bytes are looked at to recognise UTF-16.
const SAMPLE_BYTES: usize = 4096;

/// DOS editors end a file with Ctrl-Z.
const DOS_END_OF_FILE: char = '\x1a';

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with a line feed alone.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(DecodeError::Document(what));
    }

    let (encoding, bom_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[bom_length..]);
    let text = text.trim_end_matches(DOS_END_OF_FILE);
    let was_guessed = bom_length == 0;
    if looks_binary(text) || (is_malformed && was_guessed) {
        return Err(DecodeError::Binary);
    }

    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    if is_malformed {
        let intact = text.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER);
        let line = intact.filter(|&c| c == '\n').count() + 1;
        return Err(DecodeError::Malformed { encoding: encoding.name(), line });
    }
    if text.trim().is_empty() {
        return Err(DecodeError::Empty);
    }
    Ok(text)
}

fn looks_binary(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || (controls > STRAY_CONTROLS && controls * BYTES_PER_STRAY_CONTROL > text.len())
}

/// The likeliest encoding of a file that has no byte order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, an ASCII character has a zero in one of its two bytes. Most characters of a program are ASCII.
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let is_mostly_zero = |offset: usize| {
        let zeros = sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        2 * zeros > sample.len() / 2
    };

    if is_mostly_zero(1) {
        UTF_16LE
    } else if is_mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "if ¬(größe = 1) then\n  x := 2 × 3\n";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_encoding_and_line_ending_gives_the_clean_text() {
        for ending in ["\n", "\r\n", "\r"] {
            let text = CLEAN.replace('\n', ending);
            let marked = format!("\u{FEFF}{text}");
            let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
            let mut files = vec![text.clone().into_bytes(), marked.clone().into_bytes(), latin];
            for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                files.extend([utf16(&text, to_bytes), utf16(&marked, to_bytes)]);
            }
            for file in files {
                assert_eq!(decode(&file).as_deref(), Ok(CLEAN), "{file:?}");
            }
        }
    }

    #[test]
    fn files_without_text_say_what_they_are() {
        assert_eq!(decode(b""), Err(DecodeError::Empty));
        assert_eq!(decode(b"\xEF\xBB\xBF \r\n"), Err(DecodeError::Empty));
        assert_eq!(decode(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), Err(DecodeError::Binary));
        assert_eq!(decode(b"{\\rtf1 x := 1}"), Err(DecodeError::Document("a rich-text document")));
        assert_eq!(
            decode(b"\xEF\xBB\xBFx\n\xFF"),
            Err(DecodeError::Malformed { encoding: "UTF-8", line: 2 })
        );
    }
}
