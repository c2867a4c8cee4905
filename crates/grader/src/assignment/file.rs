//! The assignment format.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::{Table, Value};
use whilst_conformance::{Protocol, Syntax};
use whilst_marking::Form;

use super::late::LatePolicy;
use super::marks::Marks;
use crate::Pattern;

pub(crate) const LARGEST_FILE: u64 = 1 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct AssignmentFile {
    pub(super) version: i64,
    pub(super) extends: Option<String>,
    pub(super) title: String,
    pub(super) course: Option<String>,
    pub(super) dialect: Option<String>,
    pub(super) settings: Table,
    pub(super) suites: Vec<PathBuf>,
    pub(super) hidden: Vec<Pattern>,
    pub(super) omit: Vec<Pattern>,
    pub(super) quiet: Vec<Pattern>,
    pub(super) tolerate: Vec<String>,
    pub(super) protocol: Protocol,
    pub(super) syntax: Syntax,
    pub(super) topics: BTreeMap<String, Weight>,
    pub(super) marks: Marks,
    pub(super) late: Option<LatePolicy>,
    pub(super) submission: Recipe,
    pub(super) limits: Allowances,
    pub(super) program: Option<ProgramFile>,
    pub(super) derivation: Option<DerivationFile>,
    pub(super) proof: Option<ProofFile>,
}

/// What a topic is worth.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum Weight {
    Points(f64),
    Extra { points: f64, all_or_nothing: bool },
    Advice,
    Off,
}

impl TryFrom<Value> for Weight {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Weight, &'static str> {
        let weight = match &value {
            Value::String(word) if word == "advice" => Some(Weight::Advice),
            Value::String(word) if word == "off" => Some(Weight::Off),
            Value::Table(table) => extra_credit(table),
            number => as_points(number).map(Weight::Points),
        };
        match weight {
            Some(Weight::Points(0.0) | Weight::Extra { points: 0.0, .. }) => Ok(Weight::Advice),
            Some(weight) => Ok(weight),
            None => Err("a topic's weight is a number of points, `{ extra = POINTS }`, \
                `{ extra = POINTS, all-or-nothing = true }`, \"advice\" or \"off\""),
        }
    }
}

fn as_points(value: &Value) -> Option<f64> {
    let points = value.as_float().or(value.as_integer().map(|points| points as f64))?;
    (0.0..1e9).contains(&points).then_some(points)
}

fn extra_credit(table: &Table) -> Option<Weight> {
    if table.keys().any(|key| key != "extra" && key != "all-or-nothing") {
        return None;
    }
    let all_or_nothing = match table.get("all-or-nothing") {
        Some(value) => value.as_bool()?,
        None => false,
    };
    Some(Weight::Extra { points: as_points(table.get("extra")?)?, all_or_nothing })
}

/// One term, or several to try.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected a term, or a list of terms to try")]
pub(crate) enum Terms {
    Only(String),
    AnyOf(Vec<String>),
}

/// `[submission]`: how to find, build and start what was handed in.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Recipe {
    /// The files by which the submission's top folder is known, best first.
    pub(crate) expect: Vec<Pattern>,
    /// For homework that is one file, the name under which the build wants it.
    pub(crate) main: Option<String>,
    /// What that file has in it, to tell it from others.
    pub(crate) contains: Option<String>,
    pub(crate) build: Option<String>,
    pub(crate) run: String,
    pub(crate) needs: Vec<String>,
    pub(crate) packages: Vec<String>,
    pub(crate) readable: Vec<PathBuf>,
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) terms: BTreeMap<String, Terms>,
    pub(crate) missing_term: String,
    /// For each `<Name>` in a term, a regular expression whose group finds what the student may have called it.
    pub(crate) names: BTreeMap<String, String>,
    /// A regular expression whose group is the main file's list of exports.
    pub(crate) export_list: Option<String>,
    /// Whether whilst itself reads the work, which is then one file in any folder.
    #[serde(skip)]
    pub(crate) is_text: bool,
}

impl Recipe {
    pub(crate) fn expects(&self, file_name: &str) -> bool {
        self.expect.iter().any(|pattern| pattern.matches(file_name))
    }

    /// Makes it the recipe for one file of text, which has one of the `usual` names unless it says otherwise.
    pub(crate) fn expect_text(&mut self, usual: &[&str]) {
        self.is_text = true;
        if self.expect.is_empty() {
            self.expect = usual.iter().map(|&pattern| Pattern::from(pattern.to_owned())).collect();
        }
    }
}

/// `[limits]`
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Allowances {
    pub(crate) seconds: f64,
    pub(crate) memory_mib: u32,
    pub(crate) output_mib: u32,
    pub(crate) file_mib: u32,
    pub(crate) disk_mib: u32,
    pub(crate) processes: u32,
    pub(crate) build_seconds: f64,
    pub(crate) build_memory_mib: u32,
    pub(crate) fuel: u64,
}

impl Default for Allowances {
    fn default() -> Allowances {
        Allowances {
            seconds: 3.0,
            memory_mib: 512,
            output_mib: 8,
            file_mib: 256,
            disk_mib: 512,
            processes: 64,
            build_seconds: 120.0,
            build_memory_mib: 2048,
            fuel: 1_000_000,
        }
    }
}

/// `[program]`: homework that is a While program.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ProgramFile {
    pub(crate) solution: PathBuf,
    pub(crate) inputs: BTreeMap<String, [i64; 2]>,
    pub(crate) outputs: Vec<String>,
    pub(crate) given: Vec<BTreeMap<String, Value>>,
    pub(crate) generated: Option<usize>,
    /// Those of the inputs that the program reads, in this order. The others are in its first store.
    pub(crate) reads: Vec<String>,
    /// Whole inputs to read, each a case of its own.
    #[serde(rename = "given-input")]
    pub(crate) given_input: Vec<String>,
    pub(crate) prints: Option<Printed>,
    pub(crate) marking: Marking,
}

/// The version of the format by whose inputs and weights a program is marked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "i64")]
pub(crate) enum Marking {
    Earlier,
    #[default]
    Version3,
}

impl TryFrom<i64> for Marking {
    type Error = &'static str;

    fn try_from(version: i64) -> Result<Marking, &'static str> {
        match version {
            1 | 2 => Ok(Marking::Earlier),
            3 => Ok(Marking::Version3),
            _ => Err("`marking` is a version of the format: 1, 2 or 3"),
        }
    }
}

/// What of a program's output is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Printed {
    /// The integers that stand in it, so that prompts and labels are free.
    Numbers,
    /// All but the blanks and line breaks between its words.
    Words,
    Exactly,
}

/// `[proof]`: homework that is the proof of a Hoare triple.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct ProofFile {
    pub(super) triple: String,
    #[serde(default)]
    pub(super) total: bool,
    pub(super) frame: Option<bool>,
    /// Whether there must be an assertion between each two statements.
    #[serde(default)]
    pub(super) decorated: bool,
}

/// `[derivation]`
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct DerivationFile {
    form: Wanted,
    pub(super) program: String,
    #[serde(default)]
    pub(super) inputs: BTreeMap<String, toml::Value>,
    pub(super) steps: Option<u64>,
    pub(super) rule_names: Option<bool>,
    pub(super) follow_through: Option<bool>,
    pub(super) several_steps: Option<bool>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Wanted {
    Tree,
    Steps,
}

impl DerivationFile {
    pub(super) fn form(&self) -> Form {
        match self.form {
            Wanted::Tree => Form::Tree,
            Wanted::Steps => Form::Steps,
        }
    }
}
