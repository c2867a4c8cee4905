//! Reading a course's starter and solution, to write its driver and its assignment.

use std::path::Path;

use serde_json::json;
use whilst_core::Monitor;
use whilst_host::{Course, HostError, Plan};

use super::contained::contained;
use crate::assignment::adopted::read_sources;
use crate::assignment::template;
use crate::running::Executor;
use crate::{Assignment, GradeError, files};

/// The assignment under whose limits a course is read, before it has one of its own.
const LIMITS_OF: &str = "imp";

/// A driver for a course, and what is needed to write its assignment.
#[doc(hidden)]
pub struct Survey(Plan);

/// How an assignment's file names the others.
#[doc(hidden)]
#[allow(missing_docs)]
pub struct FileNames<'a> {
    pub title: &'a str,
    pub solution: &'a str,
    pub starter: &'a str,
    pub answers: &'a str,
    pub driver: &'a str,
}

impl Survey {
    /// Reads the two folders. Without an `entry`, it looks for the function that runs whole programs.
    pub fn of(
        starter: &Path,
        solution: &Path,
        entry: Option<&str>,
        no_sandbox: bool,
        monitor: &Monitor,
    ) -> Result<Survey, GradeError> {
        if let Some(file) = [starter, solution].into_iter().find(|path| !path.is_dir()) {
            return Err(GradeError::Usage(format!("`{}` must be a folder", file.display())));
        }
        let assignment = Assignment::load(LIMITS_OF, &[])?;
        contained(&assignment, no_sandbox, monitor, |executor| plan(executor, starter, solution, entry))
            .map(Survey)
    }

    /// The driver's text.
    pub fn driver(&self) -> &str {
        &self.0.driver
    }

    /// The extension of its file.
    pub fn extension(&self) -> &str {
        self.0.language.driver_file().rsplit('.').next().unwrap_or_default()
    }

    /// The text of the assignment's file.
    pub fn assignment(&self, names: &FileNames<'_>) -> Result<String, GradeError> {
        let plan = &self.0;
        let mut expect: Vec<String> =
            plan.student_files.iter().map(|path| files::name_of(Path::new(path))).collect();
        expect.push(format!("*.{}", self.extension()));
        let context = json!({
            "title": names.title,
            "solution": names.solution,
            "starter": names.starter,
            "answers": names.answers,
            "driver": names.driver,
            "language": plan.language.name(),
            "entry": plan.entry,
            "student_files": plan.student_files,
            "expect": expect,
            "build": plan.build,
            "run": plan.run,
            "needs": plan.needs,
            "packages": plan.packages,
        });
        template::for_adopted(&context).map_err(|error| GradeError::Usage(error.to_string()))
    }
}

/// The compiler is asked for the types that the solution leaves out, which runs none of its code.
pub(super) fn plan(
    executor: &Executor<'_>,
    starter: &Path,
    solution: &Path,
    entry: Option<&str>,
) -> Result<Plan, GradeError> {
    let refusal = |error: HostError| GradeError::Usage(error.to_string());
    let course = Course::new(read_sources(starter, &[solution]), read_sources(solution, &[starter]))
        .map_err(refusal)?;
    let Some(script) = course.inference_script() else { return course.plan(entry, "").map_err(refusal) };

    let folder = executor.work_folder();
    files::write_sources(folder.path(), &course.files())?;
    let cell = executor.cell(folder.path())?;
    let compiler = executor.run_script(&cell, "ocamlc -version")?;
    if !compiler.succeeded() {
        return Err(GradeError::MissingToolchain {
            command: "ocamlc".to_owned(),
            detail: compiler.text.trim().to_owned(),
            advice: "Install OCaml. On Debian or Ubuntu: apt-get install ocaml-nox".to_owned(),
        });
    }
    course.plan(entry, &executor.output_of(&cell, &script)?).map_err(refusal)
}
