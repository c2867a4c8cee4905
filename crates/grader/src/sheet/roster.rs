//! Who each row of a sheet is about, with their names and keys in the forms in which they are compared.

use std::collections::BTreeSet;

use super::layout::{Columns, Layout};
use super::platforms::participant;
use super::spelling::{key, loose, mailbox, orders};
use super::table::{Row, cell, position};
use crate::student::Platform;

/// In Moodle's worksheet the number and the name come first, and other details only after them.
const FIRST_AFTER_NAME: usize = 2;

/// A row that is about someone.
pub(super) struct Person {
    pub(super) row: usize,
    /// How a message names them, such as `Ana Kim (17)`.
    pub(super) label: String,
    /// The platform's own number for them.
    pub(super) id: Option<String>,
    /// Their logins, addresses and other numbers.
    pub(super) keys: Vec<String>,
    /// Their name in the order in which it is written, and then in the other.
    pub(super) names: [String; 2],
    /// Their names and keys, without accents or punctuation.
    pub(super) loose_forms: Vec<String>,
    /// The cell of each column that may name their group.
    pub(super) groups: Vec<String>,
    /// In loose form. Under Moodle's blind marking, this is all that names them.
    pub(super) first_cell: String,
}

/// The people of a sheet, in its order.
pub(super) struct Roster {
    pub(super) platform: Platform,
    pub(super) people: Vec<Person>,
}

impl Roster {
    /// The `rows` include the header. `marks` is the column for the marks.
    pub(super) fn new(layout: &Layout, header: &[String], rows: &[Row], marks: usize) -> Roster {
        let positions = Positions {
            id: layout.id.and_then(|name| position(header, name)),
            keys: find(&layout.keys, header, marks),
            names: find(&Columns::Named(layout.names), header, marks),
            groups: find(&layout.groups, header, marks),
        };
        let below_header = rows.iter().enumerate().skip(1);
        let mut people: Vec<Person> =
            below_header.filter_map(|(index, row)| person(index, row, &positions, layout)).collect();

        if layout.has_history {
            // Only a student's first row, which is the newest, gets a mark.
            let mut seen: BTreeSet<Vec<String>> = BTreeSet::new();
            people.retain(|person| seen.insert(person.keys.clone()));
        }
        Roster { platform: layout.platform, people }
    }

    pub(super) fn has_key(&self, text: &str) -> bool {
        let wanted = key(text);
        let mut keys = self.people.iter().flat_map(|person| &person.keys);
        keys.any(|key| *key == wanted || mailbox(key) == wanted)
    }
}

/// Where the columns that a layout describes are in one sheet.
struct Positions {
    id: Option<usize>,
    keys: Vec<usize>,
    names: Vec<usize>,
    groups: Vec<usize>,
}

fn find(columns: &Columns, header: &[String], marks: usize) -> Vec<usize> {
    match columns {
        Columns::Named(names) => names.iter().filter_map(|name| position(header, name)).collect(),
        Columns::BeforeMarks(most) => (FIRST_AFTER_NAME..marks).rev().take(*most).collect(),
    }
}

/// None for a row that is about nobody, such as Canvas's `Points Possible`.
fn person(index: usize, row: &Row, positions: &Positions, layout: &Layout) -> Option<Person> {
    let cells =
        |columns: &[usize]| -> Vec<&str> { columns.iter().map(|&column| cell(row, column)).collect() };
    let written_id = positions.id.map(|column| cell(row, column));
    let written_keys = cells(&positions.keys);
    let written_name = cells(&positions.names);

    let id = match written_id {
        None => None,
        Some("") => return None,
        Some(text) if layout.platform == Platform::Moodle => Some(participant(text)?.to_owned()),
        Some(text) => Some(key(text)),
    };
    let keys = keys(&written_keys, layout);
    let names = orders(&written_name);

    let mut loose_forms: Vec<String> = names.iter().map(|name| loose(name)).collect();
    for key in &keys {
        loose_forms.push(loose(key));
        loose_forms.push(loose(mailbox(key)));
    }

    let known_by = written_id.or_else(|| written_keys.into_iter().find(|text| !text.is_empty()));
    Some(Person {
        row: index,
        label: label(written_name.join(" ").trim(), known_by)?,
        id,
        keys,
        names,
        loose_forms,
        groups: cells(&positions.groups).into_iter().map(str::to_owned).collect(),
        first_cell: loose(cell(row, 0)),
    })
}

fn keys(cells: &[&str], layout: &Layout) -> Vec<String> {
    let mut keys: Vec<String> = Vec::new();
    for text in cells {
        if layout.has_team_rows {
            keys.extend(text.split(',').map(key));
        } else {
            keys.push(key(text));
        }
    }
    keys.retain(|key| !key.is_empty());
    keys
}

fn label(name: &str, known_by: Option<&str>) -> Option<String> {
    match (name, known_by) {
        ("", known_by) => known_by.map(str::to_owned),
        (name, Some(known_by)) => Some(format!("{name} ({known_by})")),
        (name, None) => Some(name.to_owned()),
    }
}
