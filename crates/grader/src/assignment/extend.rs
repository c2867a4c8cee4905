//! Merging an assignment's file with the files and built-in assignments that it extends, into one table.

use std::path::{Path, PathBuf};

use toml::{Table, Value};
use whilst_languages::{
    BACKSLASH_ADVICE, Course, FileError, advice, encoding_warning, from_toml_up_to, read_text,
};

use super::file::{AssignmentFile, LARGEST_FILE};
use super::versions;

/// Pairs each name with the text of its file.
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
///
/// A file's `name` is relative to `folder`. Each file that is read is added to `files_read`.
pub(super) fn resolve(name: &str, folder: &Path, files_read: &mut Vec<PathBuf>) -> Result<Table, String> {
    let (text, folder) = read(name, folder, files_read)?;

    // Each file is checked before it is merged, so that a fault has a line.
    let file: AssignmentFile = from_toml_up_to(&text, versions::LATEST).map_err(|error| {
        // In another encoding, a byte of a double-width character can look like a backslash.
        let path = folder.join(Path::new(name).file_name().unwrap_or_default());
        match encoding_warning(&path) {
            Some(warning) => format!("{error}; also, {warning}"),
            None => error.to_string(),
        }
    })?;
    let mut keys: Table = text.parse().map_err(|error: toml::de::Error| error.to_string())?;
    versions::check_keys(&keys, file.version)?;

    if let Some(base) = keys.remove("extends") {
        check_path(&base)?;
    }
    for (_, path) in paths(&mut keys) {
        check_path(path)?;
        if let Value::String(path) = path {
            *path = folder.join(&path).display().to_string();
        }
    }
    versions::keep_defaults(&mut keys, file.version);

    let mut table = Table::new();
    if let Some(base) = &file.extends {
        table =
            resolve(base, &folder, files_read).map_err(|fault| format!("it extends `{base}`: {fault}"))?;
        versions::restore_weights(base, &mut table, file.version);
    }
    merge(&mut table, keys);
    versions::keep_inherited_defaults(&mut table, file.version);

    // The result extends nothing, so it means the same in the latest version.
    table.insert("version".to_owned(), versions::LATEST.into());
    Ok(table)
}

/// The text of an assignment, and the folder to which its paths are relative.
fn read(name: &str, folder: &Path, files_read: &mut Vec<PathBuf>) -> Result<(String, PathBuf), String> {
    if let Some(&(_, text)) = BUILT_IN.iter().find(|(built_in, _)| *built_in == name) {
        return Ok((text.to_owned(), folder.to_owned()));
    }

    let path = std::path::absolute(folder.join(name)).map_err(|error| error.to_string())?;
    let looks_like_a_path = name.contains(['.', '/', '\\']);
    let text = match read_text(&path, LARGEST_FILE) {
        Ok(text) => text,
        Err(FileError::Missing) if !looks_like_a_path => {
            let advice = advice(name, BUILT_IN.iter().map(|(name, _)| *name));
            return Err(format!("it is neither built in nor a file; {advice}"));
        }
        Err(cause) => return Err(cause.to_string()),
    };

    let identity = path.canonicalize().map_err(|error| error.to_string())?;
    if files_read.contains(&identity) {
        return Err("it extends itself".to_owned());
    }
    files_read.push(identity);
    Ok((text, path.with_file_name("")))
}

/// A path such as "C:\new\tests" is valid TOML, but then has a line break and a tab in it.
fn check_path(path: &Value) -> Result<(), String> {
    match path.as_str() {
        Some(path) if path.contains(char::is_control) => {
            Err(format!("the path {path:?} has a control character: {BACKSLASH_ADVICE}"))
        }
        _ => Ok(()),
    }
}

/// The values in a table that are paths, each with its key.
pub(crate) fn paths(table: &mut Table) -> Vec<(&str, &mut Value)> {
    let mut found: Vec<(&str, &mut Value)> = Vec::new();
    for (key, value) in table.iter_mut() {
        let key = key.as_str();
        match (key, value) {
            ("course", Value::String(name)) if is_built_in_course(name) => {}
            ("course" | "solution" | "starter" | "answers" | "file" | "from", path) => {
                found.push((key, path))
            }
            ("suites" | "readable", Value::Array(folders)) => {
                for folder in folders {
                    found.push((key, folder));
                }
            }
            ("rules", Value::Array(files)) => {
                for file in files.iter_mut().filter(|file| !is_shipped_rules(file)) {
                    found.push((key, file));
                }
            }
            ("program" | "semantics" | "submission" | "oracle" | "driver", Value::Table(inner)) => {
                found.extend(paths(inner));
            }
            ("files", Value::Table(supplied)) => {
                for copy in supplied.iter_mut().filter_map(|(_, file)| file.as_table_mut()) {
                    found.extend(paths(copy));
                }
            }
            _ => {}
        }
    }
    found
}

fn is_shipped_rules(name: &Value) -> bool {
    name.as_str().and_then(whilst_rules::shipped).is_some()
}

fn is_built_in_course(name: &str) -> bool {
    Course::built_in().any(|known| known.eq_ignore_ascii_case(name))
}

/// Tables merge key by key. Any other value replaces the one in the `base`.
fn merge(base: &mut Table, changes: Table) {
    for (key, value) in changes {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(more)) => merge(inner, more),
            (_, value) => {
                base.insert(key, value);
            }
        }
    }
}
