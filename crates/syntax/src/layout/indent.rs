//! Measuring indentation.

use whilst_core::Span;

/// A distance from the left margin, with tab stops every 4 and every 8 columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Indent([u32; 2]);

impl Indent {
    fn of(text: &str) -> Indent {
        let width = |stop: u32| {
            text.chars()
                .fold(0, |column, c| if c == '\t' { column + stop - column % stop } else { column + 1 })
        };
        Indent([width(4), width(8)])
    }

    /// How far the text at `span` is from the margin.
    pub(crate) fn column(source: &str, span: Span) -> Indent {
        Indent::of(line_before(source, span))
    }

    /// How far the line that holds `span` is indented.
    pub(crate) fn line(source: &str, span: Span) -> Indent {
        let before = line_before(source, span);
        Indent::of(&before[..before.len() - before.trim_start().len()])
    }

    /// Whether this is further right than `other`; None if that depends on the width of a tab.
    pub(crate) fn exceeds(self, other: Indent) -> Option<bool> {
        let [narrow, wide] = [0, 1].map(|stop| self.0[stop] > other.0[stop]);
        (narrow == wide).then_some(wide)
    }
}

/// The text of its line before `span`. Indentation means nothing far along a very long line, and
/// measuring it there for every token would take quadratic time.
fn line_before(source: &str, span: Span) -> &str {
    let end = source.floor_char_boundary(span.start as usize);
    let near = &source[source.floor_char_boundary(end.saturating_sub(50_000))..end];
    near.rfind('\n').map_or(near, |newline| &near[newline + 1..])
}

/// Whether a line ends between two tokens.
pub(crate) fn line_break_between(source: &str, first: Span, second: Span) -> bool {
    Span::new(first.end, second.start).text(source).contains('\n')
}
