//! The layout of each platform's sheet.

use csv::QuoteStyle;

use super::layout::{Excess, Layout, Marks, Maximum, Pick};
use super::spelling::is_number;
use super::table::cell;
use crate::student::Platform;

const CANVAS: Layout = Layout {
    platform: Platform::Canvas,
    fits: |header, _| has(header, "id"),
    leading: &[],
    id: Some("id"),
    keys: Pick::Named(&["sis user id", "sis login id", "integration id"]),
    names: &["student", "firstname", "lastname"],
    groups: Pick::Named(&[]),
    marks: Marks::Among(is_canvas_assignment),
    title: canvas_title,
    maximum: Maximum::Row,
    excess: Excess::Takes,
    excused: &["ex", "n/a"],
    overridden: None,
    changed: None,
    has_team_rows: false,
    has_history: false,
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
    title: |name| name,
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
    title: blackboard_title,
    maximum: Maximum::Header(blackboard_maximum),
    quotes: QuoteStyle::Always,
    ..USUAL
};

const BRIGHTSPACE: Layout = Layout {
    platform: Platform::Brightspace,
    fits: |header, _| has(header, "end-of-line indicator") || has(header, "orgdefinedid"),
    keys: Pick::Named(&["orgdefinedid", "org defined id", "username", "email"]),
    marks: Marks::Among(|name| name.contains(" points grade")),
    title: |name| name.rsplit_once(" points grade").map_or(name, |(title, _)| title),
    maximum: Maximum::Header(|name| {
        name.rsplit_once("maxpoints:").map_or("", |(_, rest)| leading_number(rest))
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

/// The `scores.csv` of `gh teacher download`.
const CLASSROOM_50: Layout = Layout {
    platform: Platform::Classroom50,
    fits: |header, _| has(header, "username") && has(header, "score") && has(header, "max_score"),
    keys: Pick::Named(&["username", "email"]),
    names: &["first_name", "last_name"],
    marks: Marks::Named("score"),
    maximum: Maximum::Column("max_score"),
    overridden: Some("override"),
    has_history: true,
    ..USUAL
};

/// The scores as its web page saves them.
const CLASSROOM_50_PAGE: Layout = Layout {
    fits: |header, _| has(header, "usernames") && has(header, "score") && has(header, "max_score"),
    keys: Pick::Named(&["usernames"]),
    has_team_rows: true,
    has_history: false,
    ..CLASSROOM_50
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
pub(super) const LAYOUTS: &[Layout] = &[
    BLACKBOARD,
    BRIGHTSPACE,
    GRADESCOPE,
    CLASSROOM,
    CLASSROOM_50,
    CLASSROOM_50_PAGE,
    ILIAS,
    ILIAS_TEAMS,
    MOODLE,
    CANVAS,
];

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

/// `Homework` for `Homework (501)`.
fn canvas_title(name: &str) -> &str {
    let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    parts.filter(|(_, id)| is_number(id)).map_or(name, |(title, _)| title)
}

/// `Homework [extra]` for `Homework [extra] [Total Pts: 20 Score] |501`, in any language.
fn blackboard_title(name: &str) -> &str {
    let name =
        name.rsplit_once('|').filter(|(_, id)| is_number(id)).map_or(name, |(rest, _)| rest.trim_end());
    let parts = name.rsplit_once('[').filter(|(_, total)| total.contains(':') && total.ends_with(']'));
    parts.map_or(name, |(title, _)| title.trim_end())
}

/// The number at the start of `text`, which may have blanks between its thousands. All of it, if there is none.
fn leading_number(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_digit() && !" .,'’".contains(c)).unwrap_or(text.len());
    if end == 0 { text } else { text[..end].trim() }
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
    if is_points { leading_number(total) } else { total }
}
