//! ILIAS: a folder `<last name>_<first name>_<login>_<id>` each, in a team's folder if there are teams.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Placement};
use super::reader::Reader;
use super::workbook::{self, Column};
use crate::intake::download::{Download, Entry};
use crate::intake::names::{endings, extension, numbered_copy};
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
/// As `Team 7`, in any language.
static TEAM: LazyRegex = lazy_regex!(r"^\D+[ _]\d+$");
/// ILIAS puts `Late Submission - ` before the name of a late file. This knows the English and the German.
static LATE: LazyRegex = lazy_regex!(r"(?i)^(?:late.submission|versp.{1,2}tete.abgabe).-.(?<file>.+)$");
/// A name with such a dash may be called late in another language.
static PREFIXED: LazyRegex = lazy_regex!(r"[ _]-[ _]");

/// The columns of the workbook that have a student's login, and the time of their files.
const LOGIN_COLUMN: Column = Column::letter(b'C');
const TIME_COLUMN: Column = Column::letter(b'D');

/// When each login handed in.
type Times = BTreeMap<String, Moment>;

/// The members of each team, by its folder. A student who works alone is a team of one.
type Teams<'d> = BTreeMap<&'d str, BTreeSet<Student>>;

/// Where an entry is in a member's folder.
struct Place<'a> {
    /// The name of that folder.
    member: &'a str,
    /// The entry's path within it.
    path: &'a [String],
}

impl Place<'_> {
    fn of(entry: &Entry) -> Option<Place<'_>> {
        // The innermost, since the folder around the class has the assignment's title, which may look like a member.
        let depth = entry.folders().iter().rposition(|folder| captures(&MEMBER, folder).is_some())?;
        let is_in_team = depth == 1 && captures(&TEAM, entry.top()).is_some();
        if depth > 0 && !is_in_team {
            return None;
        }
        let (member, path) = entry.path[depth..].split_first()?;
        Some(Place { member, path })
    }
}

fn claims(download: &Download<'_>) -> Vec<Option<Claim>> {
    let times = times(download);
    let mut teams = Teams::new();
    // For each team and path, how many of its members have a file there.
    let mut uploaders: BTreeMap<(&str, &[String]), usize> = BTreeMap::new();
    for entry in &download.entries {
        let Some(place) = Place::of(entry) else { continue };
        let team = teams.entry(entry.top()).or_default();
        if let Some(student) = student(place.member, &times, download) {
            team.insert(student);
        }
        *uploaders.entry((entry.top(), place.path)).or_default() += 1;
    }
    if !is_from_ilias(&teams, download) {
        return Vec::new();
    }

    let claim = |entry: &Entry| {
        let owners = Vec::from_iter(teams.get(entry.top())?.iter().cloned());
        if !entry.is_file() {
            // ILIAS makes a folder even for someone who handed in nothing, who must not get a 0 for it.
            return Some(Claim::Record);
        }
        let Some(place) = Place::of(entry) else { return Some(Placement::new(owners, None, entry).into()) };

        let submitted = latest_time(&owners, &times);
        let mut placement = Placement { owners, submitted, ..restored(place.path) };
        // A team's files are put together, except where two members have one of the same name.
        if uploaders.get(&(entry.top(), place.path)).is_some_and(|&count| count > 1) {
            placement.path.insert(0, place.member.to_owned());
        }
        Some(placement.into())
    };
    download.entries.iter().map(claim).collect()
}

/// People also give names such as `my_hw_final_2`. But not to most folders, each with another name and number.
fn is_from_ilias(teams: &Teams<'_>, download: &Download<'_>) -> bool {
    let names: BTreeSet<&str> = teams.values().flatten().map(|student| student.name.as_str()).collect();
    let ids: BTreeSet<&Option<String>> = teams.values().flatten().map(|student| &student.id).collect();
    let are_distinct = names.len() >= teams.len() && ids.len() >= teams.len();
    let are_most_folders = 2 * teams.len() > download.folders().len();
    are_distinct && are_most_folders
}

fn latest_time(team: &[Student], times: &Times) -> Option<Moment> {
    let logins = team.iter().filter_map(|student| student.aliases.first());
    logins.filter_map(|login| times.get(login)).copied().max_by_key(|moment| moment.clock)
}

/// Undoes what ILIAS does to names: it puts words before that of a late file, and numbers a second file of one name.
fn restored(path: &[String]) -> Placement {
    let [stored] = path else { return Placement { path: path.to_vec(), ..Placement::default() } };
    let (name, lateness) = match captures(&LATE, stored) {
        Some(parts) => (parts["file"].to_owned(), Lateness::Late),
        None if captures(&PREFIXED, stored).is_some() => (stored.clone(), Lateness::Unknown),
        None => (stored.clone(), Lateness::OnTime),
    };
    let (name, copy) = numbered_copy(&name).unwrap_or((name, 1));

    // This orders the uploads as `a`, late `a`, `a (2)`, late `a (2)`.
    let upload = if lateness == Lateness::Late { 2 * copy + 1 } else { 2 * copy };
    Placement { path: vec![name], upload, lateness, ..Placement::default() }
}

/// The student of a member's `folder`. Their first alias is their login, if that can be told.
fn student(folder: &str, times: &Times, download: &Download<'_>) -> Option<Student> {
    let parts = captures(&MEMBER, folder)?;
    let name = &parts["name"];
    let student = Student::on(Platform::Ilias, name, Some(&parts["id"]));

    let words: Vec<&str> = name.split('_').collect();
    if let [last, first, login] = words[..] {
        return Some(student.known_as([login, &format!("{first} {last}")]));
    }
    // A name or the login has underscores of its own, so only the workbook or the gradebook can tell where it starts.
    let (_, after_last_name) = name.split_once('_')?;
    let login = endings(after_last_name, '_')
        .find(|login| times.contains_key(*login))
        .or_else(|| download.known_ending(after_last_name, '_'));
    Some(student.known_as(login))
}

/// What the workbook beside the students says.
fn times(download: &Download<'_>) -> Times {
    let mut times = Times::new();
    for record in download.records.iter().filter(|record| extension(&record.name) == "xlsx") {
        for row in workbook::rows(&record.bytes).unwrap_or_default() {
            if let Some(login) = row.get(&LOGIN_COLUMN)
                && let Some(time) = row.get(&TIME_COLUMN).and_then(|text| timestamp::moment(text))
            {
                times.insert(login.clone(), time);
            }
        }
    }
    times
}
