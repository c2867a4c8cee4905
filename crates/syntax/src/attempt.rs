//! The two attempts at parsing a text of imp.
//!
//! `print` is a statement in one course, and a fine name for a variable in another. So a text is first read with
//! the textbook's grammar. Only if that fails is it read again, with the sugar and the extensions of other
//! courses. Those can therefore never change the meaning of a program that works without them.

use whilst_core::{Keywords, ParseOptions};

use crate::style::Style;

/// Which attempt at parsing this is, and so how much syntax is read.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attempt {
    /// Only the textbook's grammar.
    First,
    /// Also the sugar and the extensions of other courses, such as `x += 1` and `print x`.
    Second,
}

impl Attempt {
    /// The last attempt that these options allow.
    pub(crate) fn last_allowed(style: Style, options: &ParseOptions) -> Attempt {
        let has_all_keywords = options.settings.keywords == Keywords::All;
        if style == Style::Statements && has_all_keywords && !options.first_attempt_only {
            Attempt::Second
        } else {
            Attempt::First
        }
    }
}
