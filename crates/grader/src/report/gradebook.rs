//! A gradebook of our own.

use std::io;

use whilst_render::printable;

use crate::{Results, Submission};

/// A spreadsheet would run a cell that starts like a formula, and a terminal would obey a control character.
fn inert(text: &str) -> String {
    let text = printable(text);
    if text.starts_with(['=', '+', '-', '@', '\t']) { format!("'{text}") } else { text.into_owned() }
}

fn write(rows: &[Vec<String>], delimiter: u8, mark: bool) -> io::Result<Vec<u8>> {
    let start = if mark { "\u{FEFF}".as_bytes().to_vec() } else { Vec::new() };
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(start);
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// One row for each student. One who could not be graded has no score.
pub(super) fn own(results: &Results) -> io::Result<Vec<u8>> {
    let topics = results
        .submissions
        .first()
        .into_iter()
        .flat_map(|first| &first.topics)
        .filter(|topic| topic.max_score > 0.0 || topic.extra.is_some());
    let topics: Vec<&str> = topics.map(|topic| topic.name.as_str()).collect();
    let mut rows: Vec<Vec<String>> = vec![
        ["student", "id", "score", "max_score", "late", "mistakes"]
            .iter()
            .chain(&topics)
            .map(|name| inert(name))
            .collect(),
    ];
    for Submission { student, id, score, max_score, late, mistakes, topics: own, .. } in &results.submissions
    {
        let late = if *late { "late" } else { "" }.to_owned();
        let first = [
            inert(student),
            inert(id.as_deref().unwrap_or_default()),
            score.to_string(),
            max_score.to_string(),
            late,
            mistakes.join(" "),
        ];
        let by_topic = topics.iter().map(|name| {
            own.iter()
                .find(|topic| topic.name == *name)
                .map(|topic| topic.score.to_string())
                .unwrap_or_default()
        });
        rows.push(first.into_iter().chain(by_topic).collect());
    }
    let blank = |name: &str| {
        std::iter::once(inert(name)).chain(std::iter::repeat_n(String::new(), 5 + topics.len())).collect()
    };
    rows.extend(results.ungraded.iter().map(|student| blank(&student.name)));
    // Without the mark, Excel misreads accents.
    write(&rows, b',', rows.iter().flatten().any(|cell| !cell.is_ascii()))
}
