//! The cases for homework that is an interpreter: the built-in ones, and the author's own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use whilst_conformance::{Case, Exam, Specification, audit};
use whilst_languages::{Language, Selection};

use super::file::AssignmentFile;
use super::own_rules;
use crate::Pattern;

/// What a topic is worth that comes from the command line, and so has no weight in the file.
const POINTS_OF_A_NEW_TOPIC: f64 = 1.0;

/// What became of the author's own cases.
#[derive(Default)]
pub(super) struct OwnCases {
    pub(super) names: BTreeSet<String>,
    /// Those that the exam does not ask, though their topic is on and they are not omitted.
    pub(super) left_out: Vec<String>,
}

/// The exam that the `file` describes, with the cases in the `more` folders too. It adds their topics to `topics`.
pub(super) fn exam(
    file: &AssignmentFile,
    selection: &Selection,
    more: &[PathBuf],
    topics: &mut Vec<(String, f64)>,
) -> Result<(Exam, OwnCases), String> {
    let language = &selection.language();
    let mut specification = Specification::new(language.clone());
    if let Some(rules) = selection.extended().map_err(|faults| faults.to_string())? {
        specification.use_rules(rules);
        own_rules::add_topic(file, topics);
    }
    let own = read_own_cases(file, language, more, topics)?;

    specification.syntax = file.syntax.clone();
    specification.protocol = file.protocol.clone();
    specification.tolerated = file.tolerate.clone();
    specification.core = file.marks.core.clone();
    specification.topics = topics.iter().map(|(topic, _)| topic.clone()).collect();

    // One of the author's cases replaces a built-in one of its name.
    let mut cases = Case::built_in(language.dialect.name()).map_err(|error| error.to_string())?;
    cases.retain(|built_in| own.iter().all(|case| case.name() != built_in.name()));
    cases.extend_from_slice(&own);
    omit(&file.omit, &mut cases)?;
    let exam = Exam::new(specification, &cases).map_err(|error| error.to_string())?;
    own_rules::check(&exam)?;

    let names = own.iter().map(|case| case.name().to_owned()).collect();
    let left_out = left_out(&exam, &own, &file.omit);
    Ok((exam, OwnCases { names, left_out }))
}

/// Of two cases with one name, the one from the later folder holds.
fn read_own_cases(
    file: &AssignmentFile,
    language: &Language,
    more: &[PathBuf],
    topics: &mut Vec<(String, f64)>,
) -> Result<Vec<Case>, String> {
    let mut cases: Vec<Case> = Vec::new();
    for (index, folder) in file.suites.iter().chain(more).enumerate() {
        let is_named_in_file = index < file.suites.len();
        let place = folder.display();
        for case in read_folder(folder, language)? {
            let name = case.name();
            // A case that contradicts the rules would take points from those who follow them.
            audit::check_outcome(&case)
                .map_err(|fault| format!("the case `{name}` in `{place}` is wrong: {fault}"))?;

            let topic = case.topic();
            let has_weight =
                file.topics.contains_key(topic) || topics.iter().any(|(known, _)| known == topic);
            if !has_weight {
                if is_named_in_file {
                    return Err(format!(
                        "`{place}` has the topic `{topic}`: give it a weight under `[topics]`"
                    ));
                }
                topics.push((topic.to_owned(), POINTS_OF_A_NEW_TOPIC));
            }

            cases.retain(|earlier| earlier.name() != name);
            cases.push(case);
        }
    }
    Ok(cases)
}

/// Those cases of a folder that are for this language. There must be some.
fn read_folder(folder: &Path, language: &Language) -> Result<Vec<Case>, String> {
    let all = Case::in_folder(folder).map_err(|error| error.to_string())?;
    let fitting: Vec<Case> = all.into_iter().filter_map(|case| case.in_language(language)).collect();
    if fitting.is_empty() {
        let dialect = language.dialect.name();
        return Err(format!("the cases in `{}` are for another dialect than {dialect}", folder.display()));
    }
    Ok(fitting)
}

/// Removes the cases that the `patterns` pick. A pattern that picks none is a slip.
fn omit(patterns: &[Pattern], cases: &mut Vec<Case>) -> Result<(), String> {
    for pattern in patterns {
        if !cases.iter().any(|case| pattern.picks(case.name(), &[])) {
            return Err(format!("`omit` has `{}`, which matches no case", pattern.text()));
        }
    }
    cases.retain(|case| !is_omitted(case, patterns));
    Ok(())
}

fn is_omitted(case: &Case, patterns: &[Pattern]) -> bool {
    patterns.iter().any(|pattern| pattern.picks(case.name(), &[]))
}

fn left_out(exam: &Exam, own: &[Case], omit: &[Pattern]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for case in own {
        let topic_is_on = exam.specification().topics.iter().any(|topic| topic == case.topic());
        let is_asked = exam.questions().iter().any(|question| question.name == case.name());
        if topic_is_on && !is_omitted(case, omit) && !is_asked {
            names.push(case.name().to_owned());
        }
    }
    names
}
