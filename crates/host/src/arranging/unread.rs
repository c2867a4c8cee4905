//! Arranging a submission in a language that whilst cannot read. Its files are known only by their names.

use super::outcome::{Arrangement, Unarranged};
use crate::source::{Source, extension, file_name};

/// The student's files in their places, their further files of the same kind beside the first, and the rest of the starter.
pub fn arrange_unread(
    starter: &[Source],
    student_files: &[String],
    handed_in: &[Source],
    build: &str,
) -> Result<Arrangement, Unarranged> {
    let mut files: Vec<Source> = Vec::new();
    let mut notes: Vec<String> = Vec::new();
    let mut supplied: Vec<String> = Vec::new();
    for given in starter {
        let found = if student_files.contains(&given.path) { find(&given.path, handed_in)? } else { None };
        if found.is_none() {
            supplied.push(given.path.clone());
        }
        files.push(Source::new(&given.path, &found.unwrap_or(given).text));
    }
    for path in student_files.iter().filter(|path| supplied.contains(path)) {
        notes.push(format!("There is no `{}`, so the starter's was used.", file_name(path)));
    }
    let Some(first) = student_files.first().filter(|_| notes.len() < student_files.len()) else {
        return Err(Unarranged::NoFile(format!("There is no file like `{}`.", student_files.join("` or `"))));
    };

    // Further files keep their places in relation to the first.
    let theirs = find(first, handed_in)?.map_or("", |file| folder_of(&file.path));
    for own in handed_in.iter().filter(|own| extension(&own.path) == extension(first)) {
        let Some(relative) = own.path.strip_prefix(theirs) else { continue };
        let path = format!("{}{relative}", folder_of(first));
        if !files.iter().any(|file| file.path.eq_ignore_ascii_case(&path)) {
            files.push(Source::new(path, &own.text));
        }
    }
    Ok(Arrangement { files, build: build.to_owned(), supplied, missing: Vec::new(), notes })
}

/// The file at this path, or else the one with this name.
fn find<'a>(path: &str, handed_in: &'a [Source]) -> Result<Option<&'a Source>, Unarranged> {
    if let Some(exact) = handed_in.iter().find(|file| file.path == path) {
        return Ok(Some(exact));
    }
    let name = file_name(path);
    let named: Vec<&Source> =
        handed_in.iter().filter(|file| file_name(&file.path).eq_ignore_ascii_case(name)).collect();
    match named[..] {
        [first, second, ..] if first.text != second.text => {
            Err(Unarranged::Unclear(format!("both `{}` and `{}` could be the work", first.path, second.path)))
        }
        _ => Ok(named.first().copied()),
    }
}

/// With its last slash.
fn folder_of(path: &str) -> &str {
    path.strip_suffix(file_name(path)).unwrap_or_default()
}
