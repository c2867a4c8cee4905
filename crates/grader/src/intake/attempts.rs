//! Which of a student's attempts is graded.

use std::collections::BTreeMap;

use chrono::{NaiveDateTime, TimeDelta};

use super::download::Entry;
use super::platform::Placement;
use super::student::Student;
use crate::moment::Moment;

/// What was handed in at one time, by one student or a group.
#[derive(Default)]
pub(super) struct Attempt {
    pub(super) submitted: Option<Moment>,
    /// Whether it has more than a report.
    has_substance: bool,
    /// Whether it has more than that and a Makefile.
    has_source: bool,
    has_late_substance: bool,
    has_late_file: bool,
}

impl Attempt {
    /// A report that comes late does not make the work late.
    pub(super) fn is_late(&self) -> bool {
        if self.has_substance { self.has_late_substance } else { self.has_late_file }
    }

    fn instant(&self) -> Option<NaiveDateTime> {
        let Moment { clock, offset } = self.submitted?;
        clock.checked_sub_signed(TimeDelta::seconds(
            offset.map_or(0, |offset| offset.local_minus_utc()).into(),
        ))
    }
}

/// The owners, and what tells their attempts apart.
pub(super) type AttemptKey = (Vec<Student>, String);

pub(super) fn key_of(placement: &Placement) -> AttemptKey {
    (placement.owners.clone(), placement.attempt.clone())
}

/// The attempt of one student that counts.
pub(super) struct Choice<'a> {
    pub(super) key: &'a AttemptKey,
    pub(super) attempt: &'a Attempt,
    /// What to say if there were others; an error if there is no telling which is the latest.
    pub(super) note: Result<Option<String>, String>,
}

#[derive(Default)]
pub(super) struct Attempts(BTreeMap<AttemptKey, Attempt>);

impl Attempts {
    pub(super) fn add(&mut self, entry: &Entry, placement: &Placement) {
        let attempt = self.0.entry(key_of(placement)).or_default();
        let is_substantial = placement.path.last().is_some_and(|name| entry.is_substantial(name));
        attempt.submitted = attempt.submitted.or(placement.submitted);
        attempt.has_substance |= is_substantial;
        attempt.has_source |= is_substantial
            && placement.path.last().is_some_and(|name| !name.eq_ignore_ascii_case("makefile"));
        attempt.has_late_substance |= is_substantial && placement.late;
        attempt.has_late_file |= placement.late;
    }

    pub(super) fn choose(&self) -> BTreeMap<&Student, Choice<'_>> {
        let mut by_student: BTreeMap<&Student, Vec<(&AttemptKey, &Attempt)>> = BTreeMap::new();
        for (key, attempt) in &self.0 {
            key.0.iter().for_each(|owner| by_student.entry(owner).or_default().push((key, attempt)));
        }
        by_student.into_iter().filter_map(|(student, own)| Some((student, latest(own)?))).collect()
    }
}

/// People hand in a report after the work, and do not mean to take the work back.
fn latest<'a>(mut attempts: Vec<(&'a AttemptKey, &'a Attempt)>) -> Option<Choice<'a>> {
    attempts.sort_by_key(|(_, attempt)| attempt.instant());
    let (count, last) = (attempts.len(), attempts.len().checked_sub(1)?);
    let position = attempts.iter().rposition(|(_, attempt)| attempt.has_substance).unwrap_or(last);
    let (key, attempt) = attempts[position];
    let note = match attempt.submitted {
        _ if count == 1 => Ok(None),
        _ if !attempt.has_source && attempts.iter().any(|(_, other)| other.has_source) => Err(
            "the latest attempt is only a Makefile, which may belong to an earlier one; put the two together"
                .to_owned(),
        ),
        Some(time) if attempts.iter().all(|(_, other)| other.submitted.is_some()) => {
            Ok(Some(match position == last {
                true => format!("Of {count} attempts the latest, of {time}, was graded."),
                false => {
                    format!("Of {count} attempts that of {time} was graded, as no later one has a program.")
                }
            }))
        }
        _ => {
            let labels: Vec<String> = attempts.iter().map(|((_, label), _)| format!("`{label}`")).collect();
            Err(format!(
                "there is no telling which attempt is the latest: {}; remove the others",
                labels.join(", ")
            ))
        }
    };
    Some(Choice { key, attempt, note })
}
