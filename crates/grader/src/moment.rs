//! A time, as a download or an assignment gives it.

use std::fmt;

use chrono::{FixedOffset, NaiveDateTime};

/// A reading of a clock. Some platforms do not say in which zone the clock is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) clock: NaiveDateTime,
    pub(crate) offset: Option<FixedOffset>,
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.clock)?;
        self.offset.iter().try_for_each(|offset| write!(out, " {offset}"))
    }
}
