//! Showing rules, faults and places in the notation of the course.

use whilst_core::Span;
use whilst_languages::Language;
use whilst_render::{Source, View};

pub(super) fn language_view<'a>(source: Source<'a>, language: &'a Language) -> View<'a> {
    View::new(source, language.dialect, &language.settings, &language.notation)
}

/// The number of the line on which a `span` starts.
pub(super) fn line_of(span: Span, source: Source<'_>) -> usize {
    let (line, _column) = source.position(span);
    line
}
