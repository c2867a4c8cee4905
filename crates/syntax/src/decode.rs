//! Text files as people save them.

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

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich-text document"),
    (b"PK\x03\x04", "a binary file (a zip archive or an office document)"),
    (b"\xFF\xFE\0\0", "encoded as UTF-32"),
    (b"\0\0\xFE\xFF", "encoded as UTF-32"),
];

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with a line feed alone.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(DecodeError::Document(what));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || (controls > 2 && controls * 20 > text.len()) || (malformed && mark == 0) {
        return Err(DecodeError::Binary);
    }
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    if malformed {
        let line = text.chars().take_while(|&c| c != '\u{FFFD}').filter(|&c| c == '\n').count() + 1;
        return Err(DecodeError::Malformed { encoding: encoding.name(), line });
    }
    if text.trim().is_empty() { Err(DecodeError::Empty) } else { Ok(text) }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros_from = |offset: usize| sample.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (_, odd) if odd * 4 > sample.len() => UTF_16LE,
        (even, _) if even * 4 > sample.len() => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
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
