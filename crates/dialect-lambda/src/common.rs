//! What the two calculi have in common besides their tokens.

use whilst_core::{Notation, Settings, Unset};

/// About what a big-step judgement takes while it waits for a premise.
pub(crate) const BYTES_PER_PREMISE: u64 = 1024;

pub(crate) fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.unset = Unset::Stuck;
    settings
}

pub(crate) fn notation(term_letter: &str, endless_because: &'static str) -> Notation {
    let mut notation = Notation::default();
    (notation.big_arrow, notation.small_arrow) = ("⇝".to_owned(), "⟶".to_owned());
    (notation.term_letter, notation.endless_because) = (term_letter.to_owned(), Some(endless_because));
    notation
}
