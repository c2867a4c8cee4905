//! Finding a student's row.

use super::roster::{Person, Roster};
use super::spelling::{
    as_file_name, exact, is_number, key, mailbox, orders, plain, share_a_word, without_number,
};
use crate::student::{Platform, Student};

/// What shows that a row is a student's, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    Id,
    Alias,
    Group,
    NameIsKey,
    Name,
    /// The part of an address before the `@` is the other's login.
    Mailbox,
    LooseName,
    /// The number, though the name is written differently.
    IdAlone,
}

pub(super) struct Found<'r> {
    pub(super) evidence: Evidence,
    /// Several only for a group.
    pub(super) people: Vec<&'r Person>,
}

impl Roster {
    /// None unless one row, or one group, is the student's.
    pub(super) fn find(&self, student: &Student) -> Option<Found<'_>> {
        let name = without_number(&student.name, student.id.as_deref());
        let has_ids = self.people.iter().any(|person| person.id.is_some());
        match student.id.as_deref().filter(|_| has_ids && student.platform == Some(self.platform)) {
            Some(id) if self.platform == Platform::Moodle => self.participant_or_group(id, name),
            Some(id) => self.only(Evidence::Id, |person| person.id == Some(key(id))),
            None if self.platform == Platform::Moodle => {
                self.group(&student.name).or_else(|| self.stranger(student, name))
            }
            None => self
                .group(&student.name)
                .filter(|_| student.aliases.is_empty())
                .or_else(|| self.stranger(student, name)),
        }
    }

    fn only(&self, evidence: Evidence, fits: impl Fn(&Person) -> bool) -> Option<Found<'_>> {
        let people: Vec<&Person> = self.people.iter().filter(|person| fits(person)).collect();
        (people.len() == 1).then_some(Found { evidence, people })
    }

    /// The number in a group's file name is the group's, and may also be some other participant's.
    fn participant_or_group(&self, id: &str, name: &str) -> Option<Found<'_>> {
        let (plain_name, has_id) = (plain(name), |person: &Person| person.id.as_deref() == Some(id));
        let has_name = |person: &Person| {
            let (is_blind, full_name) = (person.first_cell.starts_with(&plain_name), plain(&person.names[0]));
            is_blind || (!full_name.is_empty() && plain_name.ends_with(&full_name))
        };
        self.only(Evidence::Id, |person| has_id(person) && has_name(person))
            .or_else(|| self.group(name))
            .or_else(|| {
                self.only(Evidence::IdAlone, |person| has_id(person) && share_a_word(&person.names[0], name))
            })
    }

    /// The members of the group, or the authors of the submission, that has exactly this name.
    fn group(&self, name: &str) -> Option<Found<'_>> {
        let name = name.strip_prefix("submission_").filter(|number| is_number(number)).unwrap_or(name);
        let is_called =
            |group: &str| !group.is_empty() && (group == name || as_file_name(group) == name.trim());
        let (column, people) = (0..self.people.first()?.groups.len()).find_map(|column| {
            let people: Vec<&Person> =
                self.people.iter().filter(|person| is_called(&person.groups[column])).collect();
            (!people.is_empty()).then_some((column, people))
        })?;
        // `Team 1/1` and `Team 11` get one file name.
        let is_one_group = people.windows(2).all(|pair| pair[0].groups[column] == pair[1].groups[column]);
        is_one_group.then_some(Found { evidence: Evidence::Group, people })
    }

    /// Someone whom this platform has not numbered. Where several rows fit, weaker evidence may choose among them.
    fn stranger(&self, student: &Student, name: &str) -> Option<Found<'_>> {
        let aliases: Vec<String> = student.aliases.iter().map(|alias| key(alias)).collect();
        let written = || student.aliases.iter().map(String::as_str).chain([name]);
        let names: Vec<String> =
            written().flat_map(|name| orders(&[name])).filter(|name| !name.is_empty()).collect();
        let plain_names: Vec<String> =
            names.iter().map(|name| plain(name)).filter(|name| !name.is_empty()).collect();
        let (name_as_key, all_keys) = (key(name), written().map(key).collect::<Vec<String>>());
        let fits = |evidence: Evidence, person: &Person| match evidence {
            Evidence::Alias => aliases.iter().any(|alias| person.keys.contains(alias)),
            Evidence::Mailbox => all_keys.iter().any(|one| {
                person
                    .keys
                    .iter()
                    .any(|other| one != other && (mailbox(one) == other || one == mailbox(other)))
            }),
            _ if is_someone_else(&aliases, &person.keys) => false,
            Evidence::NameIsKey => {
                person.keys.contains(&name_as_key)
                    || (student.platform.is_none() && person.id == Some(exact(name)))
            }
            Evidence::Name => names.contains(&person.names[0]) || names.contains(&person.names[1]),
            _ => plain_names.iter().any(|name| person.plain_forms.contains(name)),
        };
        let mut pool: Vec<&Person> = self.people.iter().collect();
        for evidence in
            [Evidence::Alias, Evidence::NameIsKey, Evidence::Name, Evidence::Mailbox, Evidence::LooseName]
        {
            let people: Vec<&Person> = pool.iter().copied().filter(|person| fits(evidence, person)).collect();
            match people.len() {
                0 => {}
                1 => return Some(Found { evidence, people }),
                _ => pool = people,
            }
        }
        None
    }
}

/// A namesake has another address, or another number.
fn is_someone_else(aliases: &[String], keys: &[String]) -> bool {
    let kinds: [fn(&String) -> bool; 2] = [|key| key.contains('@'), |key| is_number(key)];
    !aliases.iter().any(|alias| keys.contains(alias))
        && kinds.iter().any(|is_kind| aliases.iter().any(is_kind) && keys.iter().any(is_kind))
}
