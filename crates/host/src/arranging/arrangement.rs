//! Putting a student's files, the starter's and the driver together.

use super::constructors;
use super::finding::{self, Search};
use super::outcome::{Arrangement, Unarranged};
use crate::building::{sources, toolchain};
use crate::library::loading::load;
use crate::library::project::{self, Project, is_interface};
use crate::reading::token::Kind;
use crate::reading::{files, haskell};
use crate::source::{Language, Source, extension, file_name, folder};
use crate::types::last_name;

/// Stands in for OCaml's `Scanf` in work that uses it.
const SCANF: &str = "(* The library's scanf reads ahead, and would take the cases that follow. *)
include Stdlib.Scanf
let scanf format = sscanf (read_line () ^ \"\\n\") format
";

/// A submission while it is being put together.
struct Assembly<'a> {
    starter: &'a Project,
    /// The files handed in that have not been given a place yet.
    unplaced: Vec<Source>,
    project: Project,
    /// The paths of the student's own files in `project`.
    own: Vec<String>,
    notes: Vec<String>,
}

/// The files to build for one submission. `student_files`, `driver` and `build` are those of the [`Plan`](crate::Plan).
pub fn arrange(
    language: Language,
    starter: &[Source],
    student_files: &[String],
    handed_in: &[Source],
    driver: &str,
    build: &str,
) -> Result<Arrangement, Unarranged> {
    let mut starter = starter.to_vec();
    for path in student_files {
        if !starter.iter().any(|file| file.path == *path) {
            starter.push(Source::new(path, ""));
        }
    }
    let given = Project::near(language, &starter, student_files);
    let mut assembly = Assembly {
        starter: &given,
        unplaced: finding::sources(language, handed_in),
        project: Project::new(language, &[]),
        own: Vec::new(),
        notes: Vec::new(),
    };
    for (index, path) in student_files.iter().enumerate() {
        assembly.place_student_file(&starter, path, driver, index == 0)?;
    }
    assembly.add_given_files(student_files);
    assembly.add_helpers(student_files.first().map_or("", |path| folder(path)));

    assembly.project.add("Scanf", &Source::new("scanf.ml", SCANF));

    let changed: Vec<String> =
        student_files.iter().filter_map(|path| given.module_of(path)).map(str::to_owned).collect();
    let driver_file = Source::new(language.driver_file(), driver);
    let needed = assembly.project.needed_by(project::imports(&driver_file));
    let mut built = Project::new(language, &[]);
    let mut files = Vec::new();
    let mut supplied = Vec::new();
    for module in &needed {
        for file in assembly.project.files(module) {
            let ready = ready(file, module, changed.contains(module));
            if !assembly.own.contains(&file.path) {
                supplied.push(ready.path.clone());
                assembly.notes.extend(note_on_copy(file, &assembly.unplaced));
            }
            built.add(module, &ready);
            files.push(ready);
        }
    }
    let declared = |project: &Project| load(project, &changed, &Default::default());
    let (driver, missing) = constructors::fill_in(language, driver, &declared(&given), &declared(&built))?;
    let build = command(language, build, &files);
    supplied.push(driver_file.path.clone());
    files.push(Source { text: driver, ..driver_file });
    Ok(Arrangement { files, build, supplied, missing, notes: assembly.notes })
}

impl Assembly<'_> {
    fn place_student_file(
        &mut self,
        starter: &[Source],
        path: &str,
        driver: &str,
        is_essential: bool,
    ) -> Result<(), Unarranged> {
        let language = self.project.language;
        let (Some(wanted), Some(module)) =
            (starter.iter().find(|file| file.path == path), self.starter.module_of(path))
        else {
            return Err(Unarranged::Unclear(format!("the assignment's starter has no source file {path}")));
        };
        let tokens = files::tokens(language.driver_file(), driver);
        let called = tokens
            .iter()
            .filter(|token| token.kind == Kind::Lower && token.text.starts_with(&format!("{module}.")));
        let called = called.map(|token| last_name(token.text)).collect();
        let search = Search { language, starter, wanted, called, is_essential };
        let Some(found) = search.among(&self.unplaced)?.cloned() else {
            if is_essential {
                return Err(Unarranged::NoFile(format!("{} was not handed in", file_name(path))));
            }
            // The starter's interface would hide what the student has added.
            if !is_interface(wanted) {
                self.notes.push(format!("{} was not handed in, so the starter's was used.", file_name(path)));
                self.project.add(module, wanted);
            }
            return Ok(());
        };
        if file_name(&found.path) != file_name(path) {
            self.notes.push(format!("{} was taken to be {}.", found.path, file_name(path)));
        }
        self.unplaced.retain(|file| file.path != found.path);
        self.add_own(module, Source::new(compiled_path(path), files::code(&found)));
        Ok(())
    }

    fn add_own(&mut self, module: &str, file: Source) {
        self.project.add(module, &file);
        self.own.push(file.path);
    }

    fn add_given_files(&mut self, student_files: &[String]) {
        for (module, files) in &self.starter.modules {
            for file in files.iter().filter(|file| !student_files.contains(&file.path)) {
                self.project.add(module, file);
            }
        }
    }

    /// The student's further modules go beside the entry's file, at paths made from their names.
    fn add_helpers(&mut self, home: &str) {
        let language = self.project.language;
        let helpers = Project::near(language, &self.unplaced, &[]);
        let driver = project::module_name(&Source::new(language.driver_file(), ""));
        for (module, files) in &helpers.modules {
            if !module.starts_with(|c: char| c.is_ascii_alphabetic())
                || !self.starter.files(module).is_empty()
                || *module == driver
            {
                continue;
            }
            for file in files {
                let mut name = module.clone();
                if language == Language::Ocaml && file_name(&file.path).starts_with(char::is_lowercase) {
                    name = name[..1].to_lowercase() + &name[1..];
                }
                let path = format!("{home}/{name}.{}", extension(&file.path));
                self.add_own(
                    module,
                    Source::new(compiled_path(path.trim_start_matches('/')), files::code(file)),
                );
            }
        }
    }
}

/// Literate Haskell is built without its prose.
fn compiled_path(path: &str) -> String {
    path.strip_suffix(".lhs").map_or_else(|| path.to_owned(), |base| format!("{base}.hs"))
}

/// A Haskell file needs the header by which the driver imports it, and a student's file has to export all.
fn ready(file: &Source, module: &str, is_students: bool) -> Source {
    let path = compiled_path(&file.path);
    let code = files::code(file);
    let is_haskell = Language::of_file(&path) == Some(Language::Haskell);
    if is_haskell && (is_students || haskell::header::declared_name(&code).as_deref() != Some(module)) {
        return Source { text: haskell::header::opened(&code, &path, module), path };
    }
    Source::new(path, code)
}

fn note_on_copy(given: &Source, handed_in: &[Source]) -> Option<String> {
    let name = file_name(&given.path);
    let copies: Vec<&Source> = handed_in.iter().filter(|file| finding::is_at(file, name)).collect();
    if copies.is_empty() || copies.iter().any(|copy| !files::differ(copy, given)) {
        return None;
    }
    Some(format!("Your {name} differs from the one that was given. The given one was used."))
}

fn command(language: Language, build: &str, files: &[Source]) -> String {
    let mut words = Vec::new();
    if language == Language::Ocaml {
        words.extend(sources::ocaml_folders(files));
        words.extend(sources::ocaml_libraries(files));
    }
    words.extend(files.iter().flat_map(sources::compiled));
    let mut commands: Vec<String> = files.iter().filter_map(sources::generator).collect();
    commands.push(build.replace(toolchain::SOURCES, &words.join(" ")));
    commands.join(" && ")
}
