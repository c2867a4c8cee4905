//! The file of adjustments.
//!
//! An entry that would have no effect is refused, so that a slip of the pen loses no decision.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use whilst_conformance::Mistake;
use whilst_core::nearest;
use whilst_languages::{encoding_warning, from_toml, read_text};

use crate::assignment::file::LARGEST_FILE;
use crate::assignment::late::Deadline;
use crate::points::TOLERANCE;
use crate::student::Student;
use crate::{Assignment, Pattern};

// What can be forgiven that is neither a mistake nor a case.
pub(super) const FORMAT: &str = "format";
pub(super) const LATE: &str = "late";
pub(super) const CAP: &str = "cap";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct AdjustmentsFile {
    #[serde(rename = "version")]
    _version: u32,
    /// What is forgiven to everyone.
    pub(super) forgive: Vec<Pattern>,
    /// Once the file is read, each key is a student's name as the results have it.
    pub(super) students: BTreeMap<String, Decision>,
}

/// What the instructor has decided about one student.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Decision {
    /// The mark itself.
    pub(super) mark: Option<f64>,
    /// What is added to the mark.
    pub(super) points: Option<f64>,
    pub(super) comment: Option<String>,
    pub(super) forgive: Vec<Pattern>,
    /// An extension.
    pub(super) due: Option<Deadline>,
    /// The commands that build and start this student's work, in place of the assignment's.
    pub(super) build: Option<String>,
    pub(super) run: Option<String>,
}

impl AdjustmentsFile {
    pub(super) fn read(
        path: &Path,
        assignment: &Assignment,
        class: &[&Student],
    ) -> Result<AdjustmentsFile, String> {
        // Its comments go to students, so a guess at the code page will not do.
        if let Some(warning) = encoding_warning(path) {
            return Err(warning);
        }
        let text = read_text(path, LARGEST_FILE).map_err(|cause| cause.to_string())?;
        let mut file: AdjustmentsFile = from_toml(&text).map_err(|error| error.to_string())?;

        let forgiven_to_some = file.students.values().flat_map(|decision| &decision.forgive);
        for pattern in file.forgive.iter().chain(forgiven_to_some) {
            check_forgiven(pattern, assignment)?;
        }
        for (name, decision) in &file.students {
            decision.check(assignment).map_err(|fault| format!("for `{name}`, {fault}"))?;
        }

        for (key, decision) in std::mem::take(&mut file.students) {
            let name = &find_student(&key, class)?.name;
            if file.students.insert(name.clone(), decision).is_some() {
                return Err(format!("it has two entries for `{name}`"));
            }
        }
        Ok(file)
    }
}

/// The instructor may write a student's name, number or login, in any case of letters.
fn find_student<'c>(key: &str, class: &[&'c Student]) -> Result<&'c Student, String> {
    if let Some(student) = class.iter().find(|student| student.name == key) {
        return Ok(student);
    }

    let fitting: Vec<&Student> = class.iter().copied().filter(|student| is_known_as(student, key)).collect();
    match fitting[..] {
        [student] => Ok(student),
        [] => {
            let advice = match nearest(key, class.iter().map(|student| student.name.as_str())) {
                Some(name) => format!("did you mean `{name}`?"),
                None => "use the name that the results have".to_owned(),
            };
            Err(format!("`{key}` is no student of this download; {advice}"))
        }
        _ => Err(format!("`{key}` fits several students; use the name that the results have")),
    }
}

fn is_known_as(student: &Student, key: &str) -> bool {
    let mut names = std::iter::once(&student.name).chain(&student.id).chain(&student.aliases);
    names.any(|name| name.to_lowercase() == key.to_lowercase())
}

fn check_forgiven(pattern: &Pattern, assignment: &Assignment) -> Result<(), String> {
    let text = pattern.text();
    let cases = assignment.cases();
    let mut known: Vec<&str> = Mistake::all().iter().map(|mistake| mistake.id.as_str()).collect();
    known.extend([FORMAT, LATE, CAP]);
    if known.contains(&text) || cases.iter().any(|case| case.is_picked_by(pattern)) {
        return Ok(());
    }

    known.extend(cases.iter().map(|case| case.name.as_str()));
    let mut message = format!("`forgive` has `{text}`, which is neither a mistake nor a case");
    if let Some(meant) = nearest(text, known) {
        message += &format!("; did you mean `{meant}`?");
    }
    Err(message)
}

impl Decision {
    fn check(&self, assignment: &Assignment) -> Result<(), String> {
        let regular = assignment.topics.iter().map(|(_, points)| points);
        let most: f64 = regular.chain(assignment.extra.values()).sum();
        let possible = 0.0..=most + TOLERANCE;

        match self {
            Decision { mark: Some(_), points: Some(_), .. } => {
                Err("give `mark` or `points`, not both".to_owned())
            }
            Decision { mark: Some(mark), .. } if !possible.contains(mark) => {
                Err(format!("`mark` must be from 0 to {most}, the assignment's points"))
            }
            Decision { points: Some(points), .. } if !possible.contains(&points.abs()) => {
                Err(format!("`points` must be from -{most} to {most}, the assignment's points"))
            }
            Decision { due: Some(_), .. } if assignment.late.is_none() => {
                Err("`due` has no effect, since the assignment has no `[late]`".to_owned())
            }
            Decision { build: Some(_), .. } | Decision { run: Some(_), .. } if !assignment.runs_code() => {
                Err("`build` and `run` have no effect, since this homework is no interpreter".to_owned())
            }
            Decision { run: Some(run), .. } if self.command().is_none() => {
                Err(format!("`run` must be a command with its quotes closed, and is `{run}`"))
            }
            _ => Ok(()),
        }
    }

    /// The words of `run`.
    pub(super) fn command(&self) -> Option<Vec<String>> {
        let words = shlex::split(self.run.as_deref()?)?;
        if words.is_empty() { None } else { Some(words) }
    }
}
