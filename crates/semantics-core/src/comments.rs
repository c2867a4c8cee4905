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

/// The bits of the first five markers. The others are also operators or brackets.
const USUAL: u8 = 0b1_1111;

/// A set of the markers `//`, `#`, `/*`, `(*`, `{-`, `%`, `--` and `{`. The default is the first five.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comments(u8);

impl Default for Comments {
    fn default() -> Comments {
        Comments(USUAL)
    }
}

#[doc(hidden)]
impl Comments {
    pub const NONE: Comments = Comments(0);
    pub const EVERY: Comments = Comments(u8::MAX);

    /// The markers in the set, each with what ends its comment.
    pub fn markers(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let chosen = (0..MARKERS.len()).filter(move |&index| self.0 & bit(index) != 0);
        chosen.map(|index| MARKERS[index])
    }

    pub fn has(self, marker: &str) -> bool {
        self.markers().any(|(opener, _)| opener == marker)
    }

    /// The set with `marker` if it lacks that, and otherwise without it. None if that is no marker.
    pub fn toggled(self, marker: &str) -> Option<Comments> {
        let index = MARKERS.iter().position(|(opener, _)| *opener == marker)?;
        Some(Comments(self.0 ^ bit(index)))
    }

    /// The markers, with commas between.
    pub fn text(self) -> &'static str {
        // The spelling of a setting must last for ever, so that of every set is made once.
        static TEXTS: LazyLock<Vec<String>> =
            LazyLock::new(|| (0..=u8::MAX).map(|set| listed(Comments(set))).collect());
        &TEXTS[usize::from(self.0)]
    }
}

/// The bit that stands for the marker at this index of [`MARKERS`].
fn bit(index: usize) -> u8 {
    1 << index
}

fn listed(comments: Comments) -> String {
    let openers: Vec<&str> = comments.markers().map(|(opener, _)| opener).collect();
    openers.join(",")
}
