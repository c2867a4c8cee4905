//! The layout of each platform's sheet.

use csv::QuoteStyle;

use super::layout::{Excess, Layout, Marks, Maximum, Pick};
use super::spelling::is_number;
use super::table::cell;
use crate::intake::Platform;

const CANVAS: Layout = Layout {
    platform: Platform::Canvas,
    fits: |header, _| has(header, "id"),
    leading: &[],
    id: Some("id"),
    keys: Pick::Named(&["sis user id", "sis login id", "integration id"]),
    names: &["student", "firstname", "lastname"],
    groups: Pick::Named(&[]),
    marks: Marks::Among(is_canvas_assignment),
    maximum: Maximum::Row,
    excess: Excess::Takes,
    excused: &["ex", "n/a"],
    changed: None,
    has_team_rows: false,
    reads_semicolons: true,
    quotes: QuoteStyle::Necessary,
};

const MOODLE: Layout = Layout {
    platform: Platform::Moodle,
    // In German and Japanese the first header is `ID`. Canvas has that too, but further on.
    fits: |header, rows| {
        header.len() > 2
            && header.iter().position(|name| name == "id").is_none_or(|position| position == 0)
            && participant(cell(header, 0)).is_none()
            && rows.first().is_some_and(|row| participant(cell(row, 0)).is_some())
    },
    leading: &["identifier", "full name"],
    id: Some("identifier"),
    keys: Pick::BeforeMarks(usize::MAX),
    names: &["full name"],
    // The group stands before the grade, or before the marker who does.
    groups: Pick::BeforeMarks(2),
    marks: Marks::BeforeMaximum,
    maximum: Maximum::NextColumn,
    excess: Excess::Refuses,
    ..CANVAS
};

/// What the others mostly share.
const USUAL: Layout = Layout {
    id: None,
    names: &["name", "first name", "last name"],
    maximum: Maximum::Nowhere,
    excused: &["exempt"],
    reads_semicolons: false,
    ..CANVAS
};

const BLACKBOARD: Layout = Layout {
    platform: Platform::Blackboard,
    fits: |header, _| header.iter().any(|name| is_blackboard_item(name)),
    leading: &["last name", "first name", "username", "student id"],
    keys: Pick::Named(&["username", "student id"]),
    // The columns that it computes are out of "up to" so many points.
    marks: Marks::Among(|name| is_blackboard_item(name) && !name.contains(": up to ")),
    maximum: Maximum::Header(blackboard_maximum),
    quotes: QuoteStyle::Always,
    ..USUAL
};

const BRIGHTSPACE: Layout = Layout {
    platform: Platform::Brightspace,
    fits: |header, _| has(header, "end-of-line indicator") || has(header, "orgdefinedid"),
    keys: Pick::Named(&["orgdefinedid", "org defined id", "username", "email"]),
    marks: Marks::Among(|name| name.contains(" points grade")),
    maximum: Maximum::Header(|name| {
        name.rsplit_once("maxpoints:").and_then(|(_, rest)| rest.split([' ', '>']).next()).unwrap_or_default()
    }),
    excess: Excess::TakesIf("Can Exceed"),
    ..USUAL
};

const GRADESCOPE: Layout = Layout {
    platform: Platform::Gradescope,
    fits: |header, _| has(header, "total score") && has(header, "max points"),
    keys: Pick::Named(&["sid", "email"]),
    groups: Pick::Named(&["submission id"]),
    marks: Marks::Named("total score"),
    maximum: Maximum::Column("max points"),
    ..USUAL
};

const CLASSROOM: Layout = Layout {
    platform: Platform::Classroom,
    fits: |header, _| has(header, "github_username"),
    keys: Pick::Named(&["github_username", "roster_identifier"]),
    names: &["roster_identifier"],
    groups: Pick::Named(&["student_repository_name"]),
    marks: Marks::Named("points_awarded"),
    maximum: Maximum::Column("points_available"),
    ..USUAL
};

const ILIAS: Layout = Layout {
    platform: Platform::Ilias,
    fits: |header, _| has(header, "usr_id") && has(header, "mark"),
    id: Some("usr_id"),
    keys: Pick::Named(&["login", "logins"]),
    names: &["firstname", "lastname"],
    marks: Marks::Named("mark"),
    changed: Some("update"),
    ..USUAL
};

const ILIAS_TEAMS: Layout = Layout {
    fits: |header, _| has(header, "team_id") && has(header, "logins"),
    id: None,
    names: &["team_id"],
    has_team_rows: true,
    ..ILIAS
};

/// The least distinctive come last.
pub(super) const LAYOUTS: &[Layout] =
    &[BLACKBOARD, BRIGHTSPACE, GRADESCOPE, CLASSROOM, ILIAS, ILIAS_TEAMS, MOODLE, CANVAS];

fn has(header: &[String], wanted: &str) -> bool {
    header.iter().any(|name| name == wanted)
}

/// The number in Moodle's "Participant 123", whatever the language.
pub(super) fn participant(text: &str) -> Option<&str> {
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.contains(char::is_alphabetic) && word.len() < text.len()).then(|| &text[word.len()..])
}

fn is_canvas_assignment(name: &str) -> bool {
    const IDENTITY: &[&str] = &[
        "",
        "student",
        "lastname",
        "firstname",
        "id",
        "sis user id",
        "sis login id",
        "integration id",
        "section",
        "root account",
        "notes",
    ];
    let is_total = |stage: &&str| {
        ["points", "score", "grade"].iter().any(|kind| name.contains(&format!("{stage} {kind}")))
    };
    !IDENTITY.contains(&name) && !["current", "final", "override"].iter().any(is_total)
}

/// As in `Homework [Total Pts: 20 Score] |501`.
fn is_blackboard_item(name: &str) -> bool {
    name.contains("[total pts:") || name.rsplit_once('|').is_some_and(|(_, id)| is_number(id))
}

/// No number for a column that shows something else than points.
fn blackboard_maximum(name: &str) -> &str {
    let inside =
        name.rsplit_once('[').and_then(|(_, rest)| rest.split_once(']')).map_or("", |(inside, _)| inside);
    let total = inside.split_once(':').map_or(inside, |(_, total)| total.trim());
    let is_points = !["percent", "prozent", "porcent", "pourcent", "letter", "text", "complete"]
        .iter()
        .any(|kind| total.contains(kind));
    total.split(' ').next().filter(|_| is_points).unwrap_or(total)
}
