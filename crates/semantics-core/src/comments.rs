//! Which markers start a comment.

use std::sync::LazyLock;

/// Each marker, with what ends its comment. A marker comes before any that it starts with.
const MARKERS: [(&str, &str); 8] = [
    ("//", "\n"),
    ("#", "\n"),
    ("/*", "*/"),
    ("(*", "*)"),
    ("{-", "-}"),
    ("%", "\n"),
    ("--", "\n"),
    ("{", "}"),
];

/// A set of the markers `//`, `#`, `/*`, `(*`, `{-`, `%`, `--` and `{`. The default is the first five.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comments(u8);

impl Default for Comments {
    fn default() -> Comments {
        Comments(0b1_1111)
    }
}

#[doc(hidden)]
impl Comments {
    pub const NONE: Comments = Comments(0);
    pub const EVERY: Comments = Comments(u8::MAX);

    /// The markers in the set, each with what ends its comment.
    pub fn markers(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        MARKERS
            .into_iter()
            .enumerate()
            .filter(move |(index, _)| self.0 >> index & 1 == 1)
            .map(|(_, pair)| pair)
    }

    pub fn has(self, marker: &str) -> bool {
        self.markers().any(|(own, _)| own == marker)
    }

    /// The set with `marker` if it lacks that, and otherwise without it. None if that is no marker.
    pub fn toggled(self, marker: &str) -> Option<Comments> {
        MARKERS.iter().position(|(own, _)| *own == marker).map(|index| Comments(self.0 ^ 1 << index))
    }

    /// The markers, with commas between.
    pub fn text(self) -> &'static str {
        static TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
            let text = |set: u8| Vec::from_iter(Comments(set).markers().map(|(marker, _)| marker)).join(",");
            (0..=u8::MAX).map(text).collect()
        });
        &TEXTS[usize::from(self.0)]
    }
}
