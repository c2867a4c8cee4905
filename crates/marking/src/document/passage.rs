//! Text that remembers where in a file each of its characters comes from.

use whilst_core::Span;

use crate::grammar::text::Text;

/// Stands before the name of a macro that is not known.
pub(super) const UNKNOWN: char = '\u{E000}';

#[derive(Clone, Debug, Default)]
pub(super) struct Passage {
    pub(super) text: String,
    /// One for each byte.
    pub(super) places: Vec<Span>,
}

impl Passage {
    /// A part of the file, as it stands.
    pub(super) fn copied(text: Text<'_>) -> Passage {
        let (mut passage, start) = (Passage::default(), text.span().start);
        for (offset, c) in text.text.char_indices() {
            let from = start + offset as u32;
            passage.push(c.encode_utf8(&mut [0; 4]), Span::new(from, from + c.len_utf8() as u32));
        }
        passage
    }

    pub(super) fn push(&mut self, text: &str, place: Span) {
        self.text += text;
        self.places.resize(self.text.len(), place);
    }

    /// Adds text that the file does not have.
    pub(super) fn add(&mut self, text: &str) {
        self.push(text, self.places.last().map_or(Span::default(), |last| last.after()));
    }

    pub(super) fn append(&mut self, other: &Passage) {
        self.text += &other.text;
        self.places.extend(&other.places);
    }

    /// Adds `other`, after a `separator` unless one of the two is empty.
    pub(super) fn join(&mut self, separator: &str, other: &Passage) {
        if !self.is_blank() && !other.is_blank() {
            self.add(separator);
        }
        self.append(&other.trimmed());
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.places.truncate(length);
    }

    /// Its text without the blanks at its ends.
    pub(super) fn view(&self) -> Text<'_> {
        Text::new(&self.text).trim()
    }

    /// The passage for a part of its [`Passage::view`].
    pub(super) fn part(&self, part: Text<'_>) -> Passage {
        Passage { text: part.text.to_owned(), places: self.places[part.span().range()].to_vec() }
    }

    pub(super) fn trimmed(&self) -> Passage {
        self.part(self.view())
    }

    pub(super) fn is_blank(&self) -> bool {
        self.view().is_empty()
    }

    pub(super) fn start(&self) -> Span {
        self.places.get(self.view().span().start as usize).copied().unwrap_or_default()
    }

    /// The same without some characters.
    pub(super) fn without(&self, unwanted: impl Fn(char) -> bool) -> Passage {
        let mut kept = Passage::default();
        for (offset, c) in self.text.char_indices().filter(|&(_, c)| !unwanted(c)) {
            kept.push(c.encode_utf8(&mut [0; 4]), self.places[offset]);
        }
        kept
    }

    /// The same with what `replacement` gives for the start of a text, and for how many of its bytes, wherever it gives some.
    pub(super) fn rewritten(
        &self,
        mut replacement: impl FnMut(&str, Span) -> Option<(String, usize)>,
    ) -> Passage {
        let (mut new, mut offset) = (Passage::default(), 0);
        while let Some(c) = self.text[offset..].chars().next() {
            let (text, length) = replacement(&self.text[offset..], self.places[offset])
                .unwrap_or((c.to_string(), c.len_utf8()));
            new.push(&text, self.places[offset]);
            offset += length;
        }
        new
    }
}

/// If a text starts with an unknown macro, its name.
pub(super) fn unknown_macro(text: &str) -> Option<&str> {
    let name = text.strip_prefix(UNKNOWN)?;
    Some(&name[..name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len())])
}

/// A text without its blanks, for telling whether two are the same.
pub(super) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}
