//! ILIAS: a folder `<last name>_<first name>_<login>_<id>` each, in a team's folder if there are teams.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Placement};
use super::reader::Reader;
use super::workbook;
use crate::intake::download::{Download, Entry};
use crate::intake::names::{extension, numbered_copy};
use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::{Lateness, Moment};
use crate::student::{Platform, Student};
use crate::timestamp;

pub(super) const READER: Reader = Reader {
    owner: |entry| Some(Place::of(entry)?.member.to_owned()),
    is_unmistakable: false,
    is_record: |name| matches!(extension(name).as_str(), "xlsx" | "xls") || name == "status.csv",
    claims,
};

static MEMBER: LazyRegex = lazy_regex!(r"^(?<name>\D+_\D+_.+)_(?<id>\d+)$");
static TEAM: LazyRegex = lazy_regex!(r"^\D+[ _]\d+$");
static LATE: LazyRegex = lazy_regex!(r"(?i)^(?:late.submission|versp.{1,2}tete.abgabe).-.(?<file>.+)$");
/// It may be called late in another language.
static PREFIXED: LazyRegex = lazy_regex!(r"[ _]-[ _]");

struct Place<'a> {
    member: &'a str,
    /// Within the member's folder.
    path: &'a [String],
}

impl Place<'_> {
    fn of(entry: &Entry) -> Option<Place<'_>> {
        let folders = entry.path.get(..entry.path.len().checked_sub(usize::from(entry.format.is_some()))?)?;
        // The innermost, since the folder around the class has the assignment's title, which may look like a member.
        let depth = folders.iter().rposition(|folder| captures(&MEMBER, folder).is_some())?;
        (depth == 0 || (depth == 1 && captures(&TEAM, entry.top()).is_some()))
            .then(|| Place { member: &entry.path[depth], path: &entry.path[depth + 1..] })
    }
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let times = times(download);
    let mut teams: BTreeMap<&str, BTreeSet<Student>> = BTreeMap::new();
    let mut uploaders: BTreeMap<(&str, &[String]), usize> = BTreeMap::new();
    for (entry, place) in download.entries.iter().filter_map(|entry| Some((entry, Place::of(entry)?))) {
        teams.entry(entry.top()).or_default().extend(student(place.member, &times, download));
        *uploaders.entry((entry.top(), place.path)).or_default() += 1;
    }
    // People name folders so too, but not most of a class, each with another name and number.
    let names: BTreeSet<&str> = teams.values().flatten().map(|student| student.name.as_str()).collect();
    let ids: BTreeSet<&Option<String>> = teams.values().flatten().map(|student| &student.id).collect();
    if names.len().min(ids.len()) < teams.len() || 2 * teams.len() <= download.folders().len() {
        return Vec::new();
    }
    let claim = |entry: &Entry| {
        let owners = Vec::from_iter(teams.get(entry.top())?.iter().cloned());
        // An empty folder is that of someone who handed in nothing.
        let Some(place) = Place::of(entry).filter(|_| entry.format.is_some()) else {
            return Some(if entry.format.is_some() {
                Placement::new(owners, None, entry).into()
            } else {
                Claim::Paperwork
            });
        };
        let logins = owners.iter().filter_map(|owner| times.get(owner.aliases.first()?));
        let submitted = logins.copied().max_by_key(|moment| moment.clock);
        let mut placement = Placement { owners, submitted, ..restored(place.path) };
        if uploaders.get(&(entry.top(), place.path)).is_some_and(|&count| count > 1) {
            placement.path.insert(0, place.member.to_owned());
        }
        Some(placement.into())
    };
    download.entries.iter().map(claim).collect()
}

/// ILIAS puts words before the name of a late file, and numbers a second file of one name.
fn restored(path: &[String]) -> Placement {
    let [name] = path else { return Placement { path: path.to_vec(), ..Placement::default() } };
    let late = captures(&LATE, name).map(|parts| parts["file"].to_owned());
    let lateness = if late.is_some() {
        Lateness::Late
    } else if captures(&PREFIXED, name).is_some() {
        Lateness::Unknown
    } else {
        Lateness::OnTime
    };
    let name = late.as_ref().unwrap_or(name);
    let (name, copy) = numbered_copy(name).unwrap_or((name.clone(), 1));
    let upload = 2 * copy + u64::from(late.is_some());
    Placement { path: vec![name], upload, lateness, ..Placement::default() }
}

/// Its first alias is the login, if that can be told from the names.
fn student(folder: &str, times: &BTreeMap<String, Moment>, download: &Download<'_>) -> Option<Student> {
    let parts = captures(&MEMBER, folder)?;
    let name = &parts["name"];
    let student = Student::on(Platform::Ilias, name, Some(&parts["id"]));
    Some(match name.splitn(3, '_').collect::<Vec<&str>>()[..] {
        [last, first, login] if !login.contains('_') => student.known_as([login, &format!("{first} {last}")]),
        [_, first, rest] => {
            let rest = format!("{first}_{rest}");
            let mut endings = rest.match_indices('_').map(|(at, _)| &rest[at + 1..]);
            student.known_as(
                endings.find(|login| times.contains_key(*login)).or(download.known_ending(&rest, '_')),
            )
        }
        _ => student,
    })
}

/// The workbook beside the students has logins in its third column, and the times of their files in the fourth.
fn times(download: &Download<'_>) -> BTreeMap<String, Moment> {
    let workbooks = download.records.iter().filter(|record| extension(&record.name) == "xlsx");
    let rows = workbooks.filter_map(|record| workbook::rows(&record.bytes)).flatten();
    rows.filter_map(|row| Some((row.get("C")?.clone(), timestamp::moment(row.get("D")?)?))).collect()
}
