//! Small assignments and submissions for the tests of this crate.

use std::fs;

use crate::{Assignment, CaseResult, GradeError, Submission, Verdict, scoring};

/// Loads the first of these files, with the others beside it.
pub(crate) fn try_load(files: &[(&str, &str)]) -> Result<Assignment, GradeError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Assignment::load(folder.path().join(files[0].0).to_str().unwrap(), &[])
}

#[track_caller]
pub(crate) fn load(text: &str) -> Assignment {
    try_load(&[("hw.toml", text)]).unwrap()
}

/// An assignment with these `keys`, and with the topics `a`, `b` and so on, which have so many cases each.
///
/// The cases are `a/1`, `a/2` and so on. Each is an assignment to `x`, and has an answer of its own.
#[track_caller]
pub(crate) fn with_cases(counts: &[usize], keys: &str) -> Assignment {
    let mut files =
        vec![("hw.toml".to_owned(), format!("version = 3\ndialect = 'imp'\nsuites = ['cases']\n{keys}"))];
    let mut value = 0;
    for (topic, &count) in ('a'..).zip(counts) {
        let mut text = "version = 1\ndialect = 'imp'\n".to_owned();
        for number in 1..=count {
            value += 1;
            text += &format!(
                "[[case]]\nname = '{number}'\nprogram = 'x := {value}'\nstore = {{ x = {value} }}\n"
            );
        }
        files.push((format!("cases/{topic}.toml"), text));
    }
    let files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    try_load(&files).unwrap()
}

/// The verdicts for work that fails the cases of these names, and passes all others.
#[track_caller]
pub(crate) fn failing(assignment: &Assignment, names: &[&str]) -> Vec<CaseResult> {
    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    for name in names {
        cases.iter_mut().find(|case| case.name == *name).unwrap().verdict = Verdict::Wrong;
    }
    cases
}

pub(crate) fn marks(assignment: &Assignment, cases: Vec<CaseResult>) -> Submission {
    scoring::score(assignment, cases, Vec::new(), Vec::new())
}
