//! `submission_metadata.json`, which has the time of a submission and its authors' deadlines.

use std::path::Path;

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

/// None if the file does not say when the work came.
pub(super) fn receipt(path: &Path) -> Option<Receipt> {
    let bytes = std::fs::read(path).ok()?;
    let metadata: Metadata = serde_json::from_str(&String::from_utf8_lossy(&bytes)).ok()?;
    let submitted = timestamp::moment(&metadata.created_at)?;

    // A group has one score, and so the latest of its members' deadlines.
    let own = metadata.users.iter().flatten().filter_map(|user| user.assignment.as_ref());
    let deadlines =
        own.chain(&metadata.assignment).filter_map(|dates| timestamp::moment(dates.due_date.as_ref()?));
    let lateness = match deadlines.filter_map(|deadline| deadline.instant()).max() {
        Some(deadline) => Lateness::after(submitted.instant()? - deadline),
        None => Lateness::Unknown,
    };
    Some(Receipt { submitted: Some(submitted), lateness })
}
