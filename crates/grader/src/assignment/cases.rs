//! An instructor's own cases, beside the built-in ones.

use std::path::PathBuf;

use whilst_conformance::{Case, Exam, Specification, audit};
use whilst_languages::Language;

use super::file::AssignmentFile;
use crate::Pattern;

/// The cases in the assignment's folders and in `more`. A new topic from `more` is worth a point.
pub(super) fn own(
    language: &Language,
    file: &AssignmentFile,
    more: &[PathBuf],
    topics: &mut Vec<(String, f64)>,
) -> Result<Vec<Case>, String> {
    let mut cases: Vec<Case> = Vec::new();
    for (index, folder) in file.suites.iter().chain(more).enumerate() {
        let (place, dialect) = (folder.display(), language.dialect.name());
        let found = Case::in_folder(folder).map_err(|error| error.to_string())?;
        let fitting: Vec<Case> = found.into_iter().filter_map(|case| case.in_language(language)).collect();
        if fitting.is_empty() {
            return Err(format!("the cases in `{place}` are for another dialect than {dialect}"));
        }
        for case in fitting {
            let (name, topic) = (case.name(), case.topic());
            // A case that contradicts the rules would take points from those who follow them.
            audit::check_outcome(&case)
                .map_err(|fault| format!("the case `{name}` in `{place}` is wrong: {fault}"))?;
            if !file.topics.contains_key(topic) && !topics.iter().any(|(known, _)| known == topic) {
                if index < file.suites.len() {
                    return Err(format!(
                        "`{place}` has the topic `{topic}`: give it a weight under `[topics]`"
                    ));
                }
                topics.push((topic.to_owned(), 1.0));
            }
            cases.retain(|earlier| earlier.name() != name);
            cases.push(case);
        }
    }
    Ok(cases)
}

/// One of the `own` cases replaces a built-in one of its name.
pub(super) fn exam(specification: Specification, own: &[Case], omit: &[Pattern]) -> Result<Exam, String> {
    let mut cases =
        Case::built_in(specification.language.dialect.name()).map_err(|error| error.to_string())?;
    cases.retain(|built_in| own.iter().all(|case| case.name() != built_in.name()));
    cases.extend_from_slice(own);
    let is_omitted = |case: &Case, pattern: &Pattern| pattern.picks(case.name(), &[]);
    if let Some(idle) = omit.iter().find(|pattern| !cases.iter().any(|case| is_omitted(case, pattern))) {
        return Err(format!("`omit` has `{}`, which matches no case", idle.text()));
    }
    cases.retain(|case| !omit.iter().any(|pattern| is_omitted(case, pattern)));
    Exam::new(specification, &cases).map_err(|error| error.to_string())
}

/// The names of those of the `own` cases that the exam does not ask, though their topic is on.
pub(super) fn left_out(exam: &Exam, own: &[Case], omit: &[Pattern]) -> Vec<String> {
    let is_due = |case: &&Case| exam.specification().topics.iter().any(|topic| topic == case.topic());
    let is_asked = |name: &str| exam.questions().iter().any(|question| question.name == name);
    let is_kept = |case: &&Case| !omit.iter().any(|pattern| pattern.picks(case.name(), &[]));
    own.iter()
        .filter(is_due)
        .filter(is_kept)
        .map(Case::name)
        .filter(|name| !is_asked(name))
        .map(str::to_owned)
        .collect()
}
