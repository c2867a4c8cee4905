//! Showing rules and faults in the notation of the course.

use whilst_languages::Language;
use whilst_render::{Source, View};

pub(super) fn language_view<'a>(source: Source<'a>, language: &'a Language) -> View<'a> {
    View::new(source, language.dialect, &language.settings, &language.notation)
}
