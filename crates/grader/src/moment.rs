//! When work was handed in, as a download or an assignment gives it.

use std::fmt;

use chrono::{FixedOffset, NaiveDateTime, TimeDelta};

/// A reading of a clock. Some platforms do not say in which zone the clock is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) clock: NaiveDateTime,
    pub(crate) offset: Option<FixedOffset>,
}

impl Moment {
    /// The time in UTC, by which moments are put in order. Without a zone, it is what the clock says.
    pub(crate) fn instant(self) -> Option<NaiveDateTime> {
        let seconds_ahead = self.offset.map_or(0, |offset| offset.local_minus_utc());
        self.clock.checked_sub_signed(TimeDelta::seconds(seconds_ahead.into()))
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(out, "{} {offset}", self.clock),
            None => write!(out, "{}", self.clock),
        }
    }
}

/// The platform's own verdict. Unlike the assignment's deadline, it takes a student's extension into account.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Lateness {
    #[default]
    Unknown,
    OnTime,
    Late,
    /// Late, by no more than this.
    LateBy(TimeDelta),
}

impl Lateness {
    /// For work that came so long after the student's own deadline.
    pub(crate) fn after(overrun: TimeDelta) -> Lateness {
        if overrun.num_seconds() > 0 { Lateness::LateBy(overrun) } else { Lateness::OnTime }
    }

    pub(crate) fn is_late(self) -> bool {
        matches!(self, Lateness::Late | Lateness::LateBy(_))
    }
}

/// What a platform says of the handing in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Receipt {
    pub(crate) submitted: Option<Moment>,
    pub(crate) lateness: Lateness,
}

impl Receipt {
    /// This receipt, with whatever it lacks taken from the `other`.
    pub(crate) fn or(self, other: Receipt) -> Receipt {
        Receipt {
            submitted: self.submitted.or(other.submitted),
            lateness: if self.lateness == Lateness::Unknown { other.lateness } else { self.lateness },
        }
    }
}
