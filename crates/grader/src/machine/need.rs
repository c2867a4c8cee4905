//! What a class needs of the machine, and the command that provides it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::GradeError;

/// Something that the grading machine lacks, and who is not graded for that.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Need {
    /// In words, such as "the Python package `lark`".
    pub what: String,
    /// The package that has it, if one is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    package: Option<Package>,
    /// Who needs it.
    pub students: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Package {
    Debian(String),
    Python(String),
    Node(String),
}

impl Need {
    pub(crate) fn new(what: impl Into<String>, debian: Option<&str>) -> Need {
        let package = debian.map(|name| Package::Debian(name.to_owned()));
        Need { what: what.into(), package, students: Vec::new() }
    }

    pub(super) fn of(package: Package) -> Need {
        let what = match &package {
            Package::Debian(name) => format!("the system package `{name}`"),
            Package::Python(name) => format!("the Python package `{name}`"),
            Package::Node(name) => format!("the Node package `{name}`"),
        };
        Need { what, package: Some(package), students: Vec::new() }
    }
}

/// Why it would be unfair to give a submission any mark.
#[derive(Clone, Debug)]
pub(crate) struct Held {
    pub(crate) reason: String,
    pub(crate) needs: Vec<Need>,
}

impl Held {
    /// For a command that has only this one submission to mark.
    pub(crate) fn into_error(self, assignment: &str) -> GradeError {
        let command = remedy(assignment, &self.needs).map(|command| format!(". To provide that: {command}"));
        GradeError::Usage(format!("it cannot be graded here: {}{}", self.reason, command.unwrap_or_default()))
    }
}

impl From<String> for Held {
    fn from(reason: String) -> Held {
        Held { reason, needs: Vec::new() }
    }
}

impl From<Vec<Need>> for Held {
    fn from(needs: Vec<Need>) -> Held {
        let each: Vec<&str> = needs.iter().map(|need| need.what.as_str()).collect();
        Held { reason: format!("it needs {}", each.join("; and ")), needs }
    }
}

/// The shell command that provides those of the `needs` that have a package.
pub(crate) fn remedy(assignment: &str, needs: &[Need]) -> Option<String> {
    let (mut system, mut own): (Vec<&str>, Vec<&str>) = Default::default();
    for package in needs.iter().filter_map(|need| need.package.as_ref()).collect::<BTreeSet<&Package>>() {
        match package {
            Package::Debian(name) => system.push(name),
            Package::Python(name) => own.extend(["--python", name]),
            Package::Node(name) => own.extend(["--node", name]),
        }
    }
    let commands = [
        (vec!["sudo", "apt-get", "install"], system),
        (vec!["whilst", "assignment", "provide", assignment], own),
    ];
    let wanted = commands.into_iter().filter(|(_, packages)| !packages.is_empty());
    let line = |words: Vec<&str>| words.into_iter().map(quoted).collect::<Vec<String>>().join(" ");
    let lines: Vec<String> = wanted.map(|(command, packages)| line([command, packages].concat())).collect();
    (!lines.is_empty()).then(|| lines.join(" && "))
}

/// A word for the shell, in one pair of quotes if it needs any.
pub(super) fn quoted(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-./:@_".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
