//! What it costs to hand in late.

use chrono::{FixedOffset, NaiveDate, TimeDelta};
use serde::Deserialize;
use toml::value::{Datetime, Offset};
use whilst_render::count;

use crate::moment::{Lateness, Moment, Receipt};
use crate::{AdjustmentKind, Submission};

/// `[late]`
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct LatePolicy {
    pub(crate) due: Deadline,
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
pub(crate) struct Deadline(Moment);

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
    pub(crate) fn overrun(self, submitted: Moment) -> Result<TimeDelta, String> {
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

    /// Whether `due` says in which zone it is.
    pub(crate) fn has_zone(&self) -> bool {
        self.due.0.offset.is_some()
    }

    /// Takes what lateness costs, for a student who has the class's deadline.
    pub(crate) fn apply(&self, submission: &mut Submission, receipt: Receipt) {
        self.apply_with(self.due, submission, receipt);
    }

    /// The same for work that was `due` then. It is never later than the platform says, which knows of extensions.
    pub(crate) fn apply_with(&self, due: Deadline, submission: &mut Submission, receipt: Receipt) {
        let Some((submitted, Ok(overrun))) = receipt.submitted.map(|moment| (moment, due.overrun(moment)))
        else {
            if submission.late {
                let why = "The download calls it late but does not say when it came, so nothing was taken for that.";
                submission.notes.push(why.to_owned());
            }
            return;
        };
        let days_by_deadline = self.days_begun(overrun);
        let days = match receipt.lateness {
            Lateness::OnTime => 0,
            Lateness::LateBy(own) => self.days_begun(own).min(days_by_deadline),
            Lateness::Late | Lateness::Unknown => days_by_deadline,
        };
        submission.late = days > 0;
        let mut times = format!("due {}, handed in {submitted}", due.0);
        if days < days_by_deadline {
            let verdict =
                if days == 0 { "on time".to_owned() } else { format!("{} late", count(days, "day")) };
            submission.notes.push(format!("It counts as {verdict}, as the platform has it: {times}."));
            times += ", with more time from the platform";
        }
        let share = (days as f64 * self.per_day).min(self.most.unwrap_or(100.0));
        if share > 0.0 {
            let reason = format!("{} late, which costs {share}%: {times}", count(days, "day"));
            let score = submission.score - submission.max_score * share / 100.0;
            submission.adjust(AdjustmentKind::Late, score, reason);
        }
    }

    fn days_begun(&self, overrun: TimeDelta) -> u64 {
        const SECONDS_IN_A_DAY: u64 = 24 * 60 * 60;
        let seconds = overrun.num_seconds() - 60 * i64::from(self.grace_minutes);
        u64::try_from(seconds).unwrap_or(0).div_ceil(SECONDS_IN_A_DAY)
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
