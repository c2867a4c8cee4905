//! The autograder's zip: whilst itself, the assignment with every file that it names, and two scripts.

use std::fs;
use std::io::{self, Cursor, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use toml::{Table, Value};
use walkdir::WalkDir;
use whilst_core::Bracketing;
use whilst_languages::Language;
use zip::write::SimpleFileOptions;

use super::scripts::{self, Link};
use crate::assignment::Work;
use crate::assignment::extend::paths;
use crate::error::At;
use crate::machine::Packages;
use crate::need::Package;
use crate::scratch::ScratchFolder;
use crate::{Assignment, GradeError, files, oracle};

/// How a program for Linux starts.
const ELF: &[u8] = b"\x7FELF";
/// Where its header says which processor it is for, and what it says for x86-64, which Gradescope runs.
const PROCESSOR: Range<usize> = 18..20;
const X86_64: &[u8] = &[0x3E, 0];

/// Where `assignment.toml` looks for its packages.
const PACKAGES: &str = "assignment.packages";

/// What `assignment.toml` gives as the place of the solution. Nothing is there.
const NO_SOLUTION: &str = "./no-solution";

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
    let program = program_for_gradescope(binary)?;
    if assignment.late.as_ref().is_some_and(|policy| !policy.has_zone()) {
        return Err(GradeError::Usage(
            "Gradescope's times have a zone, so `due` needs one too, as in 2027-03-02T23:59:59-08:00"
                .to_owned(),
        ));
    }

    let mut entries: Entries = vec![("whilst".to_owned(), program)];
    let loader = if binary.is_none() { add_libraries(&mut entries)? } else { None };
    let packages = Packages::of(assignment);
    let links = add_packages(&packages, &mut entries)?;
    add_assignment(assignment, &mut entries)?;

    let setup = scripts::setup(system_packages(assignment, &packages), links);
    let run = scripts::run_autograder(loader.as_deref(), minutes);
    for (name, script) in [("setup.sh", setup), ("run_autograder", run)] {
        let script = script.map_err(io::Error::other).at("write", output)?;
        entries.push((name.to_owned(), script.into()));
    }
    files::write_whole(output, &zip(&entries).at("write", output)?)
}

/// The bytes of the `binary`, or else of this program.
fn program_for_gradescope(binary: Option<&Path>) -> Result<Vec<u8>, GradeError> {
    let this_program = std::env::current_exe().at("find", Path::new("whilst"))?;
    let path = binary.unwrap_or(&this_program);
    let program = fs::read(path).at("read", path)?;
    if !program.starts_with(ELF) || program.get(PROCESSOR) != Some(X86_64) {
        return Err(GradeError::Usage(
            "Gradescope runs x86-64 Linux: give a whilst built for that with `--binary`".to_owned(),
        ));
    }
    Ok(program)
}

/// Adds the shared libraries that this program has loaded, and gives the name of the loader among them.
fn add_libraries(entries: &mut Entries) -> Result<Option<String>, GradeError> {
    let libraries = loaded_libraries();
    for library in &libraries {
        let contents = fs::read(library).at("read", library)?;
        entries.push((format!("lib/{}", short_name(library)), contents));
    }
    Ok(libraries.iter().map(|library| short_name(library)).find(|name| name.starts_with("ld-")))
}

/// Linux lists a process's memory with a line for each mapping, which ends in the path of its file.
fn loaded_libraries() -> Vec<PathBuf> {
    let maps = fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let mapped = maps.lines().filter_map(|line| Some(PathBuf::from(&line[line.find('/')?..])));
    let mut libraries: Vec<PathBuf> = mapped.filter(|path| files::name_of(path).contains(".so")).collect();
    libraries.dedup();
    libraries
}

/// `libz.so.1` for `libz.so.1.2.13`. A program asks for a library by its name up to the major version.
fn short_name(library: &Path) -> String {
    let name = files::name_of(library);
    let Some((stem, version)) = name.split_once(".so.") else { return name };
    let major = version.split('.').next().unwrap_or_default();
    format!("{stem}.so.{major}")
}

/// What `setup.sh` installs from Ubuntu: the assignment's `packages`, and what whilst itself needs for it.
fn system_packages(assignment: &Assignment, provided: &Packages) -> Vec<String> {
    let mut all = assignment.recipe.packages.clone();
    if matches!(assignment.work, Work::Proof(_) | Work::Equivalence(_)) {
        all.push("z3".to_owned());
    }
    for package in &provided.provided {
        let runtime = if matches!(package, Package::Node(_)) { "nodejs" } else { "python3" };
        all.push(runtime.to_owned());
    }
    all.sort();
    all.dedup();
    all
}

/// Adds the files of the provided packages, and gives the links among them. `setup.sh` makes those.
fn add_packages(packages: &Packages, entries: &mut Entries) -> Result<Vec<Link>, GradeError> {
    let scratch = ScratchFolder::new()?;
    let folder = scratch.path().join(PACKAGES);
    fs::create_dir(&folder).at("make", &folder)?;
    packages.copy_for_image(&folder)?;

    let mut links: Vec<Link> = Vec::new();
    let walk = WalkDir::new(&folder).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != "__pycache__") {
        let entry = entry.at("read", &folder)?;
        let path = entry.path();
        let name = files::with_slashes(path.strip_prefix(scratch.path()).unwrap_or(path));
        if entry.file_type().is_symlink() {
            let target = fs::read_link(path).at("read", path)?;
            links.push(Link { target: files::with_slashes(&target), path: name });
        } else if entry.file_type().is_file() {
            let contents = fs::read(path).at("read", path)?;
            entries.push((name, for_any_python(contents)));
        }
    }
    Ok(links)
}

/// pip starts a package's commands with the path of this machine's Python, which the image does not have.
fn for_any_python(contents: Vec<u8>) -> Vec<u8> {
    let first_line = contents.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if first_line.starts_with(b"#!") && String::from_utf8_lossy(first_line).contains("/python") {
        return [b"#!/usr/bin/env python3", &contents[first_line.len()..]].concat();
    }
    contents
}

/// Adds `assignment.toml` and every file that it names. In the copy, each is named by its place in the zip.
fn add_assignment(assignment: &Assignment, entries: &mut Entries) -> Result<(), GradeError> {
    let mut table = assignment.table.clone();
    table.insert("title".to_owned(), assignment.title.as_str().into());
    // They are written out below, together with those of the course.
    table.remove("rules");
    if let Some(Value::Table(oracle)) = table.get_mut("oracle") {
        oracle.remove("solution");
    }

    for (index, (key, value)) in paths(&mut table).into_iter().enumerate() {
        if key == "readable" {
            // These are folders of the machine that grades, and not the assignment's own files.
            continue;
        }
        let place = format!("{key}-{index}");
        if key == "course" {
            // A course file may extend others, so what it comes to is written out.
            entries.push((place.clone(), course_file(&assignment.language).to_string().into()));
        } else {
            add_file_or_folder(assignment, Path::new(value.as_str().unwrap_or_default()), &place, entries)?;
        }
        *value = Value::String(format!("./{place}"));
    }
    if let Some(Value::Table(oracle)) = table.get_mut("oracle") {
        oracle.insert("solution".to_owned(), NO_SOLUTION.into());
    }
    add_rules(assignment, &mut table, entries);
    entries.push(("assignment.toml".to_owned(), table.to_string().into()));
    Ok(())
}

/// Adds each file of rules as it was read, in the order in which they hold, and names them in the `table`.
fn add_rules(assignment: &Assignment, table: &mut Table, entries: &mut Entries) {
    let mut names: Vec<Value> = Vec::new();
    for (index, file) in assignment.rule_files.iter().enumerate() {
        let place = format!("rules-{index}.rules");
        names.push(format!("./{place}").into());
        entries.push((place, file.text.clone().into()));
    }
    if !names.is_empty() {
        table.insert("rules".to_owned(), names.into());
    }
}

fn add_file_or_folder(
    assignment: &Assignment,
    source: &Path,
    place: &str,
    entries: &mut Entries,
) -> Result<(), GradeError> {
    if !source.is_dir() {
        entries.push((place.to_owned(), fs::read(source).at("read", source)?));
        return Ok(());
    }
    let wanted = match &assignment.oracle {
        Some(oracle) => oracle::files_without_solution(source, oracle),
        None => files::files_in(source),
    };
    for file in wanted {
        let path = source.join(&file);
        let contents = fs::read(&path).at("read", &path)?;
        entries.push((format!("{place}/{}", file.display()), contents));
    }
    Ok(())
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
        let is_program = contents.starts_with(b"#!") || contents.starts_with(ELF);
        // Other files are for their owner only, since they have the hidden cases.
        let mode = if is_program { 0o755 } else { 0o600 };
        archive.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
        archive.write_all(contents)?;
    }
    Ok(archive.finish()?.into_inner())
}
