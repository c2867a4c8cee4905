//! Courses: a dialect, settings and notation under one name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use whilst_core::{Action, Bracketing, Command, Dialect, Notation, Settings};
use whilst_rules::RuleFile;

use crate::{DIALECTS, FileError, FormatError, advice, find_rules_with, from_toml_up_to, read_text, word};

const BUILT_IN: &[(&str, &str)] = &[
    ("nielson", include_str!(concat!("../", env!("DATA"), "/courses/nielson.toml"))),
    ("winskel", include_str!(concat!("../", env!("DATA"), "/courses/winskel.toml"))),
    ("cse210a", include_str!(concat!("../", env!("DATA"), "/courses/cse210a.toml"))),
    ("k", include_str!(concat!("../", env!("DATA"), "/courses/k.toml"))),
    ("cs252", include_str!(concat!("../", env!("DATA"), "/courses/cs252.toml"))),
];

const LARGEST_FILE: u64 = 1 << 20;

/// The version of the format from which a course can have rules. It is also the newest.
const VERSION_WITH_RULES: i64 = 3;

/// Ends a circle of courses in which no file comes round under the same name.
const LONGEST_CHAIN: usize = 256;

/// Gives the text of a file of at most so many bytes, and the path that all of its names lead to.
type Open<'a> = dyn Fn(&Path, u64) -> Result<(String, PathBuf), FileError> + 'a;

/// Why a course cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum CourseError {
    #[error("`{name}` is neither a built-in course nor a file; {}", advice(name, Course::built_in()))]
    Unknown { name: String },
    #[error("cannot read the course `{}`: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: FileError },
    #[error("the course `{name}`, {cause}")]
    Invalid { name: String, cause: FormatError },
    #[error("the course `{}` extends itself", path.display())]
    Circular { path: PathBuf },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct CourseFile {
    version: i64,
    #[serde(rename = "description")]
    _description: Option<String>,
    extends: Option<String>,
    dialect: Option<Spanned<String>>,
    #[serde(default)]
    rules: Vec<Spanned<String>>,
    #[serde(default)]
    settings: BTreeMap<String, Spanned<toml::Value>>,
    #[serde(default)]
    notation: NotationFile,
    #[serde(default)]
    rule_names: BTreeMap<String, Spanned<String>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct NotationFile {
    angle_brackets: Option<bool>,
    big_arrow: Option<String>,
    small_arrow: Option<String>,
    state_letter: Option<String>,
    term_letter: Option<String>,
    bracketing: Option<BracketingName>,
    bare_traces: Option<bool>,
}

impl NotationFile {
    fn apply_to(&self, notation: &mut Notation) {
        let symbols = [
            (&self.big_arrow, &mut notation.big_arrow),
            (&self.small_arrow, &mut notation.small_arrow),
            (&self.state_letter, &mut notation.state_letter),
            (&self.term_letter, &mut notation.term_letter),
        ];
        for (own, current) in symbols {
            if let Some(own) = own {
                *current = printable(own);
            }
        }
        notation.angle_brackets = self.angle_brackets.unwrap_or(notation.angle_brackets);
        notation.bare_traces = self.bare_traces.unwrap_or(notation.bare_traces);
        notation.bracketing = match self.bracketing {
            Some(BracketingName::Minimal) => Bracketing::Minimal,
            Some(BracketingName::Full) => Bracketing::Full,
            None => notation.bracketing,
        };
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum BracketingName {
    Minimal,
    Full,
}

/// What a course changes about a dialect's defaults.
#[derive(Clone, Default)]
pub struct Course {
    pub(crate) dialect: Option<&'static dyn Dialect>,
    /// Those of the course that it extends come first, so its own win.
    pub(crate) settings: Vec<(String, String)>,
    pub(crate) rules: Vec<RuleFile>,
    notation: Vec<NotationFile>,
    rule_names: BTreeMap<String, String>,
}

impl Course {
    /// The names of the built-in courses.
    pub fn built_in() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// The built-in course called `name`, or else the file of that name, taken from `folder`.
    pub fn find(name: &str, folder: &Path) -> Result<Course, CourseError> {
        let open = |path: &Path, limit: u64| {
            let text = read_text(path, limit)?;
            let canonical = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            Ok((text, canonical))
        };
        Course::find_with(name, folder, &open)
    }

    /// As [`Course::find`], with files from `open`.
    #[doc(hidden)]
    pub fn find_with(name: &str, folder: &Path, open: &Open<'_>) -> Result<Course, CourseError> {
        Finder { open, extending: Vec::new() }.find(name, folder)
    }

    /// This course with the changes of a `file` that extends it. Errors name their lines in `text`.
    fn extended(mut self, file: CourseFile, text: &str) -> Result<Course, FormatError> {
        if let Some(name) = file.dialect {
            let dialect = crate::dialect(name.get_ref());
            self.dialect = Some(dialect.map_err(|error| FormatError::at(text, name.span().start, error))?);
        }
        for (key, value) in file.settings {
            let word = word(value.get_ref());
            if let Err(error) = Settings::default().set(&key, &word) {
                return Err(FormatError::at(text, value.span().start, error));
            }
            self.settings.push((key, word));
        }
        // Listing the rules takes a while, and few courses rename any.
        let known = if file.rule_names.is_empty() { Vec::new() } else { rule_names() };
        for (standard, own) in file.rule_names {
            if !known.contains(&standard.as_str()) {
                return Err(FormatError::at(text, own.span().start, unknown_rule(&standard, known)));
            }
            self.rule_names.insert(standard, own.into_inner());
        }
        self.notation.push(file.notation);
        Ok(self)
    }

    pub(crate) fn apply_to(&self, notation: &mut Notation) {
        for own in &self.notation {
            own.apply_to(notation);
        }
        notation.rule_names =
            self.rule_names.iter().map(|(standard, own)| (standard.clone(), printable(own))).collect();
    }
}

/// Follows a course to those that it extends.
struct Finder<'a> {
    open: &'a Open<'a>,
    /// The files that have been opened so far.
    extending: Vec<PathBuf>,
}

impl Finder<'_> {
    fn find(&mut self, name: &str, folder: &Path) -> Result<Course, CourseError> {
        if let Some((_, text)) = BUILT_IN.iter().find(|(built_in, _)| built_in.eq_ignore_ascii_case(name)) {
            return self.read(name, text, folder);
        }
        let path = folder.join(name);
        let (text, identity) = (self.open)(&path, LARGEST_FILE).map_err(|cause| match cause {
            FileError::Missing if !name.contains(['.', '/', '\\']) => {
                CourseError::Unknown { name: name.to_owned() }
            }
            cause => CourseError::Unreadable { path: path.clone(), cause },
        })?;
        if self.extending.contains(&identity) || self.extending.len() == LONGEST_CHAIN {
            return Err(CourseError::Circular { path });
        }
        self.extending.push(identity);
        self.read(&path.display().to_string(), &text, path.parent().unwrap_or(folder))
    }

    fn read(&mut self, name: &str, text: &str, folder: &Path) -> Result<Course, CourseError> {
        let invalid = |cause: FormatError| CourseError::Invalid { name: name.to_owned(), cause };
        let file: CourseFile = from_toml_up_to(text, VERSION_WITH_RULES).map_err(invalid)?;
        let mut base = match &file.extends {
            Some(base) => self.find(base, folder)?,
            None => Course::default(),
        };
        for name in &file.rules {
            let at_name = |message: String| invalid(FormatError::at(text, name.span().start, message));
            if file.version < VERSION_WITH_RULES {
                return Err(at_name(format!("`rules` needs `version = {VERSION_WITH_RULES}`")));
            }
            let read = |path: &Path, limit: u64| Ok((self.open)(path, limit)?.0);
            base.rules.push(
                find_rules_with(name.get_ref(), folder, &read).map_err(|error| at_name(error.to_string()))?,
            );
        }
        base.extended(file, text).map_err(invalid)
    }
}

/// A course's symbols go straight to the terminal, so they must not be able to steer it.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The standard name of every rule that some settings put in force.
fn rule_names() -> Vec<&'static str> {
    let mut names: Vec<&'static str> = Vec::new();
    for dialect in DIALECTS {
        names.extend(dialect.all_rules().into_iter().map(|rule| rule.name));
    }
    for dialect in DIALECTS {
        let typing = dialect.rules(&dialect.settings()).typing;
        names.extend(typing.into_iter().map(|rule| rule.name));
    }
    names
}

fn unknown_rule(name: &str, known: Vec<&str>) -> String {
    match whilst_core::nearest(name, known) {
        Some(meant) => format!("unknown rule `{name}`; did you mean `{meant}`?"),
        None => format!("unknown rule `{name}`; {} lists them", Action::Command(Command::Rules)),
    }
}
