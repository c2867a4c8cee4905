//! Classroom 50: clones called `<classroom>-<assignment>-<login>`, and a table of scores that says whose they are.
//!
//! Its command line writes a row for each submission of each student, the newest first. Its web page writes one
//! for each student or group, under other headers.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDateTime;

use super::claim::{Claim, Placement};
use super::reader::{Reader, shared_start};
use super::table::{Table, is_table};
use crate::intake::download::{Download, Entry};
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::{Lateness, Receipt};
use crate::student::{Platform, Student};
use crate::timestamp;

pub(super) const READER: Reader = Reader {
    owner: |entry| is_marker(entry).then(|| entry.top().to_owned()),
    is_unmistakable: true,
    is_record: is_table,
    claims,
};

/// Accepting an assignment puts this file into the repository.
const MARKER: &str = ".classroom50.yaml";
/// The download puts these into each clone.
const RESULTS: &[&str] = &["result.json", "results.json"];

/// What the download's folder is called, unless the instructor names it.
static DOWNLOAD: LazyRegex = lazy_regex!(r"^(?<assignment>.+-.+)_submissions_\d{4}_\d\d_\d\d_T_[\d_]+$");
/// A link from the table to a submission.
static LINK: LazyRegex = lazy_regex!(r"^https?://[^/]+/[^/]+/(?<repository>[^/]+)/");
/// How a team's repository ends, where a student's has the login.
static TEAM: LazyRegex = lazy_regex!(r"^group-\d+$");

/// A student, and their latest submission.
struct Member {
    student: Student,
    /// The one that the submission is in, in lower case. For a group that need not be the student's own.
    repository: Option<String>,
    receipt: Receipt,
}

impl Member {
    fn time(&self) -> Option<NaiveDateTime> {
        self.receipt.submitted?.instant()
    }
}

/// One cloned repository.
struct Repository {
    owners: Vec<Student>,
    receipt: Receipt,
}

/// Each member by their login, in lower case.
type Members = BTreeMap<String, Member>;

fn is_marker(entry: &Entry) -> bool {
    matches!(entry.inner(), [name] if name == MARKER)
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let members = members(download);
    let Some(prefix) = prefix(download, &members) else { return Vec::new() };
    let mut repositories: BTreeMap<&str, Repository> = BTreeMap::new();
    for folder in download.folders() {
        if let Some(repository) = repository(&folder.to_lowercase(), &prefix, &members) {
            repositories.insert(folder, repository);
        }
    }

    let claim = |entry: &Entry| {
        let Repository { owners, receipt } = repositories.get(entry.top())?;
        if matches!(entry.inner(), [name] if RESULTS.contains(&name.as_str())) {
            return Some(Claim::Record);
        }
        let placement = Placement {
            attempt: entry.top().to_owned(),
            submitted: receipt.submitted,
            lateness: receipt.lateness,
            ..Placement::new(owners.clone(), None, entry)
        };
        Some(placement.into())
    };
    download.entries.iter().map(claim).collect()
}

/// Everyone in the table of scores, if there is one.
fn members(download: &Download<'_>) -> Members {
    let is_scores =
        |table: &Table| (table.has("username") || table.has("usernames")) && table.has("max_score");
    let Some(table) = Table::find(download, is_scores) else { return Members::new() };

    let mut members = Members::new();
    for member in table.rows.iter().flat_map(|row| members_in(row, &table)) {
        // A student has a row for each submission. The sheet may have been sorted, so the first need not be the newest.
        let login = member.student.name.to_lowercase();
        if members.get(&login).is_none_or(|known| member.time() > known.time()) {
            members.insert(login, member);
        }
    }
    members
}

/// The student of one row, or all of its group.
fn members_in(row: &[String], table: &Table) -> Vec<Member> {
    let cell = |columns: &[&str]| table.cell(row, columns);
    let logins = cell(&["username", "usernames"]).split(',').map(str::trim);
    let logins: Vec<&str> = logins.filter(|login| !login.is_empty()).collect();
    let link = captures(&LINK, cell(&["review_url", "review"]));
    let repository = link.map(|link| link["repository"].to_lowercase());
    let receipt = Receipt {
        submitted: timestamp::moment(cell(&["datetime", "submitted_at"])),
        lateness: match cell(&["late"]).to_lowercase().as_str() {
            "true" | "yes" => Lateness::Late,
            "false" | "no" => Lateness::OnTime,
            _ => Lateness::Unknown,
        },
    };

    // A group's row has the name and the address of only one member, and does not say which.
    let full_name = format!("{} {}", cell(&["first_name"]), cell(&["last_name"]));
    let aliases = if logins.len() == 1 { vec![cell(&["email"]), &full_name] } else { Vec::new() };
    let member = |login: &str| Member {
        student: student(login).known_as(aliases.iter().copied()),
        repository: repository.clone(),
        receipt,
    };
    logins.into_iter().map(member).collect()
}

fn student(login: &str) -> Student {
    Student::on(Platform::Classroom50, login, None).known_as([login])
}

/// `<classroom>-<assignment>-`, in lower case. Either part, and a login too, may have hyphens of its own.
fn prefix(download: &Download<'_>, members: &Members) -> Option<String> {
    if let Some(name) = captures(&DOWNLOAD, &download.name) {
        return Some(format!("{}-", name["assignment"].to_lowercase()));
    }
    prefix_before_logins(download, members).or_else(|| prefix_of_marked_folders(download))
}

/// What most often stands before a member's login, or a team's number. Of two that do so equally often, the shorter.
fn prefix_before_logins(download: &Download<'_>, members: &Members) -> Option<String> {
    if members.is_empty() {
        return None;
    }
    let mut votes: BTreeMap<String, usize> = BTreeMap::new();
    for folder in download.folders().into_iter().map(str::to_lowercase) {
        // The first hyphen cannot end the assignment's name, as the classroom's comes before that.
        for (hyphen, _) in folder.match_indices('-').skip(1) {
            let (prefix, rest) = folder.split_at(hyphen + 1);
            if members.contains_key(rest) || captures(&TEAM, rest).is_some() {
                *votes.entry(prefix.to_owned()).or_default() += 1;
            }
        }
    }
    let (likeliest, _) = votes.into_iter().max_by_key(|(prefix, votes)| (*votes, Reverse(prefix.len())))?;
    Some(likeliest)
}

/// What all folders that have the [`MARKER`] start with.
fn prefix_of_marked_folders(download: &Download<'_>) -> Option<String> {
    let marked: BTreeSet<&str> =
        download.entries.iter().filter(|entry| is_marker(entry)).map(Entry::top).collect();
    let shared = shared_start(&Vec::from_iter(marked), '-')?;
    Some(shared.strip_suffix("group-").unwrap_or(shared).to_lowercase())
}

/// Whose a `folder` is, and when it was handed in. None if it is no clone of this assignment.
fn repository(folder: &str, prefix: &str, members: &Members) -> Option<Repository> {
    let login = folder.strip_prefix(prefix).filter(|login| !login.is_empty())?;
    let linked: Vec<&Member> =
        members.values().filter(|member| member.repository.as_deref() == Some(folder)).collect();
    let mut owners: Vec<Student> = linked.iter().map(|member| member.student.clone()).collect();
    let mut receipt = linked.first().map(|member| member.receipt);

    // It also belongs to the student after whom it is called.
    match members.get(login) {
        Some(founder) if !owners.contains(&founder.student) => {
            owners.push(founder.student.clone());
            // A row that links to another repository says nothing of when this one came.
            if receipt.is_none() && founder.repository.is_none() {
                receipt = Some(founder.receipt);
            }
        }
        None if owners.is_empty() => owners.push(student(login)),
        _ => {}
    }
    Some(Repository { owners, receipt: receipt.unwrap_or_default() })
}
