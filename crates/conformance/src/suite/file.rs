//! Reading cases from their files, which are built in or in an instructor's folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use whilst_core::{Bindings, Dialect, Value};
use whilst_languages::{FileError, FormatError, from_toml, read_text, word};

use super::case::{Case, Expected, Special};

/// One file of the built-in suite.
struct BuiltIn {
    dialect: &'static str,
    topic: &'static str,
    text: &'static str,
}

/// `build.rs` writes this list.
const BUILT_IN: &[BuiltIn] = include!(concat!(env!("OUT_DIR"), "/suite.rs"));

/// 16 MiB is far more than any topic needs.
const LARGEST_FILE: u64 = 16 << 20;

/// Why cases cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SuiteError {
    #[error("cannot read `{}`: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: FileError },
    #[error("`{}`, {cause}", path.display())]
    Invalid { path: PathBuf, cause: FormatError },
    #[error("`{}` has no cases: it needs a file such as `loops.toml`", .0.display())]
    Empty(PathBuf),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TopicFile {
    #[serde(rename = "version")]
    _version: u32,
    dialect: Spanned<String>,
    /// Whether its programs have what other courses add to the dialect.
    #[serde(default)]
    additions: bool,
    case: Vec<Spanned<CaseEntry>>,
}

type Table = BTreeMap<String, toml::Value>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseEntry {
    name: String,
    program: String,
    #[serde(default)]
    with: Table,
    #[serde(default)]
    rules: Vec<String>,
    #[serde(default)]
    tags: Vec<String>,
    store: Option<Table>,
    value: Option<toml::Value>,
    trace: Option<Vec<String>>,
    finals: Option<Vec<Table>>,
    stuck: Option<String>,
    output: Option<String>,
    outcome: Option<Special>,
}

impl Case {
    /// The built-in cases of a dialect.
    pub fn built_in(dialect: &str) -> Result<Vec<Case>, SuiteError> {
        let mut cases = Vec::new();
        for file in BUILT_IN.iter().filter(|file| file.dialect == dialect) {
            let path = format!("{dialect}/{}.toml", file.topic);
            cases.extend(read_topic(file.topic, file.text, Path::new(&path))?);
        }
        Ok(cases)
    }

    /// The cases in a folder's `.toml` files.
    pub fn in_folder(folder: &Path) -> Result<Vec<Case>, SuiteError> {
        let unreadable =
            |path: &Path, cause: FileError| SuiteError::Unreadable { path: path.to_owned(), cause };
        let entries = std::fs::read_dir(folder).map_err(|error| unreadable(folder, error.into()))?;
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")));
        paths.sort();

        let mut cases = Vec::new();
        for path in paths {
            let text = read_text(&path, LARGEST_FILE).map_err(|cause| unreadable(&path, cause))?;
            let topic = path.file_stem().unwrap_or_default().to_string_lossy();
            for case in read_topic(&topic, &text, &path)? {
                cases.push(Case { is_own: true, ..case });
            }
        }
        if cases.is_empty() {
            return Err(SuiteError::Empty(folder.to_owned()));
        }
        Ok(cases)
    }
}

fn read_topic(topic: &str, text: &str, path: &Path) -> Result<Vec<Case>, SuiteError> {
    let invalid = |cause: FormatError| SuiteError::Invalid { path: path.to_owned(), cause };
    let invalid_at = |offset: usize, message: String| invalid(FormatError::at(text, offset, message));

    let file: TopicFile = from_toml(text).map_err(invalid)?;
    let dialect = whilst_languages::dialect(file.dialect.get_ref())
        .map_err(|error| invalid_at(file.dialect.span().start, error.to_string()))?;

    let mut cases: Vec<Case> = Vec::new();
    for entry in file.case {
        let start = entry.span().start;
        let case =
            entry.into_inner().into_case(dialect, topic).map_err(|message| invalid_at(start, message))?;
        if cases.iter().any(|earlier| earlier.name == case.name) {
            return Err(invalid_at(start, format!("there are two cases called `{}`", case.name)));
        }
        cases.push(Case { has_additions: file.additions, ..case });
    }
    Ok(cases)
}

impl CaseEntry {
    fn into_case(self, dialect: &'static dyn Dialect, topic: &str) -> Result<Case, String> {
        let expected = self.expected()?;

        let mut settings = Vec::new();
        for (key, written) in &self.with {
            let value = word(written);
            dialect.settings().set(key, &value).map_err(|error| error.to_string())?;
            settings.push((key.clone(), value));
        }
        Ok(Case {
            dialect,
            topic: topic.to_owned(),
            name: format!("{topic}/{}", self.name),
            program: self.program,
            settings,
            rules: self.rules,
            tags: self.tags,
            expected,
            trace: self.trace,
            output: self.output,
            has_additions: false,
            is_own: false,
        })
    }

    fn expected(&self) -> Result<Expected, String> {
        // A value alone says that no variable is left.
        let empty = Table::new();
        let final_store = match &self.store {
            None if self.value.is_some() && self.finals.is_none() => Some(&empty),
            given => given.as_ref(),
        };
        match (final_store, &self.finals, &self.stuck, self.outcome) {
            (Some(table), None, None, None) => {
                let value = self.value.as_ref().map(read_value).transpose()?;
                Ok(Expected::Result { value, store: read_store(table)? })
            }
            (None, Some(tables), None, None) => {
                Ok(Expected::Finals(tables.iter().map(read_store).collect::<Result<_, _>>()?))
            }
            (None, None, Some(reason), None) => Ok(Expected::Stuck(reason.clone())),
            (None, None, None, Some(special)) => Ok(Expected::Special(special)),
            _ => Err(format!(
                "the case `{}` needs exactly one of `store`, `finals`, `stuck` and `outcome`",
                self.name
            )),
        }
    }
}

fn read_value(written: &toml::Value) -> Result<Value, String> {
    match written.get("function").and_then(toml::Value::as_str) {
        Some(text) => Ok(Value::Function(text.to_owned().into())),
        None if written.as_str() == Some("null") => Ok(Value::Null),
        None => Value::parse(&word(written)).ok_or_else(|| {
            format!("{written} is not an integer, `true`, `false`, `\"null\"` or `{{ function = TEXT }}`")
        }),
    }
}

fn read_store(table: &Table) -> Result<Bindings, String> {
    table.iter().map(|(name, written)| Ok((name.clone(), read_value(written)?))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cases: &str) -> Result<Vec<Case>, String> {
        let text = format!("version = 1\ndialect = \"while\"\n{cases}");
        read_topic("own", &text, Path::new("own.toml")).map_err(|error| error.to_string())
    }

    const ONE: &str = "[[case]]\nname = \"one\"\nprogram = \"1\"\n";

    #[test]
    fn a_value_alone_means_an_empty_store() {
        let cases = read(&format!("{ONE}value = 1")).unwrap();
        assert_eq!(cases[0].name(), "own/one");
        assert_eq!(cases[0].expected, Expected::Result { value: Some(1.into()), store: Bindings::new() });
    }

    #[test]
    fn a_faulty_case_is_refused() {
        let faults = [
            (ONE.to_owned(), "needs exactly one of"),
            (format!("{ONE}value = 1\nstuck = \"abort\""), "needs exactly one of"),
            (format!("{ONE}value = 1\n{ONE}value = 1"), "two cases called `own/one`"),
            (format!("{ONE}value = \"one\""), "is not an integer"),
        ];
        for (cases, wanted) in faults {
            let message = read(&cases).err().unwrap();
            assert!(message.contains(wanted), "{message}");
        }
    }
}
