//! Text as a value: a string of a program, or all that a program has printed.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A text that can grow at its end. Its copies share what they have in common, and hashing takes constant time.
#[derive(Clone, Default)]
pub struct Text(Arc<Link>);

/// The `last` characters of a text, and the text `before` them, which other copies may share.
#[derive(Default)]
struct Link {
    before: Option<Text>,
    last: String,
    /// These two are of the whole text, however that is split into links.
    len: usize,
    hash: u64,
}

/// Each letter that may follow a `\`, with the character that it stands for.
const ESCAPES: [(char, char); 6] =
    [('n', '\n'), ('t', '\t'), ('r', '\r'), ('\\', '\\'), ('"', '"'), ('\'', '\'')];

/// The multiplier of the FNV hash, which can be continued byte by byte.
const FNV_PRIME: u64 = 0x0100_0000_01B3;

/// The most hexadecimal digits that `\u{…}` may have.
const CODE_POINT_DIGITS: usize = 6;

impl Text {
    /// Its size in bytes.
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether it has no characters.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Adds `more` at the end.
    pub fn push(&mut self, more: &str) {
        let len = self.len() + more.len();
        let mut hash = self.0.hash;
        for byte in more.bytes() {
            hash = (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME);
        }

        match Arc::get_mut(&mut self.0) {
            Some(unshared) => {
                unshared.last.push_str(more);
                unshared.len = len;
                unshared.hash = hash;
            }
            None => self.0 = Arc::new(Link { before: Some(self.clone()), last: more.to_owned(), len, hash }),
        }
    }

    /// Its characters, without quotes or escapes.
    pub fn plain(&self) -> String {
        if self.0.before.is_none() {
            return self.0.last.clone();
        }
        let links = std::iter::successors(Some(self), |text| text.0.before.as_ref());
        let pieces: Vec<&str> = links.map(|text| text.0.last.as_str()).collect();
        pieces.into_iter().rev().collect()
    }

    /// Reads the string in quotes that `source` starts with, and tells how many bytes that takes.
    /// A `\` before any other character is itself, and a quote that is doubled is one quote, as in Pascal.
    #[doc(hidden)]
    pub fn quoted(source: &str) -> Option<(Text, usize)> {
        let opener = source.chars().next()?;
        let closer = match opener {
            '"' | '\'' => opener,
            '“' => '”',
            '‘' => '’',
            _ => return None,
        };

        let mut plain = String::new();
        let mut rest = &source[opener.len_utf8()..];
        loop {
            // A string ends on its line.
            let next = rest.chars().next().filter(|&c| c != '\n')?;
            let (c, length) = if let Some(escaped) = escape(rest) {
                escaped
            } else if closer == '\'' && rest.starts_with("''") {
                ('\'', "''".len())
            } else if next == closer {
                let length = source.len() - rest.len() + closer.len_utf8();
                return Some((Text::from(&*plain), length));
            } else {
                (next, next.len_utf8())
            };
            plain.push(c);
            rest = &rest[length..];
        }
    }
}

/// The character of the escape that `text` starts with, and the length of that escape.
fn escape(text: &str) -> Option<(char, usize)> {
    let after = text.strip_prefix('\\')?;
    if let Some(digits) = after.strip_prefix("u{") {
        let length = digits.bytes().take(CODE_POINT_DIGITS + 1).position(|byte| byte == b'}')?;
        let code = u32::from_str_radix(&digits[..length], 16).ok()?;
        return Some((char::from_u32(code)?, length + "\\u{}".len()));
    }
    let &(letter, c) = ESCAPES.iter().find(|(letter, _)| after.starts_with(*letter))?;
    Some((c, '\\'.len_utf8() + letter.len_utf8()))
}

/// Whether a terminal might act on `c`: it is a control, separates lines, or changes the direction of writing.
fn steers_a_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

impl From<&str> for Text {
    fn from(plain: &str) -> Text {
        let mut text = Text::default();
        text.push(plain);
        text
    }
}

/// In quotes, as a program would have it. Nothing in it can steer a terminal.
impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        for c in self.plain().chars() {
            match ESCAPES.iter().find(|&&(_, escaped)| escaped == c && c != '\'') {
                Some((letter, _)) => write!(out, "\\{letter}")?,
                None if steers_a_terminal(c) => write!(out, "{}", c.escape_unicode())?,
                None => out.write_char(c)?,
            }
        }
        out.write_char('"')
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        let may_be_equal = self.0.len == other.0.len && self.0.hash == other.0.hash;
        Arc::ptr_eq(&self.0, &other.0) || (may_be_equal && self.plain() == other.plain())
    }
}

impl Eq for Text {}

impl Ord for Text {
    fn cmp(&self, other: &Text) -> Ordering {
        self.plain().cmp(&other.plain())
    }
}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Text) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Link {
    /// The compiler's drop would recurse once per link.
    fn drop(&mut self) {
        while let Some(mut link) = self.before.take().and_then(|text| Arc::into_inner(text.0)) {
            self.before = link.before.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_its_characters_however_it_grew() {
        let (mut grown, mut earlier) = (Text::default(), Vec::new());
        for _ in 0..200_000 {
            earlier.push(grown.clone());
            grown.push("ab");
        }
        assert_eq!(earlier[2].plain(), "abab");
        drop(earlier);
        assert!(grown == Text::from(&*"ab".repeat(200_000)));
    }

    #[test]
    fn what_is_shown_reads_as_the_same_text() {
        let text = Text::from("a\"b\\n\n\t'\u{1b}[0m é");
        assert_eq!(text.to_string(), r#""a\"b\\n\n\t'\u{1b}[0m é""#);
        assert_eq!(Text::quoted(&format!("{text} + 1")), Some((text.clone(), text.to_string().len())));
        assert_eq!(Text::quoted(r"'it''s \d'"), Some((Text::from(r"it's \d"), 10)));
        assert_eq!(Text::quoted("\"open\nx\""), None);
    }
}
