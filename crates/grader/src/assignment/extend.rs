//! Assignment files that extend one another, and the built-in ones.

use std::path::{Path, PathBuf};

use toml::{Table, Value};
use whilst_languages::{
    BACKSLASH_ADVICE, Course, FileError, advice, encoding_warning, from_toml_up_to, read_text,
};

use super::file::{AssignmentFile, LARGEST_FILE};
use super::versions;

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
    let checked: AssignmentFile = from_toml_up_to(&text, versions::LATEST).map_err(|error| {
        // A byte of a double-width character can look like a backslash.
        let garbled = encoding_warning(&folder.join(Path::new(name).file_name().unwrap_or_default()));
        format!("{error}{}", garbled.map(|warning| format!("; also, {warning}")).unwrap_or_default())
    })?;
    let mut own: Table = text.parse().map_err(|error: toml::de::Error| error.to_string())?;
    versions::check_keys(&own, checked.version)?;
    // `\n` and `\t`, as in "C:\new\tests", are escapes that TOML knows.
    let mut named = own
        .get("extends")
        .cloned()
        .into_iter()
        .chain(paths(&mut own).into_iter().map(|(_, path)| path.clone()).collect::<Vec<Value>>());
    if let Some(path) = named.find(|path| path.as_str().is_some_and(|path| path.contains(char::is_control))) {
        return Err(format!(
            "the path {:?} has a control character: {BACKSLASH_ADVICE}",
            path.as_str().unwrap_or_default()
        ));
    }
    own.remove("extends");
    versions::keep_defaults(&mut own, checked.version);
    anchor(&mut own, &folder);
    let mut table = Table::new();
    if let Some(base) = &checked.extends {
        table = resolve(base, &folder, extending).map_err(|fault| format!("it extends `{base}`: {fault}"))?;
        versions::restore_weights(base, &mut table, checked.version);
    }
    merge(&mut table, own);
    versions::keep_inherited_defaults(&mut table, checked.version);
    // The result extends nothing, so it means the same in the latest version.
    table.insert("version".to_owned(), versions::LATEST.into());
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
