//! What whilst knows about other people's compilers: their messages, their packages, and the repairs that help.
//!
//! The knowledge is in `signs.toml` and `tools.toml`, so that adding to it takes no Rust. Each entry there has a
//! sample log, which only the tests read.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use crate::matcher::Matcher;

const SIGNS_FILE: &str = include_str!("signs.toml");
const TOOLS_FILE: &str = include_str!("tools.toml");

// Both files are built in, and the tests show that they load. So the empty default is never used.
pub(super) static SIGNS: LazyLock<Signs> = LazyLock::new(|| toml::from_str(SIGNS_FILE).unwrap_or_default());
pub(super) static TOOLS: LazyLock<Tools> = LazyLock::new(|| toml::from_str(TOOLS_FILE).unwrap_or_default());

/// The contents of `signs.toml`.
#[derive(Default, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) struct Signs {
    pub(super) python_2: Sign,
    pub(super) other_python_3: Sign,
    pub(super) absent_command: Sign,
    #[serde(rename = "sign")]
    others: Vec<Sign>,
}

impl Signs {
    /// In the order of the file.
    pub(super) fn all(&self) -> impl Iterator<Item = &Sign> {
        [&self.python_2, &self.other_python_3, &self.absent_command].into_iter().chain(&self.others)
    }
}

/// A message that points to the machine and not to the student.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sign {
    #[serde(rename = "patterns", deserialize_with = "any_of")]
    pub(super) matcher: Matcher,
    pub(super) need: Option<Lack>,
    pub(super) remedy: Option<Remedy>,
    #[serde(rename = "name")]
    _name: IgnoredAny,
    #[serde(default, rename = "samples")]
    _samples: IgnoredAny,
}

/// What a sign shows the machine to lack. All but the first take a name from the groups of the pattern.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Lack {
    /// Always the same thing, such as "a newer Java".
    Fixed {
        what: String,
        debian: Option<String>,
    },
    /// A library of some `kind`, such as "the header". `debian` has the package for each known start of a name.
    Library {
        kind: String,
        #[serde(default)]
        debian: BTreeMap<String, String>,
    },
    PythonModule,
    NodeModule,
    HaskellModule,
    /// The first group is a Haskell module, and the second a name that it does not export.
    HaskellExport,
}

/// The repair that a sign suggests.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) enum Remedy {
    /// Pass further arguments to the `commands`. `why` completes the words "`ghc` was run".
    Arguments { commands: Vec<String>, add: Vec<String>, why: String },
    /// Keep from the `commands` the option that the group names.
    DropOption { commands: Vec<String> },
    /// Give GHC another Prelude.
    Prelude { text: String, why: String },
    /// Add the names in the second group to the Haskell module in the first.
    Placeholders,
    /// Let GHC see the package that the group names.
    ExposePackage,
    /// Give GHC the bare package in the second group, in place of the version of it in the first.
    DropVersion,
}

/// The contents of `tools.toml`.
#[derive(Default, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(super) struct Tools {
    pub(super) commands: Vec<Tool>,
    pub(super) node_commands: Vec<Packaged>,
    pub(super) python_modules: Vec<Packaged>,
    pub(super) haskell_modules: Vec<Packaged>,
    pub(super) compilers: Vec<Compiler>,
}

/// A well-known command, under all of its names.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tool {
    #[serde(deserialize_with = "whole_text")]
    pub(super) names: Matcher,
    pub(super) debian: Option<String>,
    #[serde(default)]
    pub(super) substitutes: Vec<String>,
    #[serde(default, rename = "sample")]
    _sample: IgnoredAny,
}

/// A command or a module, and the package that has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Packaged {
    pub(super) name: String,
    pub(super) package: String,
    #[serde(default, rename = "sample")]
    _sample: IgnoredAny,
}

/// The source files of one compiler, and the script that prints its version.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Compiler {
    pub(super) extensions: Vec<String>,
    pub(super) version: String,
    #[serde(default, rename = "sample")]
    _sample: IgnoredAny,
}

/// Reads a list of patterns as one matcher. Each is put in a group, so that its flags reach no other.
fn any_of<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Matcher, D::Error> {
    let patterns = Vec::<String>::deserialize(deserializer)?;
    let groups: Vec<String> = patterns.iter().map(|pattern| format!("(?:{pattern})")).collect();
    Ok(Matcher::from(groups.join("|")))
}

/// Reads a pattern that must match all of a text.
fn whole_text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Matcher, D::Error> {
    let pattern = String::deserialize(deserializer)?;
    Ok(Matcher::from(format!("^(?:{pattern})$")))
}
