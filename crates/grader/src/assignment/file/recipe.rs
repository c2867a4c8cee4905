//! `[submission]`: how to find, build and start what was handed in.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use regex_lite::Regex;
use serde::{Deserialize, Serialize};

use super::supplied::Supplied;
use crate::Pattern;

/// How a construct is written in the students' language, such as `Op Plus a b`: one term, or several to try.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a term, or a list of terms to try")]
pub(crate) enum Terms {
    Only(String),
    AnyOf(Vec<String>),
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Recipe {
    /// The files by which the submission's top folder is known, best first.
    pub(crate) expect: Vec<Pattern>,
    /// For homework that is one file, the name under which the build wants it.
    pub(crate) main: Option<String>,
    /// What that file has in it, to tell it from others.
    pub(crate) contains: Option<String>,
    /// The shell command that builds the work.
    pub(crate) build: Option<String>,
    /// The command that starts the interpreter.
    pub(crate) run: String,
    /// Commands that must work before grading starts.
    pub(crate) needs: Vec<String>,
    /// The Debian packages that provide those commands.
    pub(crate) packages: Vec<String>,
    /// Further folders that submissions may read.
    pub(crate) readable: Vec<PathBuf>,
    /// Files to add to the work, such as a driver, each by its name.
    #[serde(rename = "files")]
    pub(crate) supplied: BTreeMap<String, Supplied>,
    /// The text of each of those, once they have been read.
    #[serde(skip)]
    pub(crate) files: BTreeMap<String, String>,
    /// What `{{add}}` and the like stand for in those files, by the kind of construct.
    pub(crate) terms: BTreeMap<String, Terms>,
    /// What stands for a construct of which no term compiles.
    pub(crate) missing_term: String,
    /// For each `<Name>` in a term, a regular expression whose group finds what the student may have called it.
    pub(crate) names: BTreeMap<String, String>,
    /// A regular expression whose group is the main file's list of exports.
    pub(crate) export_list: Option<String>,
    /// Whether a driver that seems not to fit the cases only brings a warning, as in versions 1 and 2.
    pub(crate) trust_driver: bool,
    /// Whether whilst itself reads the work, which is then one file in any folder.
    #[serde(skip)]
    pub(crate) is_text: bool,
    /// Whether a file of Markdown is read whole, since its blocks are parts of one answer.
    #[serde(skip)]
    pub(crate) keeps_fences: bool,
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

    /// What stands in a supplied file for the term of a construct.
    pub(crate) fn hole(construct: &str) -> String {
        ["{{", construct, "}}"].concat()
    }

    /// Without any terms, braces in a supplied file are its own.
    pub(crate) fn has_hole(&self, construct: &str) -> bool {
        let hole = Recipe::hole(construct);
        !self.terms.is_empty() && self.files.values().any(|text| text.contains(&hole))
    }

    pub(crate) fn read_supplied_files(&mut self) -> Result<(), String> {
        for (name, supplied) in &self.supplied {
            self.files.insert(name.clone(), supplied.text(name)?);
        }
        Ok(())
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        for name in self.files.keys().chain(&self.main) {
            if !stays_in_its_folder(name) {
                return Err(format!(
                    "`{name}` must be a plain file name, or a path within the work such as `src/ast.ml`"
                ));
            }
        }
        for pattern in self.contains.iter().chain(&self.export_list).chain(self.names.values()) {
            Regex::new(pattern)
                .map_err(|error| format!("the pattern `{pattern}` under `[submission]`: {error}"))?;
        }
        Ok(())
    }
}

/// Whether each step of a path is a plain name, so that it cannot lead out of the student's work.
fn stays_in_its_folder(name: &str) -> bool {
    let is_plain = |step: &str| {
        !step.contains('\\') && Path::new(step).components().eq([Component::Normal(step.as_ref())])
    };
    name.split('/').all(is_plain)
}
