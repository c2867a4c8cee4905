//! Classroom 50: clones called `<classroom>-<assignment>-<login>`, and a table of scores that says whose they are.
//!
//! Its command line writes a row for each submission of each student, the newest first. Its web page writes one
//! for each student or group, under other headers.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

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

fn is_marker(entry: &Entry) -> bool {
    matches!(entry.inner(), [name] if name == MARKER)
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let members = members(download);
    let Some(prefix) = prefix(download, &members) else { return Vec::new() };
    let clones: BTreeMap<&str, (Vec<Student>, Receipt)> = (download.folders().into_iter())
        .filter_map(|folder| Some((folder, owners(&folder.to_lowercase(), &prefix, &members)?)))
        .collect();
    let claim = |entry: &Entry| {
        let (owners, receipt) = clones.get(entry.top())?;
        if matches!(entry.inner(), [name] if RESULTS.contains(&name.as_str())) {
            return Some(Claim::Paperwork);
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

/// By their logins, in lower case.
fn members(download: &Download<'_>) -> BTreeMap<String, Member> {
    let is_scores =
        |table: &Table| (table.has("username") || table.has("usernames")) && table.has("max_score");
    let mut members: BTreeMap<String, Member> = BTreeMap::new();
    let Some(table) = Table::find(download, is_scores) else { return members };
    for row in &table.rows {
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
        let full_name = format!("{} {}", cell(&["first_name"]), cell(&["last_name"]));
        // A group's row has the names of only one member.
        let aliases = if logins.len() == 1 { vec![cell(&["email"]), &full_name] } else { Vec::new() };
        for login in logins {
            let student = student(login).known_as(aliases.iter().copied());
            let member = Member { student, repository: repository.clone(), receipt };
            // A student has a row for each submission, and the sheet may have been sorted.
            let time = |member: &Member| member.receipt.submitted.and_then(|moment| moment.instant());
            let key = login.to_lowercase();
            if members.get(&key).is_none_or(|earlier| time(&member) > time(earlier)) {
                members.insert(key, member);
            }
        }
    }
    members
}

fn student(login: &str) -> Student {
    Student::on(Platform::Classroom50, login, None).known_as([login])
}

/// `<classroom>-<assignment>-`, in lower case. Either part, and a login too, may have hyphens of its own.
fn prefix(download: &Download<'_>, members: &BTreeMap<String, Member>) -> Option<String> {
    if let Some(name) = captures(&DOWNLOAD, &download.name) {
        return Some(format!("{}-", name["assignment"].to_lowercase()));
    }
    let mut votes: BTreeMap<String, usize> = BTreeMap::new();
    for folder in download.folders().into_iter().map(str::to_lowercase) {
        // The first hyphen cannot end the assignment's name.
        for (hyphen, _) in folder.match_indices('-').skip(1) {
            let (prefix, rest) = folder.split_at(hyphen + 1);
            if members.contains_key(rest) || (!members.is_empty() && captures(&TEAM, rest).is_some()) {
                *votes.entry(prefix.to_owned()).or_default() += 1;
            }
        }
    }
    let likeliest = votes.into_iter().max_by_key(|(prefix, votes)| (*votes, Reverse(prefix.len())));
    likeliest.map(|(prefix, _)| prefix).or_else(|| {
        let marked: BTreeSet<&str> =
            download.entries.iter().filter(|entry| is_marker(entry)).map(Entry::top).collect();
        let shared = shared_start(&Vec::from_iter(marked), '-')?;
        Some(shared.strip_suffix("group-").unwrap_or(shared).to_lowercase())
    })
}

/// Whose a `folder` is, and when it was handed in. None if it is no clone of this assignment.
fn owners(folder: &str, prefix: &str, members: &BTreeMap<String, Member>) -> Option<(Vec<Student>, Receipt)> {
    let login = folder.strip_prefix(prefix).filter(|login| !login.is_empty())?;
    let credited: Vec<&Member> =
        members.values().filter(|member| member.repository.as_deref() == Some(folder)).collect();
    let mut owners: Vec<Student> = credited.iter().map(|member| member.student.clone()).collect();
    let mut receipt = credited.first().map(|member| member.receipt);
    match members.get(login) {
        Some(founder) if !owners.contains(&founder.student) => {
            owners.push(founder.student.clone());
            // A row that links to another repository says nothing of this one.
            if founder.repository.is_none() {
                receipt.get_or_insert(founder.receipt);
            }
        }
        None if owners.is_empty() => owners.push(student(login)),
        _ => {}
    }
    Some((owners, receipt.unwrap_or_default()))
}
