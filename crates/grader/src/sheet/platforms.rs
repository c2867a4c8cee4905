//! The layout of each platform's sheet. A new platform needs a constant here, and a line in [`LAYOUTS`].

use csv::QuoteStyle;

use super::layout::{Columns, Excess, Layout, MarkColumn, Maximum};
use super::spelling::{is_number, without_number};
use super::table::cell;
use crate::student::Platform;

const CANVAS: Layout = Layout {
    platform: Platform::Canvas,
    fits: |header, _| has(header, "id"),
    leading: &[],
    id: Some("id"),
    keys: Columns::Named(&["sis user id", "sis login id", "integration id"]),
    names: &["student", "firstname", "lastname"],
    groups: Columns::Named(&[]),
    marks: MarkColumn::Among(is_canvas_assignment),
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
    keys: Columns::BeforeMarks(usize::MAX),
    names: &["full name"],
    // The group stands before the grade, or before the marker who does.
    groups: Columns::BeforeMarks(2),
    marks: MarkColumn::BeforeMaximum,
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
    keys: Columns::Named(&["username", "student id"]),
    // The columns that it computes are out of "up to" so many points.
    marks: MarkColumn::Among(|name| is_blackboard_item(name) && !name.contains(": up to ")),
    title: blackboard_title,
    maximum: Maximum::Header(blackboard_maximum),
    quotes: QuoteStyle::Always,
    ..USUAL
};

const BRIGHTSPACE: Layout = Layout {
    platform: Platform::Brightspace,
    fits: |header, _| has(header, "end-of-line indicator") || has(header, "orgdefinedid"),
    keys: Columns::Named(&["orgdefinedid", "org defined id", "username", "email"]),
    marks: MarkColumn::Among(|name| name.contains(" points grade")),
    title: brightspace_title,
    maximum: Maximum::Header(brightspace_maximum),
    excess: Excess::TakesIf("Can Exceed"),
    ..USUAL
};

const GRADESCOPE: Layout = Layout {
    platform: Platform::Gradescope,
    fits: |header, _| has(header, "total score") && has(header, "max points"),
    keys: Columns::Named(&["sid", "email"]),
    groups: Columns::Named(&["submission id"]),
    marks: MarkColumn::Named("total score"),
    maximum: Maximum::Column("max points"),
    ..USUAL
};

const CLASSROOM: Layout = Layout {
    platform: Platform::Classroom,
    fits: |header, _| has(header, "github_username"),
    keys: Columns::Named(&["github_username", "roster_identifier"]),
    names: &["roster_identifier"],
    groups: Columns::Named(&["student_repository_name"]),
    marks: MarkColumn::Named("points_awarded"),
    maximum: Maximum::Column("points_available"),
    ..USUAL
};

/// The `scores.csv` of `gh teacher download`.
const CLASSROOM_50: Layout = Layout {
    platform: Platform::Classroom50,
    fits: |header, _| has(header, "username") && has(header, "score") && has(header, "max_score"),
    keys: Columns::Named(&["username", "email"]),
    names: &["first_name", "last_name"],
    marks: MarkColumn::Named("score"),
    maximum: Maximum::Column("max_score"),
    overridden: Some("override"),
    has_history: true,
    ..USUAL
};

/// The scores as its web page saves them.
const CLASSROOM_50_PAGE: Layout = Layout {
    fits: |header, _| has(header, "usernames") && has(header, "score") && has(header, "max_score"),
    keys: Columns::Named(&["usernames"]),
    has_team_rows: true,
    has_history: false,
    ..CLASSROOM_50
};

const ILIAS: Layout = Layout {
    platform: Platform::Ilias,
    fits: |header, _| has(header, "usr_id") && has(header, "mark"),
    id: Some("usr_id"),
    keys: Columns::Named(&["login", "logins"]),
    names: &["firstname", "lastname"],
    marks: MarkColumn::Named("mark"),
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
    let number = &text[word.len()..];
    (word.contains(char::is_alphabetic) && !number.is_empty()).then_some(number)
}

/// Every column is an assignment's, but for those about the student and for totals such as `Current Score`.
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
    without_number(name, None)
}

/// `homework` for `homework points grade <numeric maxpoints:20>`.
fn brightspace_title(name: &str) -> &str {
    name.rsplit_once(" points grade").map_or(name, |(title, _)| title)
}

/// `20` for the same.
fn brightspace_maximum(name: &str) -> &str {
    name.rsplit_once("maxpoints:").map_or("", |(_, rest)| leading_number(rest))
}

/// As in `Homework [Total Pts: 20 Score] |501`.
fn is_blackboard_item(name: &str) -> bool {
    name.contains("[total pts:") || name.rsplit_once('|').is_some_and(|(_, id)| is_number(id))
}

/// `Homework [extra]` for `Homework [extra] [Total Pts: 20 Score] |501`, in any language.
fn blackboard_title(name: &str) -> &str {
    let without_id = match name.rsplit_once('|') {
        Some((rest, id)) if is_number(id) => rest.trim_end(),
        _ => name,
    };
    match without_id.rsplit_once('[') {
        Some((title, total)) if total.contains(':') && total.ends_with(']') => title.trim_end(),
        _ => without_id,
    }
}

/// `20` for the same. For a column that shows something other than points, it gives a text that is no number.
fn blackboard_maximum(name: &str) -> &str {
    const NOT_POINTS: &[&str] = &["percent", "prozent", "porcent", "pourcent", "letter", "text", "complete"];

    let Some((_, after_bracket)) = name.rsplit_once('[') else { return "" };
    let Some((inside, _)) = after_bracket.split_once(']') else { return "" };
    let total = inside.split_once(':').map_or(inside, |(_, total)| total.trim());
    if NOT_POINTS.iter().any(|kind| total.contains(kind)) { total } else { leading_number(total) }
}

/// The number at the start of `text`, which may have blanks between its thousands. All of it, if there is none.
fn leading_number(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_digit() && !" .,'’".contains(c)).unwrap_or(text.len());
    if end == 0 { text } else { text[..end].trim() }
}
