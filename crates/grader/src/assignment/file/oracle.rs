//! `[oracle]`: the course's own solution, from which the right answers come.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct OracleFile {
    /// The instructor's solution, as a student would hand it in. Only recording and checking need it.
    pub(crate) solution: PathBuf,
    /// What students start from.
    pub(crate) starter: Option<PathBuf>,
    /// The file in which the solution's answers are recorded.
    pub(crate) answers: PathBuf,
}
