//! `[late]`: what it costs to hand in late.
//!
//! With `per-day = 10`, work that comes a day and a minute after `due` has begun two days, and loses 20% of the
//! assignment's points.

use chrono::{FixedOffset, NaiveDate, TimeDelta};
use serde::Deserialize;
use toml::value::{Datetime, Offset};
use whilst_render::count;

use crate::moment::{Lateness, Moment, Receipt};
use crate::points::is_percentage;
use crate::{AdjustmentKind, Submission};

const SECONDS_IN_A_MINUTE: i32 = 60;
const SECONDS_IN_A_DAY: u64 = 24 * 60 * 60;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct LatePolicy {
    pub(crate) due: Deadline,
    /// Per cent of the assignment's points, for each day begun.
    per_day: f64,
    /// The most that is taken, in per cent.
    most: Option<f64>,
    /// Each day of lateness starts this much later.
    #[serde(default)]
    grace_minutes: u32,
}

/// The last moment that is in time.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "toml::Value")]
pub(crate) struct Deadline(Moment);

impl TryFrom<toml::Value> for Deadline {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Deadline, &'static str> {
        let written: Option<Datetime> = match value {
            toml::Value::Datetime(written) => Some(written),
            toml::Value::String(text) => text.parse().ok(),
            _ => None,
        };
        let moment = written.and_then(last_moment_of);
        moment.map(Deadline).ok_or("`due` is a date and a time, such as 2027-03-02T23:59:59-08:00")
    }
}

/// A day or a minute is in time to its end: `2027-03-02` means 23:59:59 on that day, and `12:00` means 12:00:59.
fn last_moment_of(written: Datetime) -> Option<Moment> {
    let date = written.date?;
    let day = NaiveDate::from_ymd_opt(date.year.into(), date.month.into(), date.day.into())?;
    let clock = match written.time {
        Some(time) => {
            day.and_hms_opt(time.hour.into(), time.minute.into(), time.second.unwrap_or(59).into())?
        }
        None => day.and_hms_opt(23, 59, 59)?,
    };
    let offset = match written.offset {
        Some(Offset::Z) => FixedOffset::east_opt(0),
        Some(Offset::Custom { minutes }) => FixedOffset::east_opt(SECONDS_IN_A_MINUTE * i32::from(minutes)),
        None => None,
    };
    Some(Moment { clock, offset })
}

impl Deadline {
    /// How long after it something was handed in. A time without a zone is taken to be on the deadline's clock.
    pub(crate) fn overrun(self, submitted: Moment) -> Result<TimeDelta, String> {
        let Deadline(due) = self;
        let seconds_between_zones = match (due.offset, submitted.offset) {
            (Some(due), Some(submitted)) => due.local_minus_utc() - submitted.local_minus_utc(),
            (_, None) => 0,
            (None, Some(_)) => {
                let written = due.clock.to_string().replace(' ', "T");
                return Err(format!(
                    "the download's times have a zone, so `due` needs one too, as in {written}-08:00"
                ));
            }
        };
        Ok(submitted.clock - due.clock + TimeDelta::seconds(seconds_between_zones.into()))
    }
}

impl LatePolicy {
    pub(super) fn check(&self) -> Result<(), String> {
        if !is_percentage(self.per_day) || !is_percentage(self.most_taken()) {
            return Err("`per-day` and `most` under `[late]` are per cent, from 0 to 100".to_owned());
        }
        Ok(())
    }

    /// Whether `due` says in which zone it is.
    pub(crate) fn has_zone(&self) -> bool {
        self.due.0.offset.is_some()
    }

    /// Takes what lateness costs, for a student who has the class's deadline.
    pub(crate) fn apply(&self, submission: &mut Submission, receipt: Receipt) {
        self.apply_with(self.due, submission, receipt);
    }

    /// Takes what lateness costs, for work that was `due` then.
    pub(crate) fn apply_with(&self, due: Deadline, submission: &mut Submission, receipt: Receipt) {
        if let Some(submitted) = receipt.submitted
            && let Ok(overrun) = due.overrun(submitted)
        {
            let times = format!("due {}, handed in {submitted}", due.0);
            self.deduct(submission, self.days_begun(overrun), receipt.lateness, times);
        } else if submission.late {
            let why =
                "The download calls it late but does not say when it came, so nothing was taken for that.";
            submission.notes.push(why.to_owned());
        }
    }

    /// Work is never later than the `platform` says, since only that knows of the extensions given there.
    fn deduct(
        &self,
        submission: &mut Submission,
        days_by_deadline: u64,
        platform: Lateness,
        mut times: String,
    ) {
        let days = match platform {
            Lateness::OnTime => 0,
            Lateness::LateBy(overrun) => self.days_begun(overrun).min(days_by_deadline),
            Lateness::Late | Lateness::Unknown => days_by_deadline,
        };
        submission.late = days > 0;

        let how_late = if days == 0 { "on time".to_owned() } else { format!("{} late", count(days, "day")) };
        if days < days_by_deadline {
            submission.notes.push(format!("It counts as {how_late}, as the platform has it: {times}."));
            times += ", with more time from the platform";
        }

        let share = (days as f64 * self.per_day).min(self.most_taken());
        if share > 0.0 {
            let score = submission.score - submission.max_score * share / 100.0;
            submission.adjust(
                AdjustmentKind::Late,
                score,
                format!("{how_late}, which costs {share}%: {times}"),
            );
        }
    }

    fn most_taken(&self) -> f64 {
        self.most.unwrap_or(100.0)
    }

    /// It is 0 for work that came early, or within the minutes of grace.
    fn days_begun(&self, overrun: TimeDelta) -> u64 {
        let grace = i64::from(SECONDS_IN_A_MINUTE) * i64::from(self.grace_minutes);
        let seconds_late = u64::try_from(overrun.num_seconds() - grace).unwrap_or(0);
        seconds_late.div_ceil(SECONDS_IN_A_DAY)
    }
}

#[cfg(test)]
mod tests;
