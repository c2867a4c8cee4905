//! Measuring indentation, without assuming how wide a tab is.
//!
//! Editors show a tab as 4 or as 8 columns. Each distance is measured in both ways, and a comparison has an
//! answer only if the two agree.

use whilst_core::Span;

const NARROW_TAB: u32 = 4;
const WIDE_TAB: u32 = 8;

/// Only so many bytes before a token are measured. Indentation means nothing far along a very long line, and
/// measuring it there for every token would take quadratic time.
const LONGEST_MEASURED: usize = 50_000;

/// A distance from the left margin, in columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Indent {
    with_narrow_tabs: u32,
    with_wide_tabs: u32,
}

impl Indent {
    fn of(text: &str) -> Indent {
        Indent { with_narrow_tabs: width(text, NARROW_TAB), with_wide_tabs: width(text, WIDE_TAB) }
    }

    /// How far the text at `span` is from the margin.
    pub(crate) fn column(source: &str, span: Span) -> Indent {
        Indent::of(line_before(source, span))
    }

    /// How far the line that holds `span` is indented.
    pub(crate) fn line(source: &str, span: Span) -> Indent {
        let before = line_before(source, span);
        let blanks = before.len() - before.trim_start().len();
        Indent::of(&before[..blanks])
    }

    /// Whether this is further right than `other`; None if that depends on the width of a tab.
    pub(crate) fn exceeds(self, other: Indent) -> Option<bool> {
        let if_narrow = self.with_narrow_tabs > other.with_narrow_tabs;
        let if_wide = self.with_wide_tabs > other.with_wide_tabs;
        if if_narrow == if_wide { Some(if_wide) } else { None }
    }

    /// Whether this is further right than `other`, however wide a tab is.
    pub(crate) fn surely_exceeds(self, other: Indent) -> bool {
        self.exceeds(other) == Some(true)
    }

    /// Whether this is no further right than `other`, however wide a tab is.
    pub(crate) fn is_surely_within(self, other: Indent) -> bool {
        self.exceeds(other) == Some(false)
    }
}

fn width(text: &str, tab: u32) -> u32 {
    let mut column = 0;
    for c in text.chars() {
        column += if c == '\t' { tab - column % tab } else { 1 };
    }
    column
}

/// The text of its line before `span`.
fn line_before(source: &str, span: Span) -> &str {
    let end = source.floor_char_boundary(span.start as usize);
    let start = source.floor_char_boundary(end.saturating_sub(LONGEST_MEASURED));
    let near = &source[start..end];
    match near.rfind('\n') {
        Some(line_break) => &near[line_break + 1..],
        None => near,
    }
}

/// Whether a line ends between two tokens.
pub(crate) fn line_break_between(source: &str, first: Span, second: Span) -> bool {
    Span::new(first.end, second.start).text(source).contains('\n')
}

#[cfg(test)]
mod tests {
    use super::Indent;

    #[test]
    fn a_comparison_that_depends_on_the_width_of_a_tab_has_no_answer() {
        let tab = Indent::of("\t");
        assert_eq!(tab.exceeds(Indent::of("  ")), Some(true));
        assert_eq!(tab.exceeds(Indent::of("      ")), None);
        assert_eq!(tab.exceeds(Indent::of("        ")), Some(false));
        assert_eq!(Indent::of("  \t"), tab);
    }
}
