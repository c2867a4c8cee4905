//! The autograder's zip.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use toml::{Table, Value};
use walkdir::WalkDir;
use whilst_core::Bracketing;
use whilst_languages::Language;
use zip::write::SimpleFileOptions;

use super::results;
use crate::assignment::Work;
use crate::assignment::extend::paths;
use crate::error::At;
use crate::machine::{Package, Packages};
use crate::scratch::ScratchFolder;
use crate::{Assignment, GradeError, files};

/// The ELF header's number for x86-64, which is what Gradescope runs.
const X86_64: [u8; 2] = [0x3E, 0];

/// The rest is for starting up and for writing the feedback.
const SECONDS_USED_PER_MINUTE: u64 = 54;

/// Where `assignment.toml` looks for its packages.
const PACKAGES: &str = "assignment.packages";

/// Each file of the zip, by its path.
type Entries = Vec<(String, Vec<u8>)>;

/// Writes the autograder's zip. It carries `binary`, or else this program with its own C library,
/// which may be newer than the image's. Gradescope is taken to allow a run so many `minutes`.
pub fn bundle(
    assignment: &Assignment,
    binary: Option<&Path>,
    minutes: u32,
    output: &Path,
) -> Result<(), GradeError> {
    let own = std::env::current_exe().at("find", Path::new("whilst"))?;
    let path = binary.unwrap_or(&own);
    let program = fs::read(path).at("read", path)?;
    if !program.starts_with(b"\x7FELF") || program.get(18..20) != Some(&X86_64) {
        return Err(GradeError::Usage(
            "Gradescope runs x86-64 Linux: give a whilst built for that with `--binary`".to_owned(),
        ));
    }
    if assignment.late.as_ref().is_some_and(|policy| !policy.has_zone()) {
        return Err(GradeError::Usage(
            "Gradescope's times have a zone, so `due` needs one too, as in 2027-03-02T23:59:59-08:00"
                .to_owned(),
        ));
    }

    let mut entries: Entries = vec![("whilst".to_owned(), program)];
    let libraries = if binary.is_none() { loaded_libraries() } else { Vec::new() };
    for library in &libraries {
        entries.push((format!("lib/{}", short_name(library)), fs::read(library).at("read", library)?));
    }
    let packages = Packages::of(assignment);
    let links = add_packages(&packages, &mut entries)?;
    let table = relocate(assignment, &mut entries)?;
    entries.push(("assignment.toml".to_owned(), table.to_string().into()));

    let system = system_packages(assignment, &packages);
    let setup = format!(include_str!("setup.sh"), packages = quoted(&system), links = quoted(&links));
    entries.push(("setup.sh".to_owned(), setup.into()));
    entries.push(("run_autograder".to_owned(), launcher(&libraries, minutes).into()));
    files::write_whole(output, &zip(&entries).at("write", output)?)
}

fn quoted(words: &[String]) -> String {
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}

fn launcher(libraries: &[PathBuf], minutes: u32) -> String {
    let loader = libraries.iter().map(|library| short_name(library)).find(|name| name.starts_with("ld-"));
    let start = loader.map(|loader| format!("\"$source/lib/{loader}\" --library-path \"$source/lib\" "));
    format!(
        include_str!("run_autograder"),
        not_graded = quoted(&[results::not_graded(None).to_string()]),
        start = start.unwrap_or_default(),
        seconds = u64::from(minutes) * SECONDS_USED_PER_MINUTE
    )
}

/// What `setup.sh` installs from Ubuntu: the assignment's `packages`, and what whilst itself needs for it.
fn system_packages(assignment: &Assignment, provided: &Packages) -> Vec<String> {
    let mut all = assignment.recipe.packages.clone();
    if matches!(assignment.work, Work::Proof(_)) {
        all.push("z3".to_owned());
    }
    for package in &provided.provided {
        all.push(if matches!(package, Package::Node(_)) { "nodejs" } else { "python3" }.to_owned());
    }
    all.sort();
    all.dedup();
    all
}

/// Gives each link among the packages, as its target and then its path. `setup.sh` makes those.
fn add_packages(packages: &Packages, entries: &mut Entries) -> Result<Vec<String>, GradeError> {
    let scratch = ScratchFolder::new()?;
    let folder = scratch.path().join(PACKAGES);
    fs::create_dir(&folder).at("make", &folder)?;
    packages.copy_for_image(&folder)?;

    let mut links: Vec<String> = Vec::new();
    let walk = WalkDir::new(&folder).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != "__pycache__") {
        let entry = entry.at("read", &folder)?;
        let path = entry.path();
        let name = with_slashes(path.strip_prefix(scratch.path()).unwrap_or(path));
        if entry.file_type().is_symlink() {
            links.extend([with_slashes(&fs::read_link(path).at("read", path)?), name]);
        } else if entry.file_type().is_file() {
            entries.push((name, for_any_python(fs::read(path).at("read", path)?)));
        }
    }
    Ok(links)
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// pip starts a package's commands with the path of this machine's Python.
fn for_any_python(contents: Vec<u8>) -> Vec<u8> {
    let first_line = contents.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if first_line.starts_with(b"#!") && String::from_utf8_lossy(first_line).contains("/python") {
        return [b"#!/usr/bin/env python3", &contents[first_line.len()..]].concat();
    }
    contents
}

/// A library is asked for by its name up to the major version.
fn short_name(library: &Path) -> String {
    let name = files::name_of(library);
    match name.split_once(".so.") {
        Some((stem, version)) => format!("{stem}.so.{}", version.split('.').next().unwrap_or("")),
        None => name,
    }
}

fn loaded_libraries() -> Vec<PathBuf> {
    let maps = fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let mapped = maps.lines().filter_map(|line| Some(PathBuf::from(&line[line.find('/')?..])));
    let mut libraries: Vec<PathBuf> = mapped.filter(|path| files::name_of(path).contains(".so")).collect();
    libraries.dedup();
    libraries
}

/// The assignment with every file that it names added to `entries`, and named by its place there.
fn relocate(assignment: &Assignment, entries: &mut Entries) -> Result<Table, GradeError> {
    let mut table = assignment.table.clone();
    table.insert("title".to_owned(), assignment.title.as_str().into());
    for (index, (key, value)) in
        paths(&mut table).into_iter().enumerate().filter(|(_, (key, _))| *key != "readable")
    {
        let (from, to) = (PathBuf::from(value.as_str().unwrap_or_default()), format!("{key}-{index}"));
        match key {
            // A course file may extend others, so what it comes to is written out.
            "course" => entries.push((to.clone(), course_file(&assignment.language).to_string().into())),
            _ if from.is_dir() => {
                for file in files::files_in(&from) {
                    entries.push((
                        format!("{to}/{}", file.display()),
                        fs::read(from.join(&file)).at("read", &from.join(&file))?,
                    ));
                }
            }
            _ => entries.push((to.clone(), fs::read(&from).at("read", &from)?)),
        }
        *value = Value::String(format!("./{to}"));
    }
    Ok(table)
}

fn course_file(Language { dialect, settings, notation, .. }: &Language) -> Table {
    let course = json!({
        "version": 1,
        "dialect": dialect.name(),
        "settings": settings.pairs().into_iter().collect::<Json>(),
        "rule-names": notation.rule_names,
        "notation": {
            "angle-brackets": notation.angle_brackets,
            "big-arrow": notation.big_arrow,
            "small-arrow": notation.small_arrow,
            "state-letter": notation.state_letter,
            "term-letter": notation.term_letter,
            "bracketing": if notation.bracketing == Bracketing::Full { "full" } else { "minimal" },
            "bare-traces": notation.bare_traces,
        },
    });
    Table::try_from(course).unwrap_or_default()
}

fn zip(entries: &[(String, Vec<u8>)]) -> io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        let is_program = contents.starts_with(b"#!") || contents.starts_with(b"\x7FELF");
        let mode = if is_program { 0o755 } else { 0o600 };
        archive.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
        archive.write_all(contents)?;
    }
    Ok(archive.finish()?.into_inner())
}
