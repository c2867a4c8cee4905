//! A course's starter and solution, and the plan for grading that follows from them.

use crate::error::HostError;
use crate::library::declared::DeclaredValue;
use crate::library::loading::load;
use crate::library::project::{self, Project};
use crate::planning::interface::Interface;
use crate::planning::observing::{self, Planned};
use crate::planning::{entry, summary};
use crate::reading::files;
use crate::signature::Signature;
use crate::source::{Language, Source, file_name};
use crate::types::last_name;
use crate::{building, writing};

/// The code that students start from, and the instructor's solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Course {
    starter: Vec<Source>,
    /// The solution laid over the starter.
    solved: Vec<Source>,
    /// The starter's source files that the solution changes.
    changed: Vec<String>,
}

/// How a course's submissions are built and run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// What students write in.
    pub language: Language,
    /// The function that runs a program.
    pub entry: String,
    /// The programs that it takes.
    pub signature: Signature,
    /// The files that students change and that the entry needs, with the entry's own first.
    pub student_files: Vec<String>,
    /// The text of the driver.
    pub driver: String,
    /// A shell command, in which [`arrange`](crate::arrange) fills in `{{sources}}`.
    pub build: String,
    /// The command that starts the driver.
    pub run: String,
    /// Commands that succeed if the compiler is installed.
    pub needs: Vec<String>,
    /// The Debian packages that provide it.
    pub packages: Vec<String>,
    /// A phrase for the instructor, such as "the store, the output and errors".
    pub observed: String,
    /// Sentences on what is left out, and what is not compared.
    pub remarks: Vec<String>,
}

impl Course {
    /// Takes all text files of each folder. The solution may hold only the files that differ.
    pub fn new(mut starter: Vec<Source>, solution: Vec<Source>) -> Result<Course, HostError> {
        if !starter.iter().any(|file| Language::of_file(&file.path).is_some()) {
            return Err(HostError::OtherLanguage);
        }
        // Where the starter has only `eval.mli`, students start `eval.ml` from nothing.
        for file in &solution {
            let has_interface = starter.iter().any(|given| given.path == format!("{}i", file.path));
            if has_interface && counterpart(file, &starter, &solution).is_none() {
                starter.push(Source::new(&file.path, ""));
            }
        }
        let mut solved = starter.clone();
        let mut changed = Vec::new();
        for file in &solution {
            let Some(at) = counterpart(file, &starter, &solution) else {
                solved.push(file.clone());
                continue;
            };
            if Language::of_file(&file.path).is_some() && files::differ(&starter[at], file) {
                changed.push(starter[at].path.clone());
            }
            solved[at].text.clone_from(&file.text);
        }
        if changed.is_empty() {
            return Err(HostError::NothingDiffers);
        }
        changed.sort();
        Ok(Course { starter, solved, changed })
    }

    /// The solution laid over the starter.
    pub fn files(&self) -> Vec<Source> {
        self.solved.clone()
    }

    /// A shell script to run in a folder that holds [`files`](Self::files). It prints the types that the compiler
    /// infers, for [`plan`](Self::plan).
    pub fn inference_script(&self) -> Option<String> {
        self.changed_in(Language::Ocaml)?;
        Some(building::inference::script(&self.projects(Language::Ocaml).1))
    }

    /// Plans a driver for `entry`, or for the function that seems to run whole programs. `inferred` is what the
    /// [`inference_script`](Self::inference_script) printed.
    pub fn plan(&self, entry: Option<&str>, inferred: &str) -> Result<Plan, HostError> {
        match (self.changed_in(Language::Ocaml), self.changed_in(Language::Haskell)) {
            (Some(ocaml), Some(haskell)) if entry.is_none() => {
                Err(HostError::WhichLanguage { ocaml: ocaml.clone(), haskell: haskell.clone() })
            }
            (Some(_), Some(_)) => match self.plan_in(Language::Ocaml, entry, inferred) {
                Err(HostError::NoSuchEntry { .. }) => self.plan_in(Language::Haskell, entry, inferred),
                other => other,
            },
            (Some(_), None) => self.plan_in(Language::Ocaml, entry, inferred),
            (None, _) => self.plan_in(Language::Haskell, entry, inferred),
        }
    }

    fn changed_in(&self, language: Language) -> Option<&String> {
        self.changed.iter().find(|path| Language::of_file(path) == Some(language))
    }

    /// The starter and the solution. A module has the starter's name in both.
    fn projects(&self, language: Language) -> (Project, Project) {
        let starter = Project::near(language, &self.starter, &self.changed);
        let mut solution = Project::new(language, &[]);
        let (given, added) = self.solved.split_at(self.starter.len());
        for file in given {
            if let Some(module) = starter.module_of(&file.path) {
                solution.add(module, file);
            }
        }
        for file in added {
            let module = project::module_name(file);
            if starter.files(&module).is_empty() {
                solution.add(&module, file);
            }
        }
        (starter, solution)
    }

    fn plan_in(&self, language: Language, name: Option<&str>, inferred: &str) -> Result<Plan, HostError> {
        let (given, solved) = self.projects(language);
        let changed: Vec<String> =
            self.changed.iter().filter_map(|path| given.module_of(path)).map(str::to_owned).collect();
        let starter = load(&given, &changed, &Default::default());
        let solution = load(&solved, &changed, &building::inference::interfaces(inferred));
        let interface_of = |value: &DeclaredValue| {
            let needed = solved.needed_by([value.origin.module.clone()]);
            let imported = needed.iter().flat_map(|module| solved.imports(module)).collect();
            Interface { starter: &starter, solution: &solution, changed: &changed, needed, imported }
        };
        let mut values: Vec<&DeclaredValue> =
            starter.values.iter().filter(|value| solution.value(&value.path).is_some()).collect();
        let is_students = |value: &&DeclaredValue| changed.contains(&value.origin.module);
        let (value, planned) = match name {
            Some(name) => {
                values.retain(|value| value.path == name || value.path.ends_with(&format!(".{name}")));
                if values.iter().any(is_students) {
                    values.retain(is_students);
                }
                match values.as_slice() {
                    [] => return Err(HostError::NoSuchEntry { name: name.to_owned() }),
                    [only] => (*only, observing::plan(&interface_of(only), only)?),
                    _ => entry::choose(&values, interface_of)?,
                }
            }
            None => {
                let students: Vec<&DeclaredValue> = values.iter().copied().filter(is_students).collect();
                // Students may write only the parts, such as the store, of an interpreter that is given.
                entry::choose(&students, interface_of).or_else(|error| match error {
                    HostError::NoEntry { .. } => entry::choose(&values, interface_of).map_err(|_| error),
                    other => Err(other),
                })?
            }
        };
        let needed = interface_of(value).needed;
        let files = needed.iter().rev().flat_map(|module| given.files(module).iter().rev());
        let student_files: Vec<String> =
            files.map(|file| file.path.clone()).filter(|path| self.changed.contains(path)).collect();
        if student_files.is_empty() {
            let reason = "it uses no file that the solution changes".to_owned();
            return Err(HostError::Undrivable { entry: last_name(&value.path).to_owned(), reason });
        }
        let name = entry::distinct_name(value, &values).to_owned();
        Ok(self.describe(language, name, student_files, &planned))
    }

    fn describe(
        &self,
        language: Language,
        entry: String,
        student_files: Vec<String>,
        planned: &Planned,
    ) -> Plan {
        let toolchain = building::toolchain::of(language, &self.starter);
        Plan {
            language,
            entry,
            signature: writing::signature::of(&planned.driver.grammar, language),
            student_files,
            driver: writing::driver(&planned.driver, language),
            build: toolchain.build,
            run: building::toolchain::RUN.to_owned(),
            needs: vec![toolchain.check.to_owned()],
            packages: vec![toolchain.package.to_owned()],
            observed: summary::observed(planned),
            remarks: summary::remarks(planned),
        }
    }
}

/// Which of the starter's files `file` replaces: the one at its path, or else the only one of its name.
fn counterpart(file: &Source, starter: &[Source], solution: &[Source]) -> Option<usize> {
    let namesakes = |files: &[Source]| -> Vec<usize> {
        (0..files.len()).filter(|&at| file_name(&files[at].path) == file_name(&file.path)).collect()
    };
    match (namesakes(starter).as_slice(), namesakes(solution).as_slice()) {
        ([only], [_]) => Some(*only),
        _ => starter.iter().position(|given| given.path == file.path),
    }
}
