//! The assignment format: a struct for each table of the file. `docs/assignments.md` explains every key.

mod driver;
mod homework;
mod limits;
mod oracle;
mod recipe;
mod supplied;
mod weight;

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Table;
use whilst_conformance::{Protocol, Syntax};

use super::late::LatePolicy;
use super::marks::Marks;
use crate::Pattern;
pub(crate) use driver::DriverFile;
pub(super) use homework::{
    DerivationFile, EquivalenceFile, Marking, Printed, ProgramFile, ProofFile, SemanticsFile, read_store,
};
pub(super) use limits::Allowances;
pub(crate) use oracle::OracleFile;
pub(crate) use recipe::{Recipe, Terms};
pub(crate) use supplied::LARGEST_FILE;
pub(super) use weight::Weight;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct AssignmentFile {
    pub(super) version: i64,
    pub(super) extends: Option<String>,
    pub(super) title: String,
    pub(super) course: Option<String>,
    pub(super) dialect: Option<String>,
    pub(super) settings: Table,
    pub(super) rules: Vec<String>,
    pub(super) suites: Vec<PathBuf>,
    pub(super) hidden: Vec<Pattern>,
    pub(super) omit: Vec<Pattern>,
    pub(super) quiet: Vec<Pattern>,
    pub(super) tolerate: Vec<String>,
    pub(super) protocol: Protocol,
    pub(super) syntax: Syntax,
    pub(super) topics: BTreeMap<String, Weight>,
    pub(super) total: Option<f64>,
    pub(super) oracle: Option<OracleFile>,
    pub(super) driver: Option<DriverFile>,
    pub(super) marks: Marks,
    pub(super) late: Option<LatePolicy>,
    pub(super) submission: Recipe,
    pub(super) limits: Allowances,
    pub(super) program: Option<ProgramFile>,
    pub(super) derivation: Option<DerivationFile>,
    pub(super) proof: Option<ProofFile>,
    pub(super) equivalence: Option<EquivalenceFile>,
    pub(super) semantics: Option<SemanticsFile>,
}
