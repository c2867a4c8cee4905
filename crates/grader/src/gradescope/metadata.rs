//! `submission_metadata.json`, which has the time of a submission and its authors' deadlines.

use std::path::Path;

use chrono::NaiveDateTime;
use serde::Deserialize;

use crate::moment::{Lateness, Receipt};
use crate::timestamp;

/// Only these fields are decoded, so an odd string in a name or in earlier results does no harm.
#[derive(Deserialize)]
struct Metadata {
    created_at: String,
    assignment: Option<Dates>,
    users: Option<Vec<User>>,
}

#[derive(Deserialize)]
struct User {
    /// With this student's extension.
    assignment: Option<Dates>,
}

#[derive(Deserialize)]
struct Dates {
    due_date: Option<String>,
}

impl Metadata {
    /// A group has one score, and so the latest of its members' deadlines.
    fn deadline(&self) -> Option<NaiveDateTime> {
        let of_users = self.users.iter().flatten().filter_map(|user| user.assignment.as_ref());
        let due_dates = of_users.chain(&self.assignment).filter_map(|dates| dates.due_date.as_ref());
        due_dates.filter_map(|text| timestamp::moment(text)?.instant()).max()
    }
}

/// None if the file does not say when the work came.
pub(super) fn receipt(path: &Path) -> Option<Receipt> {
    let bytes = std::fs::read(path).ok()?;
    let metadata: Metadata = serde_json::from_str(&String::from_utf8_lossy(&bytes)).ok()?;
    let submitted = timestamp::moment(&metadata.created_at)?;

    let lateness = match metadata.deadline() {
        Some(deadline) => Lateness::after(submitted.instant()? - deadline),
        None => Lateness::Unknown,
    };
    Some(Receipt { submitted: Some(submitted), lateness })
}

#[cfg(test)]
mod tests {
    use chrono::TimeDelta;

    use super::receipt;
    use crate::moment::Lateness;
    use crate::testing::folder;

    #[test]
    fn the_latest_deadline_of_a_group_counts() {
        let lateness = |days: &[u32]| {
            let user = |day| format!(r#"{{"assignment": {{"due_date": "2026-03-0{day}T12:00:00Z"}}}}"#);
            let users = Vec::from_iter(days.iter().map(user)).join(",");
            let json = format!(r#"{{"created_at": "2026-03-04T04:00:00-08:00", "users": [{users}]}}"#);
            receipt(&folder(&[("metadata.json", json)]).path().join("metadata.json")).unwrap().lateness
        };
        assert_eq!(lateness(&[]), Lateness::Unknown);
        assert_eq!(lateness(&[3, 2]), Lateness::LateBy(TimeDelta::days(1)));
        assert_eq!(lateness(&[2, 4]), Lateness::OnTime);
    }
}
