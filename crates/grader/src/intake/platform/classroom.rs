//! GitHub Classroom: clones called `<assignment>-<login>`, and a table of grades that says whose they are.
//!
//! It gives no time: a student can set the date of a commit, and the table's may be that.

use std::collections::BTreeMap;

use super::claim::{Claim, Placement};
use super::reader::{Reader, shared_start};
use super::table::{Table, is_table};
use crate::intake::download::{Download, Entry};
use crate::student::{Platform, Student};

pub(super) const READER: Reader =
    Reader { owner: |_| None, is_unmistakable: false, is_record: is_table, claims };

/// A row of the table of grades.
struct Member {
    login: String,
    roster_identifier: String,
    repository: String,
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let members = members(download);
    let folders = Vec::from_iter(download.folders());
    let shared = shared_start(&folders, '-');

    let mut owners_by_folder: BTreeMap<&str, Vec<Student>> = BTreeMap::new();
    for folder in folders {
        let listed = listed_owners(folder, &members);
        if !listed.is_empty() {
            owners_by_folder.insert(folder, listed);
        } else if let Some(owner) = named_owner(folder, shared, download) {
            owners_by_folder.insert(folder, vec![owner]);
        }
    }

    let claim = |entry: &Entry| {
        let owners = owners_by_folder.get(entry.top())?.clone();
        let placement = Placement { attempt: entry.top().to_owned(), ..Placement::new(owners, None, entry) };
        Some(placement.into())
    };
    download.entries.iter().map(claim).collect()
}

fn members(download: &Download<'_>) -> Vec<Member> {
    let Some(table) = Table::find(download, |table| table.has("github_username")) else { return Vec::new() };
    let member = |row: &Vec<String>| Member {
        login: table.cell(row, &["github_username"]).to_owned(),
        roster_identifier: table.cell(row, &["roster_identifier"]).to_owned(),
        repository: table.cell(row, &["student_repository_name"]).to_owned(),
    };
    table.rows.iter().map(member).filter(|member| !member.login.is_empty()).collect()
}

/// A clone has the name of its repository or, from some tools, of its owner.
fn listed_owners(folder: &str, members: &[Member]) -> Vec<Student> {
    let is_owner = |member: &&Member| {
        member.repository.eq_ignore_ascii_case(folder) || member.login.eq_ignore_ascii_case(folder)
    };
    let student = |member: &Member| {
        Student::on(Platform::Classroom, &member.login, None).known_as([member.roster_identifier.as_str()])
    };
    members.iter().filter(is_owner).map(student).collect()
}

/// Without the table, the login is what follows the assignment's name. All folders start with `shared`.
fn named_owner(folder: &str, shared: Option<&str>, download: &Download<'_>) -> Option<Student> {
    // `gh classroom clone` puts the clones into `<assignment>-submissions`.
    if let Some(assignment) = download.name.strip_suffix("submissions")
        && assignment.ends_with('-')
        && let Some(login) = folder.strip_prefix(assignment)
        && !login.is_empty()
    {
        return Some(Student::on(Platform::Classroom, login, None));
    }

    // Otherwise the gradebook must know the login, and what stands before it must be common to all folders.
    // That is only a guess, so the student keeps the folder's name.
    let login = download.known_ending(folder, '-').filter(|login| login.contains(char::is_alphabetic))?;
    let is_login_itself = download.sheet.is_some_and(|sheet| sheet.has_key(folder));
    if is_login_itself || folder.len() - login.len() > shared?.len() {
        return None;
    }
    Some(Student::on(Platform::Classroom, folder, None).known_as([login]))
}
