//! The assignment format, and files that extend one another.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::{Table, Value};
use whilst_conformance::{Protocol, Syntax};
use whilst_languages::{Course, FileError, advice, from_toml, read_text};

use crate::Pattern;
use crate::homework::derivation::DerivationFile;

macro_rules! built_in {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../../", env!("DATA"), "/assignments/", $name, ".toml")))),+] };
}

pub(super) const BUILT_IN: &[(&str, &str)] = built_in!(
    "imp",
    "while",
    "imp-small-step",
    "while-small-step",
    "cse210a-hw2",
    "cse210a-hw4",
    "cs252-hw2",
    "cs252-hw3",
    "ocaml-while"
);

pub(crate) const LARGEST_FILE: u64 = 1 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct AssignmentFile {
    #[serde(rename = "version")]
    _version: u32,
    extends: Option<String>,
    pub(super) title: String,
    pub(super) course: Option<String>,
    pub(super) dialect: Option<String>,
    pub(super) settings: Table,
    pub(super) suites: Vec<PathBuf>,
    pub(super) hidden: Vec<Pattern>,
    pub(super) tolerate: Vec<String>,
    pub(super) protocol: Protocol,
    pub(super) syntax: Syntax,
    pub(super) topics: BTreeMap<String, Weight>,
    pub(super) submission: Recipe,
    pub(super) limits: Allowances,
    pub(super) program: Option<ProgramFile>,
    pub(super) derivation: Option<DerivationFile>,
}

/// What a topic is worth.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum Weight {
    Points(f64),
    Advice,
    Off,
}

impl TryFrom<Value> for Weight {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Weight, &'static str> {
        match (value.as_float().or(value.as_integer().map(|points| points as f64)), value.as_str()) {
            (Some(0.0), _) | (_, Some("advice")) => Ok(Weight::Advice),
            (Some(points), _) if (0.0..1e9).contains(&points) => Ok(Weight::Points(points)),
            (_, Some("off")) => Ok(Weight::Off),
            _ => Err("a topic's weight is a number of points, \"advice\" or \"off\""),
        }
    }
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
}

/// The table of the assignment `name` with all that it extends, its paths made absolute.
pub(super) fn resolve(name: &str, folder: &Path, extending: &mut Vec<PathBuf>) -> Result<Table, String> {
    let (text, folder) = match BUILT_IN.iter().find(|(built_in, _)| *built_in == name) {
        Some((_, text)) => ((*text).to_owned(), folder.to_owned()),
        None => {
            let path = std::path::absolute(folder.join(name)).map_err(|error| error.to_string())?;
            let text = read_text(&path, LARGEST_FILE).map_err(|cause| match cause {
                FileError::Missing if !name.contains(['.', '/', '\\']) => {
                    format!(
                        "it is neither built in nor a file; {}",
                        advice(name, BUILT_IN.iter().map(|(name, _)| *name))
                    )
                }
                cause => cause.to_string(),
            })?;
            let identity = path.canonicalize().map_err(|error| error.to_string())?;
            if extending.contains(&identity) {
                return Err("it extends itself".to_owned());
            }
            extending.push(identity);
            (text, path.with_file_name(""))
        }
    };
    // Each file is checked on its own, so that a fault has a line.
    let checked: AssignmentFile = from_toml(&text).map_err(|error| error.to_string())?;
    let mut own: Table = text.parse().map_err(|error: toml::de::Error| error.to_string())?;
    own.remove("extends");
    anchor(&mut own, &folder);
    let base = checked.extends.map(|base| {
        resolve(&base, &folder, extending).map_err(|fault| format!("it extends `{base}`: {fault}"))
    });
    let mut table = base.transpose()?.unwrap_or_default();
    merge(&mut table, own);
    Ok(table)
}

/// The values in a table that are paths.
pub(crate) fn paths(table: &mut Table) -> Vec<(&str, &mut Value)> {
    let mut found: Vec<(&str, &mut Value)> = Vec::new();
    for (key, value) in table.iter_mut() {
        let is_built_in = value
            .as_str()
            .is_some_and(|name| Course::built_in().any(|known| known.eq_ignore_ascii_case(name)));
        match (key.as_str(), value) {
            ("course", _) if is_built_in => {}
            (key @ ("course" | "solution"), value) => found.push((key, value)),
            (key @ ("suites" | "readable"), Value::Array(folders)) => {
                found.extend(folders.iter_mut().map(|folder| (key, folder)))
            }
            ("program" | "submission", Value::Table(inner)) => found.extend(paths(inner)),
            _ => {}
        }
    }
    found
}

fn anchor(table: &mut Table, folder: &Path) {
    for (_, value) in paths(table) {
        if let Value::String(path) = value {
            *path = folder.join(&path).display().to_string();
        }
    }
}

/// Tables merge key by key; anything else replaces.
fn merge(base: &mut Table, own: Table) {
    for (key, value) in own {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(more)) => merge(inner, more),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}
