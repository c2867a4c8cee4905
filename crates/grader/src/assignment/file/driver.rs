//! `[driver]`: homework that is one function over the course's own syntax tree.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use whilst_adoption::{Notation, OwnCase};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct DriverFile {
    /// What students write in, and so how programs are shown to them.
    pub(crate) language: Notation,
    /// The files of the starter that students change. All others are laid over each submission.
    pub(crate) student_files: Vec<String>,
    /// The driver that whilst has written. One that is written by hand goes under `[submission.files]`.
    pub(crate) file: Option<PathBuf>,
    /// The function that it calls, from whose type the syntax tree is read.
    pub(crate) entry: Option<String>,
    /// For a driver that is written by hand: the types of the syntax tree, and which of them a program has.
    pub(crate) types: Option<String>,
    pub(crate) program: Option<String>,
    /// The instructor's own cases, by name.
    #[serde(default)]
    cases: BTreeMap<String, WrittenCase>,
    /// For a constructor, its form in the assignment's `rules`.
    #[serde(default)]
    pub(crate) forms: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a term, or `{ program = TERM, input = [1, 2] }`"
)]
enum WrittenCase {
    Term(String),
    WithInput { program: String, input: Vec<i64> },
}

impl DriverFile {
    pub(crate) fn own_cases(&self) -> Vec<OwnCase> {
        let mut cases = Vec::new();
        for (name, written) in self.cases.clone() {
            cases.push(match written {
                WrittenCase::Term(program) => OwnCase { name, program, input: Vec::new() },
                WrittenCase::WithInput { program, input } => OwnCase { name, program, input },
            });
        }
        cases
    }
}
