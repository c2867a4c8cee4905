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

/// A package as its installer names it, perhaps with a version.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Package {
    Debian(String),
    Python(String),
    Node(String),
}

impl Package {
    pub(crate) fn in_words(&self) -> String {
        match self {
            Package::Debian(name) => format!("the system package `{name}`"),
            Package::Python(name) => format!("the Python package `{name}`"),
            Package::Node(name) => format!("the Node package `{name}`"),
        }
    }
}

impl Need {
    /// A need in words, with the Debian package that meets it if one is known.
    pub(crate) fn new(what: impl Into<String>, debian: Option<&str>) -> Need {
        let package = debian.map(|name| Package::Debian(name.to_owned()));
        Need { what: what.into(), package, students: Vec::new() }
    }

    pub(crate) fn of(package: Package) -> Need {
        Need { what: package.in_words(), package: Some(package), students: Vec::new() }
    }

    #[cfg(test)]
    pub(crate) fn debian_package(&self) -> Option<&str> {
        match &self.package {
            Some(Package::Debian(name)) => Some(name),
            _ => None,
        }
    }
}

/// Why a submission is held back for the instructor: it would be unfair to give it any mark.
#[derive(Clone, Debug)]
pub(crate) struct Held {
    pub(crate) reason: String,
    pub(crate) needs: Vec<Need>,
}

impl Held {
    /// For a command that has only this one submission to mark.
    pub(crate) fn into_error(self, assignment: &str) -> GradeError {
        let mut message = format!("it cannot be graded here: {}", self.reason);
        if let Some(command) = install_command(assignment, &self.needs) {
            message += &format!(". To provide that: {command}");
        }
        GradeError::Usage(message)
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
pub(crate) fn install_command(assignment: &str, needs: &[Need]) -> Option<String> {
    let packages: BTreeSet<&Package> = needs.iter().filter_map(|need| need.package.as_ref()).collect();
    let mut for_apt: Vec<&str> = Vec::new();
    let mut for_whilst: Vec<&str> = Vec::new();
    for package in packages {
        match package {
            Package::Debian(name) => for_apt.push(name),
            Package::Python(name) => for_whilst.extend(["--python", name]),
            Package::Node(name) => for_whilst.extend(["--node", name]),
        }
    }

    let mut commands: Vec<String> = Vec::new();
    if !for_apt.is_empty() {
        commands.push(format!("sudo apt-get install {}", all_quoted(&for_apt)));
    }
    if !for_whilst.is_empty() {
        commands.push(format!(
            "whilst assignment provide {} {}",
            quoted(assignment),
            all_quoted(&for_whilst)
        ));
    }
    if commands.is_empty() { None } else { Some(commands.join(" && ")) }
}

fn all_quoted(words: &[&str]) -> String {
    let quoted: Vec<String> = words.iter().map(|word| quoted(word)).collect();
    quoted.join(" ")
}

/// A word for the shell, in one pair of quotes if it needs any.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-./:@_".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
