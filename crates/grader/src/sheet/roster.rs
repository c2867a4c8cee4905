//! Who each row of a sheet is about.

use std::collections::BTreeSet;

use super::layout::{Layout, Pick};
use super::platforms::participant;
use super::spelling::{key, mailbox, orders, plain};
use super::table::{Row, cell};
use crate::student::Platform;

/// A row that is about someone.
pub(super) struct Person {
    pub(super) row: usize,
    pub(super) label: String,
    pub(super) id: Option<String>,
    pub(super) keys: Vec<String>,
    /// In both orders.
    pub(super) names: [String; 2],
    /// Its names and keys, without accents or punctuation.
    pub(super) plain_forms: Vec<String>,
    /// One for each column that may have it.
    pub(super) groups: Vec<String>,
    pub(super) first_cell: String,
}

pub(super) struct Roster {
    pub(super) platform: Platform,
    pub(super) people: Vec<Person>,
}

impl Roster {
    pub(super) fn new(layout: &Layout, header: &[String], rows: &[Row], marks: usize) -> Roster {
        let named = |names: &[&str]| -> Vec<usize> {
            names.iter().filter_map(|name| header.iter().position(|own| own == name)).collect()
        };
        let [keys, groups] = [&layout.keys, &layout.groups].map(|pick| match pick {
            Pick::Named(names) => named(names),
            Pick::BeforeMarks(most) => (2..marks).rev().take(*most).collect(),
        });
        let (id_column, names) = (named(layout.id.as_slice()).pop(), named(layout.names));
        let person = |(index, row): (usize, &Row)| {
            let cells =
                |columns: &[usize]| columns.iter().map(|&column| cell(row, column)).collect::<Vec<&str>>();
            let written_id = id_column.map(|column| cell(row, column));
            let id = match written_id {
                Some("") => return None,
                Some(text) if layout.platform == Platform::Moodle => Some(participant(text)?.to_owned()),
                text => text.map(key),
            };
            let (written_keys, name) = (cells(&keys), cells(&names));
            let members =
                written_keys.iter().flat_map(|text| text.split(|c| c == ',' && layout.has_team_rows));
            let keys: Vec<String> = members.map(key).filter(|key| !key.is_empty()).collect();
            let names = orders(&name);
            let forms =
                names.iter().map(String::as_str).chain(keys.iter().flat_map(|key| [key, mailbox(key)]));
            let known_by = written_id.into_iter().chain(written_keys).find(|text| !text.is_empty());
            Some(Person {
                row: index,
                label: label(name.join(" ").trim(), known_by)?,
                plain_forms: forms.map(plain).collect(),
                groups: cells(&groups).into_iter().map(str::to_owned).collect(),
                first_cell: plain(cell(row, 0)),
                id,
                keys,
                names,
            })
        };
        let mut people: Vec<Person> = rows.iter().enumerate().skip(1).filter_map(person).collect();
        if layout.has_history {
            let mut seen: BTreeSet<Vec<String>> = BTreeSet::new();
            people.retain(|person| seen.insert(person.keys.clone()));
        }
        Roster { platform: layout.platform, people }
    }

    pub(super) fn has_key(&self, text: &str) -> bool {
        let wanted = key(text);
        self.people
            .iter()
            .any(|person| person.keys.iter().any(|own| *own == wanted || mailbox(own) == wanted))
    }
}

fn label(name: &str, known_by: Option<&str>) -> Option<String> {
    match (name, known_by) {
        ("", known_by) => known_by.map(str::to_owned),
        (name, Some(known_by)) => Some(format!("{name} ({known_by})")),
        (name, None) => Some(name.to_owned()),
    }
}
