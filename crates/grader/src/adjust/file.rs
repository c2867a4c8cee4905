//! The file of adjustments, and the check that each entry has an effect.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use whilst_conformance::Mistake;
use whilst_core::nearest;
use whilst_languages::{encoding_warning, from_toml, read_text};

use crate::assignment::file::LARGEST_FILE;
use crate::assignment::late::Deadline;
use crate::student::Student;
use crate::{Assignment, Pattern};

/// What can be forgiven that is neither a mistake nor a case.
pub(super) const FORMAT: &str = "format";
pub(super) const LATE: &str = "late";
pub(super) const CAP: &str = "cap";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct AdjustmentsFile {
    #[serde(rename = "version")]
    _version: u32,
    pub(super) forgive: Vec<Pattern>,
    pub(super) students: BTreeMap<String, Decision>,
}

/// What the instructor has decided about one student.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Decision {
    pub(super) mark: Option<f64>,
    pub(super) points: Option<f64>,
    pub(super) comment: Option<String>,
    pub(super) forgive: Vec<Pattern>,
    pub(super) due: Option<Deadline>,
    /// The commands that build and start this student's work, in place of the assignment's.
    pub(super) build: Option<String>,
    pub(super) run: Option<String>,
}

impl AdjustmentsFile {
    pub(super) fn read(path: &Path, assignment: &Assignment) -> Result<AdjustmentsFile, String> {
        // Its comments go to students, so a guess at the code page will not do.
        encoding_warning(path).map_or(Ok(()), Err)?;
        let text = read_text(path, LARGEST_FILE).map_err(|cause| cause.to_string())?;
        let file: AdjustmentsFile = from_toml(&text).map_err(|error| error.to_string())?;
        let forgiven =
            file.forgive.iter().chain(file.students.values().flat_map(|decision| &decision.forgive));
        forgiven.into_iter().try_for_each(|pattern| check_forgiven(pattern, assignment))?;
        for (name, decision) in &file.students {
            decision.check(assignment).map_err(|fault| format!("for `{name}`, {fault}"))?;
        }
        Ok(file)
    }

    /// Puts each student's own name in place of the key that the instructor used.
    pub(super) fn address(&mut self, class: &[&Student]) -> Result<(), String> {
        for (key, decision) in std::mem::take(&mut self.students) {
            let is_meant = |student: &&&Student| {
                [&student.name]
                    .into_iter()
                    .chain(&student.id)
                    .chain(&student.aliases)
                    .any(|own| own.to_lowercase() == key.to_lowercase())
            };
            let exact = class.iter().find(|student| student.name == key);
            let student = match (exact, class.iter().filter(is_meant).collect::<Vec<_>>().as_slice()) {
                (Some(student), _) | (None, &[student]) => student,
                (None, []) => {
                    let meant = nearest(&key, class.iter().map(|student| student.name.as_str()));
                    let advice = meant.map_or("use the name that the results have".to_owned(), |name| {
                        format!("did you mean `{name}`?")
                    });
                    return Err(format!("`{key}` is no student of this download; {advice}"));
                }
                (None, _) => {
                    return Err(format!("`{key}` fits several students; use the name that the results have"));
                }
            };
            if self.students.insert(student.name.clone(), decision).is_some() {
                return Err(format!("it has two entries for `{}`", student.name));
            }
        }
        Ok(())
    }
}

fn check_forgiven(pattern: &Pattern, assignment: &Assignment) -> Result<(), String> {
    let cases = assignment.cases();
    let ids = Mistake::all().iter().map(|mistake| mistake.id.as_str()).chain([FORMAT, LATE, CAP]);
    if ids.clone().any(|id| id == pattern.text()) || cases.iter().any(|case| case.is_picked_by(pattern)) {
        return Ok(());
    }
    let meant = nearest(pattern.text(), ids.chain(cases.iter().map(|case| case.name.as_str())));
    let advice = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
    Err(format!("`forgive` has `{}`, which is neither a mistake nor a case{advice}", pattern.text()))
}

impl Decision {
    fn check(&self, assignment: &Assignment) -> Result<(), String> {
        let most: f64 =
            assignment.topics.iter().map(|(_, points)| points).chain(assignment.extra.values()).sum();
        match self {
            Decision { mark: Some(_), points: Some(_), .. } => {
                Err("give `mark` or `points`, not both".to_owned())
            }
            Decision { mark: Some(mark), .. } if !(0.0..=most + 1e-6).contains(mark) => {
                Err(format!("`mark` must be from 0 to {most}, the assignment's points"))
            }
            Decision { points: Some(points), .. } if !(0.0..=most + 1e-6).contains(&points.abs()) => {
                Err(format!("`points` must be from -{most} to {most}, the assignment's points"))
            }
            Decision { due: Some(_), .. } if assignment.late.is_none() => {
                Err("`due` has no effect, since the assignment has no `[late]`".to_owned())
            }
            Decision { build: Some(_), .. } | Decision { run: Some(_), .. }
                if assignment.exam().is_none() =>
            {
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
        shlex::split(self.run.as_deref()?).filter(|words| !words.is_empty())
    }
}
