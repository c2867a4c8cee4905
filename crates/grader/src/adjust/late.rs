//! What it costs to hand in late.

use chrono::{FixedOffset, NaiveDate, TimeDelta};
use serde::Deserialize;
use toml::value::{Datetime, Offset};
use whilst_render::count;

use crate::moment::Moment;
use crate::{AdjustmentKind, Submission};

/// `[late]`
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct LatePolicy {
    pub(super) due: Deadline,
    /// Per cent of the assignment's points, for each day begun.
    per_day: f64,
    /// The most that is taken, in per cent.
    most: Option<f64>,
    #[serde(default)]
    grace_minutes: u32,
}

/// The last moment that is in time.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "toml::Value")]
pub(super) struct Deadline(Moment);

impl TryFrom<toml::Value> for Deadline {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Deadline, &'static str> {
        let written: Option<Datetime> = value.as_datetime().copied().or_else(|| value.as_str()?.parse().ok());
        let moment = written.and_then(|Datetime { date, time, offset }| {
            let date = NaiveDate::from_ymd_opt(date?.year.into(), date?.month.into(), date?.day.into())?;
            // A day or a minute is in time to its end.
            let (hour, minute, second) =
                time.map_or((23, 59, 59), |time| (time.hour, time.minute, time.second.unwrap_or(59)));
            let minutes = offset
                .map(|offset| if let Offset::Custom { minutes } = offset { i32::from(minutes) } else { 0 });
            Some(Moment {
                clock: date.and_hms_opt(hour.into(), minute.into(), second.into())?,
                offset: minutes.and_then(|minutes| FixedOffset::east_opt(60 * minutes)),
            })
        });
        moment.map(Deadline).ok_or("`due` is a date and a time, such as 2027-03-02T23:59:59-08:00")
    }
}

impl Deadline {
    /// How long after it something was handed in. A time without a zone is taken to be on the deadline's clock.
    pub(super) fn overrun(self, submitted: Moment) -> Result<TimeDelta, String> {
        let Deadline(due) = self;
        let zones = match (due.offset, submitted.offset) {
            (Some(own), Some(other)) => own.local_minus_utc() - other.local_minus_utc(),
            (_, None) => 0,
            (None, Some(_)) => {
                return Err(format!(
                    "the download's times have a zone, so `due` needs one too, as in {}-08:00",
                    due.clock.to_string().replace(' ', "T")
                ));
            }
        };
        Ok(submitted.clock - due.clock + TimeDelta::seconds(zones.into()))
    }
}

impl LatePolicy {
    pub(crate) fn check(&self) -> Result<(), String> {
        let are_shares = self.most.iter().chain([&self.per_day]).all(|share| (0.0..=100.0).contains(share));
        are_shares
            .then_some(())
            .ok_or_else(|| "`per-day` and `most` under `[late]` are per cent, from 0 to 100".to_owned())
    }

    /// Takes what it costs to have handed in at that time, when it was `due` for this student.
    pub(super) fn apply(&self, submission: &mut Submission, submitted: Option<Moment>, due: Deadline) {
        let Some((submitted, Ok(overrun))) = submitted.map(|moment| (moment, due.overrun(moment))) else {
            let why =
                "The download calls it late but does not say when it came, so nothing was taken for that.";
            return submission.notes.extend(submission.late.then(|| why.to_owned()));
        };
        let seconds = overrun.num_seconds() - 60 * i64::from(self.grace_minutes);
        let days = u64::try_from(seconds).unwrap_or(0).div_ceil(24 * 60 * 60);
        submission.late = days > 0;
        let share = (days as f64 * self.per_day).min(self.most.unwrap_or(100.0));
        if share > 0.0 {
            let reason = format!(
                "{} late, which costs {share}%: due {}, handed in {submitted}",
                count(days, "day"),
                due.0
            );
            submission.adjust(
                AdjustmentKind::Late,
                submission.score - submission.max_score * share / 100.0,
                reason,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moment(text: &str) -> Deadline {
        Deadline::try_from(toml::Value::from(text)).unwrap()
    }

    #[test]
    fn zones_are_taken_into_account_or_asked_for() {
        let submitted = moment("2027-03-03T08:30:00Z").0;
        assert_eq!(moment("2027-03-03T00:00:00-08:00").overrun(submitted), Ok(TimeDelta::minutes(30)));
        assert!(moment("2027-03-03T00:00:00").overrun(submitted).is_err());
    }
}
