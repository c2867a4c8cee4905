//! The pieces that have been set so far, and where words end among them.

use whilst_core::Span;

use crate::document::passage::Passage;
use crate::document::pieces::Piece;
use crate::grammar::text::is_word_character;

/// The pieces that are being set.
#[derive(Default)]
pub(super) struct Page {
    pub(super) pieces: Vec<Piece>,
    /// Whether the font has just changed, which ends a word.
    pub(super) ends_word: bool,
    /// Whether a string is open, and whether its next character is escaped.
    pub(super) string: Option<bool>,
}

impl Page {
    pub(super) fn passage(&mut self) -> Option<&mut Passage> {
        if let Some(Piece::Text(passage)) = self.pieces.last_mut() { Some(passage) } else { None }
    }

    pub(super) fn ends_with(&mut self, is_wanted: impl Fn(char) -> bool) -> bool {
        self.passage().is_some_and(|passage| passage.text.ends_with(is_wanted))
    }

    pub(super) fn write(&mut self, text: &str, place: Span) {
        let is_new_word = std::mem::take(&mut self.ends_word)
            && self.string.is_none()
            && text.starts_with(char::is_alphanumeric);
        if is_new_word && self.ends_with(|c| is_word_character(c) && c != 'λ') {
            self.write(" ", place.before());
        }
        if self.passage().is_none() {
            self.pieces.push(Piece::Text(Passage::default()));
        }
        self.passage().into_iter().for_each(|passage| passage.push(text, place));
    }

    pub(super) fn space(&mut self, place: Span) {
        if self.string.is_some() || !self.ends_with(|c| c == ' ') {
            self.write(" ", place);
        }
    }

    /// A script or a prime belongs to what is before it.
    pub(super) fn attach(&mut self, script: &Passage) {
        self.passage().into_iter().for_each(|passage| passage.truncate(passage.text.trim_end().len()));
        self.ends_word = false;
        script
            .text
            .char_indices()
            .for_each(|(offset, c)| self.write(c.encode_utf8(&mut [0; 4]), script.places[offset]));
        self.ends_word = true;
    }
}
