//! Finding a student's row.
//!
//! If the download and the sheet are from one platform, its number for the student decides. Otherwise logins,
//! addresses and names are tried, from the surest to the loosest.

use super::roster::{Person, Roster};
use super::spelling::{
    as_file_name, folded, is_number, key, loose, mailbox, orders, share_a_word, without_number,
};
use crate::student::{Platform, Student};

/// What shows that a row is a student's, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// The platform's own number.
    Id,
    /// A login or an address that the download gives.
    Alias,
    /// The submission is called as the row's group is.
    Group,
    /// The submission is called by the row's login, address or number.
    NameIsKey,
    Name,
    /// The part of an address before the `@` is the other's login.
    Mailbox,
    /// The names are the same but for accents and punctuation.
    LooseName,
    /// The number, though the name is written differently.
    IdAlone,
}

/// The rows of one student or group.
pub(super) struct Found<'r> {
    pub(super) evidence: Evidence,
    /// Several only for a group.
    pub(super) people: Vec<&'r Person>,
}

impl Roster {
    /// None unless one row, or one group, is the student's.
    pub(super) fn find(&self, student: &Student) -> Option<Found<'_>> {
        let name = without_number(&student.name, student.id.as_deref());
        let is_moodle = self.platform == Platform::Moodle;

        // On another platform the same number may be someone else's.
        let has_ids = self.people.iter().any(|person| person.id.is_some());
        if has_ids
            && student.platform == Some(self.platform)
            && let Some(id) = &student.id
        {
            if is_moodle {
                return self.participant_or_group(id, name);
            }
            return self.only(Evidence::Id, |person| person.id == Some(key(id)));
        }

        let may_be_group = is_moodle || student.aliases.is_empty();
        if may_be_group && let Some(group) = self.group(&student.name) {
            return Some(group);
        }
        self.by_name_or_key(&Wanted::new(student, name))
    }

    /// The row that `fits`, if exactly one does.
    fn only(&self, evidence: Evidence, fits: impl Fn(&Person) -> bool) -> Option<Found<'_>> {
        let people: Vec<&Person> = self.people.iter().filter(|person| fits(person)).collect();
        (people.len() == 1).then_some(Found { evidence, people })
    }

    /// The number in the name of a Moodle group's file is the group's, and may also be some other participant's.
    /// So the name must agree too.
    fn participant_or_group(&self, id: &str, name: &str) -> Option<Found<'_>> {
        let loose_name = loose(name);
        let has_id = |person: &Person| person.id.as_deref() == Some(id);
        let has_name = |person: &Person| {
            // Under blind marking the file is called `Participant`, and the row `Participant 17`.
            let is_blind = person.first_cell.starts_with(&loose_name);
            let full_name = loose(&person.names[0]);
            is_blind || (!full_name.is_empty() && loose_name.ends_with(&full_name))
        };
        let has_part_of_name = |person: &Person| share_a_word(&person.names[0], name);

        self.only(Evidence::Id, |person| has_id(person) && has_name(person))
            .or_else(|| self.group(name))
            .or_else(|| self.only(Evidence::IdAlone, |person| has_id(person) && has_part_of_name(person)))
    }

    /// The members of the group, or the authors of the submission, that has exactly this name.
    fn group(&self, name: &str) -> Option<Found<'_>> {
        // Gradescope's sheet has `17` for the folder `submission_17`.
        let name = name.strip_prefix("submission_").filter(|number| is_number(number)).unwrap_or(name);
        let is_called =
            |group: &str| !group.is_empty() && (group == name || as_file_name(group) == name.trim());

        for column in 0..self.people.first()?.groups.len() {
            let people: Vec<&Person> =
                self.people.iter().filter(|person| is_called(&person.groups[column])).collect();
            let Some(first) = people.first() else { continue };
            // `Team 1/1` and `Team 11` get one file name, and then there is no telling which is meant.
            let is_one_group = people.iter().all(|person| person.groups[column] == first.groups[column]);
            return is_one_group.then_some(Found { evidence: Evidence::Group, people });
        }
        None
    }

    /// Tries each kind of evidence in turn. Where several rows fit, weaker evidence may choose among them.
    fn by_name_or_key(&self, wanted: &Wanted<'_>) -> Option<Found<'_>> {
        type Test<'w> = fn(&Wanted<'w>, &Person) -> bool;
        let tests: [(Evidence, Test<'_>); 5] = [
            (Evidence::Alias, Wanted::shares_alias),
            (Evidence::NameIsKey, Wanted::is_called_by_key),
            (Evidence::Name, Wanted::shares_name),
            (Evidence::Mailbox, Wanted::shares_mailbox),
            (Evidence::LooseName, Wanted::shares_loose_name),
        ];

        let mut candidates: Vec<&Person> = self.people.iter().collect();
        for (evidence, fits) in tests {
            let people: Vec<&Person> =
                candidates.iter().copied().filter(|person| fits(wanted, person)).collect();
            match people.len() {
                0 => {}
                1 => return Some(Found { evidence, people }),
                _ => candidates = people,
            }
        }
        None
    }
}

/// A student whose row is looked for, in the forms in which a [`Person`] is compared with them.
struct Wanted<'s> {
    student: &'s Student,
    /// Without the number that tells it from a namesake's.
    name: &'s str,
    name_as_key: String,
    aliases_as_keys: Vec<String>,
    /// The name and each alias, in both orders.
    names: Vec<String>,
    loose_names: Vec<String>,
}

impl<'s> Wanted<'s> {
    fn new(student: &'s Student, name: &'s str) -> Wanted<'s> {
        let written = student.aliases.iter().map(String::as_str).chain([name]);
        let names: Vec<String> =
            written.flat_map(|name| orders(&[name])).filter(|name| !name.is_empty()).collect();
        Wanted {
            student,
            name,
            name_as_key: key(name),
            aliases_as_keys: student.aliases.iter().map(|alias| key(alias)).collect(),
            loose_names: names.iter().map(|name| loose(name)).filter(|name| !name.is_empty()).collect(),
            names,
        }
    }

    fn shares_alias(&self, person: &Person) -> bool {
        self.aliases_as_keys.iter().any(|alias| person.keys.contains(alias))
    }

    fn is_called_by_key(&self, person: &Person) -> bool {
        let is_called_by_id = self.student.platform.is_none() && person.id == Some(folded(self.name));
        (is_called_by_id || person.keys.contains(&self.name_as_key)) && !self.is_surely_not(person)
    }

    fn shares_name(&self, person: &Person) -> bool {
        person.names.iter().any(|name| self.names.contains(name)) && !self.is_surely_not(person)
    }

    /// As `kim` does with `kim@example.edu`, whichever of the two has the address.
    fn shares_mailbox(&self, person: &Person) -> bool {
        let are_alike =
            |one: &str, other: &str| one != other && (mailbox(one) == other || one == mailbox(other));
        let mut keys = self.aliases_as_keys.iter().chain([&self.name_as_key]);
        keys.any(|key| person.keys.iter().any(|other| are_alike(key, other)))
    }

    fn shares_loose_name(&self, person: &Person) -> bool {
        self.loose_names.iter().any(|name| person.loose_forms.contains(name)) && !self.is_surely_not(person)
    }

    /// If both have an address, or both a number, and they share none, a shared name is only a namesake's.
    fn is_surely_not(&self, person: &Person) -> bool {
        let both_have = |is_of_kind: fn(&str) -> bool| {
            self.aliases_as_keys.iter().any(|key| is_of_kind(key))
                && person.keys.iter().any(|key| is_of_kind(key))
        };
        let is_address = |key: &str| key.contains('@');
        !self.shares_alias(person) && (both_have(is_address) || both_have(is_number))
    }
}
