//! Telling from a path in a download whose file it is.

use std::sync::LazyLock;

use regex_lite::Regex;

static CANVAS: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<name>.+?)_(?<late>LATE_)?(?<id>\d+)_(?<attachment>\d+)_(?<file>.+)$").ok()
});
static CANVAS_ANONYMOUS: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<late>LATE_)?(?<name>anon_[A-Za-z0-9]{5})_(?<attachment>\d+)_(?<file>.+)$").ok()
});
static CANVAS_TEXT: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"_\d+_(text|link)\.html$").ok());
static MOODLE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?<name>.+?)_(?<id>\d+)_assignsubmission_(?<plugin>[a-z]+)_?(?<file>.*)$").ok()
});

/// Canvas puts `-1`, and in the end a UUID, before an extension of a file that is handed in again, or at its end.
static RESUBMITTED: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"-(?:\d{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(\.|$)").ok());

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    pub(crate) id: Option<String>,
}

pub(super) struct Placement {
    pub(super) student: Student,
    pub(super) late: bool,
    /// Within the student's folder; empty for that folder itself.
    pub(super) path: Vec<String>,
    /// Of two files with one path, the one with the greater number is the later.
    pub(super) attachment: u64,
    /// Another name under which the file should also be there.
    pub(super) original_name: Option<String>,
}

/// What operating systems add to archives.
pub(super) fn is_litter(component: &str) -> bool {
    matches!(component, "__MACOSX" | ".DS_Store" | "Thumbs.db" | "desktop.ini" | ".git")
        || component.starts_with("._")
}

pub(super) fn is_from_lms(component: &str) -> bool {
    [&CANVAS, &CANVAS_ANONYMOUS, &MOODLE]
        .iter()
        .any(|regex| regex.as_ref().is_some_and(|regex| regex.is_match(component)))
}

/// The name without its ending, if that is an archive's.
pub(super) fn archive_stem(name: &str) -> Option<&str> {
    let ending = [".zip", ".tar.gz", ".tgz", ".tar"]
        .into_iter()
        .find(|ending| name.to_ascii_lowercase().ends_with(ending))?;
    name.get(..name.len() - ending.len())
}

/// Whose file this is. A file at the top that no LMS has named is a student's only if `is_homework` of its name.
pub(super) fn place(
    path: &[String],
    is_folder: bool,
    is_homework: impl Fn(&str) -> bool,
) -> Result<Placement, &'static str> {
    let (top, inner) = path.split_first().ok_or("it has no name")?;
    let plain = |name: &str, id: Option<&str>, path: Vec<String>| {
        let student = Student { name: name.to_owned(), id: id.map(str::to_owned) };
        Placement { student, late: false, path, attachment: 0, original_name: None }
    };
    if let Some(parts) = MOODLE.as_ref().and_then(|regex| regex.captures(top)) {
        if &parts["plugin"] != "file" {
            return Err("it was typed into Moodle, not handed in as a file");
        }
        let file = Some(parts["file"].to_owned()).filter(|file| !file.is_empty());
        return Ok(plain(
            &parts["name"],
            Some(&parts["id"]),
            file.into_iter().chain(inner.iter().cloned()).collect(),
        ));
    }
    if is_folder || !inner.is_empty() {
        return Ok(plain(top, None, inner.to_vec()));
    }
    if let Some(parts) = [&CANVAS_ANONYMOUS, &CANVAS].iter().find_map(|regex| regex.as_ref()?.captures(top)) {
        let restored = RESUBMITTED
            .as_ref()
            .map_or(parts["file"].to_owned(), |regex| regex.replace(&parts["file"], "$1").into_owned());
        // The number may also be part of the name that the student chose, and a Makefile may use it.
        let original_name = (restored != parts["file"] && archive_stem(&restored).is_none())
            .then(|| parts["file"].to_owned());
        let (late, attachment) = (parts.name("late").is_some(), parts["attachment"].parse().unwrap_or(0));
        return Ok(Placement {
            late,
            attachment,
            original_name,
            ..plain(&parts["name"], parts.name("id").map(|id| id.as_str()), vec![restored])
        });
    }
    if CANVAS_TEXT.as_ref().is_some_and(|regex| regex.is_match(top)) {
        return Err("it was typed into Canvas, or is a link, and not handed in as a file");
    }
    let stem =
        archive_stem(top).or_else(|| top.rsplit_once('.').filter(|_| is_homework(top)).map(|(stem, _)| stem));
    let is_note = |stem: &&str| ["readme", "notes"].contains(&stem.to_ascii_lowercase().as_str());
    stem.filter(|stem| !stem.is_empty() && !is_note(stem))
        .map(|stem| plain(stem, None, vec![top.clone()]))
        .ok_or("it is in no student's folder")
}
