//! The versions of the assignment format.
//!
//! A file keeps the weights and the defaults of the version that it names, so that a new release of whilst
//! does not change what last year's assignment is worth.

use toml::{Table, Value};

/// The latest version.
pub(super) const LATEST: i64 = 3;

/// Each key that version 1 had not: its path in the file, and the version that brought it.
const NEWER_KEYS: &[(&[&str], i64)] = &[
    (&["marks"], 2),
    (&["late"], 2),
    (&["proof"], 2),
    (&["omit"], 2),
    (&["rules"], 3),
    (&["quiet"], 2),
    (&["derivation", "several-steps"], 2),
    (&["limits", "disk-mib"], 2),
    (&["submission", "names"], 2),
    (&["submission", "export-list"], 2),
    (&["program", "marking"], 3),
    (&["semantics"], 3),
    (&["equivalence"], 3),
    (&["driver"], 3),
    (&["marks", "cap-by-tags"], 3),
    (&["marks", "always-score-parsing"], 3),
    (&["submission", "trust-driver"], 3),
    (&["total"], 3),
    (&["oracle"], 3),
    (&["protocol", "results-only"], 3),
    (&["syntax", "negative-literals"], 3),
    (&["syntax", "digits-in-names"], 3),
    (&["syntax", "block-brackets"], 3),
];

/// For each built-in assignment, the keys that were otherwise in version 1.
const VERSION_1: &str = include_str!(concat!("../../", env!("DATA"), "/assignments/version-1.toml"));

/// The keys that were otherwise in version 2.
const VERSION_2: &str = include_str!(concat!("../../", env!("DATA"), "/assignments/version-2.toml"));

/// Refuses a file that has a key from a later version than its own.
pub(super) fn check_keys(file: &Table, version: i64) -> Result<(), String> {
    let too_new = |what: &str, since: i64| {
        Err(format!(
            "{what} needs `version = {since}`, with which a built-in assignment also has its newer weights"
        ))
    };
    for &(path, since) in NEWER_KEYS {
        if since <= version {
            continue;
        }
        match value_at(file, path) {
            Some(Value::Table(_)) => return too_new(&format!("`[{}]`", path.join(".")), since),
            Some(_) => return too_new(&format!("`{}`", path.last().unwrap_or(&"")), since),
            None => {}
        }
    }

    let Some(Value::Table(topics)) = file.get("topics") else { return Ok(()) };
    for weight in topics.values() {
        if version < 2 && weight.is_table() {
            return too_new("extra credit", 2);
        }
        if version < 3 && weight.get("all-or-nothing").is_some() {
            return too_new("`all-or-nothing`", 3);
        }
    }
    Ok(())
}

fn value_at<'a>(file: &'a Table, path: &[&str]) -> Option<&'a Value> {
    let (first, rest) = path.split_first()?;
    let mut value = file.get(*first)?;
    for key in rest {
        value = value.get(key)?;
    }
    Some(value)
}

/// Writes out what a file of an older version meant by saying nothing, where the default has changed since.
pub(super) fn keep_defaults(file: &mut Table, version: i64) {
    if version == 1
        && let Some(Value::Table(derivation)) = file.get_mut("derivation")
    {
        derivation.insert("several-steps".to_owned(), false.into());
    }

    if version == 2
        && file.contains_key("suites")
        && let Value::Table(marks) = file.entry("marks").or_insert(Value::Table(Table::new()))
    {
        marks.insert("cap-by-tags".to_owned(), true.into());
    }

    if version < 3
        && let Some(Value::Table(recipe)) = file.get_mut("submission")
        && (recipe.contains_key("files") || recipe.contains_key("terms"))
    {
        recipe.insert("trust-driver".to_owned(), true.into());
    }

    // A file that only adds to another's `[program]` is marked as that one is.
    if version < 3
        && let Some(Value::Table(program)) = file.get_mut("program")
        && program.contains_key("solution")
    {
        program.insert("marking".to_owned(), version.into());
    }
}

/// As [`keep_defaults`], for a key that a file may inherit. So here the `table` is merged with all that it extends.
pub(super) fn keep_inherited_defaults(table: &mut Table, version: i64) {
    if version == 2
        && let Some(Value::Table(derivation)) = table.get_mut("derivation")
    {
        derivation.entry("several-steps").or_insert(true.into());
    }

    let input = value_at(table, &["protocol", "input"]).and_then(Value::as_str);
    if version < 3
        && input.is_some_and(|input| input != "text")
        && let Value::Table(marks) = table.entry("marks").or_insert(Value::Table(Table::new()))
    {
        marks.insert("always-score-parsing".to_owned(), true.into());
    }
}

/// Gives the `table` of the assignment `base`, if that is built in, the weights that it had in `version`.
pub(super) fn restore_weights(base: &str, table: &mut Table, version: i64) {
    let stored = match version {
        1 => VERSION_1,
        2 => VERSION_2,
        _ => return,
    };
    let Some(old) = stored_keys(stored, base) else { return };
    if version == 1 {
        table.remove("marks");
        table.remove("omit");
    }
    table.extend(old);
}

fn stored_keys(stored: &str, assignment: &str) -> Option<Table> {
    match stored.parse::<Table>().ok()?.remove(assignment)? {
        Value::Table(keys) => Some(keys),
        _ => None,
    }
}
