//! A gradebook of our own, for an instructor who has given no platform's sheet to fill in.

use std::io;

use whilst_render::printable;

use crate::{Results, Submission};

/// A column for each topic follows these.
const FIRST_COLUMNS: [&str; 6] = ["student", "id", "score", "max_score", "late", "mistakes"];

/// One row for each student. One who could not be graded has no score.
pub(super) fn csv(results: &Results) -> io::Result<Vec<u8>> {
    let topics = topics_with_points(results);
    let header: Vec<String> = FIRST_COLUMNS.iter().chain(&topics).map(|name| inert(name)).collect();
    let width = header.len();

    let mut rows = vec![header];
    for submission in &results.submissions {
        rows.push(row(submission, &topics));
    }
    for student in &results.ungraded {
        let mut row = vec![inert(&student.name)];
        row.resize(width, String::new());
        rows.push(row);
    }
    write(&rows)
}

/// All submissions have the same topics.
fn topics_with_points(results: &Results) -> Vec<&str> {
    let Some(first) = results.submissions.first() else { return Vec::new() };
    let topics = first.topics.iter().filter(|topic| topic.max_score > 0.0 || topic.extra.is_some());
    topics.map(|topic| topic.name.as_str()).collect()
}

fn row(submission: &Submission, topics: &[&str]) -> Vec<String> {
    let late = if submission.late { "late" } else { "" };
    let mut row = vec![
        inert(&submission.student),
        inert(submission.id.as_deref().unwrap_or_default()),
        submission.score.to_string(),
        submission.max_score.to_string(),
        late.to_owned(),
        submission.mistakes.join(" "),
    ];
    for &name in topics {
        let topic = submission.topics.iter().find(|topic| topic.name == name);
        row.push(topic.map(|topic| topic.score.to_string()).unwrap_or_default());
    }
    row
}

/// A spreadsheet would run a cell that starts like a formula, and a terminal would obey a control character.
fn inert(text: &str) -> String {
    let text = printable(text);
    if text.starts_with(['=', '+', '-', '@', '\t']) { format!("'{text}") } else { text.into_owned() }
}

fn write(rows: &[Vec<String>]) -> io::Result<Vec<u8>> {
    // Without a byte-order mark, Excel misreads accents.
    let is_ascii = rows.iter().flatten().all(|cell| cell.is_ascii());
    let start = if is_ascii { "" } else { "\u{FEFF}" };

    let mut writer = csv::Writer::from_writer(start.as_bytes().to_vec());
    for row in rows {
        writer.write_record(row)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
