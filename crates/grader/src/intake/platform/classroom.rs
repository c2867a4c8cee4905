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
    let owners_of = |folder: &str| {
        let listed = listed_owners(folder, &members);
        if listed.is_empty() { Vec::from_iter(named_owner(folder, shared, download)) } else { listed }
    };
    let owners: BTreeMap<&str, Vec<Student>> =
        folders.iter().map(|&folder| (folder, owners_of(folder))).collect();
    let claim = |entry: &Entry| {
        let owners = owners.get(entry.top()).filter(|owners| !owners.is_empty())?;
        Some(
            Placement { attempt: entry.top().to_owned(), ..Placement::new(owners.clone(), None, entry) }
                .into(),
        )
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
        [&member.repository, &member.login].iter().any(|name| name.eq_ignore_ascii_case(folder))
    };
    let student = |member: &Member| {
        Student::on(Platform::Classroom, &member.login, None).known_as([member.roster_identifier.as_str()])
    };
    members.iter().filter(is_owner).map(student).collect()
}

/// Without the table, the login is what follows the assignment's name. All folders start with `shared`.
fn named_owner(folder: &str, shared: Option<&str>, download: &Download<'_>) -> Option<Student> {
    // `gh classroom clone` puts the clones into `<assignment>-submissions`.
    let assignment = download.name.strip_suffix("submissions").filter(|start| start.ends_with('-'));
    if let Some(login) =
        assignment.and_then(|start| folder.strip_prefix(start)).filter(|login| !login.is_empty())
    {
        return Some(Student::on(Platform::Classroom, login, None));
    }
    let login = download.known_ending(folder, '-').filter(|login| login.contains(char::is_alphabetic))?;
    let is_known_whole = download.sheet.is_some_and(|sheet| sheet.has_key(folder));
    (!is_known_whole && folder.len() - login.len() <= shared?.len())
        .then(|| Student::on(Platform::Classroom, folder, None).known_as([login]))
}
