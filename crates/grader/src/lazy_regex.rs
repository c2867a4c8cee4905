//! Regular expressions in statics. One that does not compile matches nothing, so that no caller can panic.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// A regular expression that is compiled when it is first used.
pub(crate) type LazyRegex = LazyLock<Option<Regex>>;

macro_rules! lazy_regex {
    ($pattern:expr) => {
        std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).ok())
    };
}
pub(crate) use lazy_regex;

pub(crate) fn captures<'t>(regex: &LazyRegex, text: &'t str) -> Option<Captures<'t>> {
    regex.as_ref()?.captures(text)
}
