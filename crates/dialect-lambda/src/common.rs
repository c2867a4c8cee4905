//! The settings and the notation that the two calculi have in common.

use whilst_core::{Notation, Settings, Unset};

/// About what a big-step judgement takes while it waits for a premise.
pub(crate) const BYTES_PER_PREMISE: u64 = 1024;

pub(crate) fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.unset = Unset::Stuck;
    settings
}

/// The notation of a calculus that calls its terms `term_letter`, and proves a run endless by what `endless_because` says.
pub(crate) fn notation(term_letter: &str, endless_because: &'static str) -> Notation {
    let mut notation = Notation::default();
    notation.big_arrow = "⇝".to_owned();
    notation.small_arrow = "⟶".to_owned();
    notation.term_letter = term_letter.to_owned();
    notation.endless_because = Some(endless_because);
    notation
}
