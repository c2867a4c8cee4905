//! What grading needs of such homework: the starter, the driver, and the recorded cases.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use whilst_adoption::{Case, Homework, Notation, Stored};
use whilst_conformance::Groups;
use whilst_host::{Language, Source};
use whilst_languages::{advice, read_text};

use super::sources::read_sources;
use crate::Pattern;
use crate::assignment::file::{AssignmentFile, DriverFile, LARGEST_FILE, Weight};

/// A driver that whilst has written, as the instructor has left it.
pub(crate) struct WrittenDriver {
    pub(crate) language: Language,
    pub(crate) text: String,
}

pub(crate) struct AdoptedHomework {
    pub(crate) file: DriverFile,
    /// None if the driver is among the assignment's supplied files.
    pub(crate) driver: Option<WrittenDriver>,
    pub(crate) starter: Vec<Source>,
    /// It has no cases until the solution's answers have been recorded.
    pub(crate) recorded: Homework,
    pub(crate) groups: Groups,
}

impl AdoptedHomework {
    pub(in crate::assignment) fn new(
        file: DriverFile,
        whole: &AssignmentFile,
        own_files: &[PathBuf],
    ) -> Result<Self, String> {
        let Some(starter) = whole.oracle.as_ref().and_then(|oracle| oracle.starter.as_ref()) else {
            return Err("`[driver]` needs an `[oracle]` with a `starter`".to_owned());
        };
        if !starter.is_dir() {
            return Err(format!("the starter `{}` is no folder", starter.display()));
        }
        // The assignment's own files may lie in the starter, and are no part of it.
        let mut others: Vec<&Path> = own_files.iter().map(PathBuf::as_path).collect();
        others.extend(file.file.as_deref());
        let sources = read_sources(starter, &others);
        if file.student_files.is_empty() {
            return Err(
                "`student-files` under `[driver]` must name the files that students change".to_owned()
            );
        }
        // Of a module of OCaml, the starter may have only the `.mli`.
        for name in &file.student_files {
            if !sources.iter().any(|source| source.path == *name || source.path == format!("{name}i")) {
                return Err(format!("`student-files` has `{name}`, which is not in `{}`", starter.display()));
            }
        }
        let driver = written_driver(&file)?;
        Ok(AdoptedHomework {
            file,
            driver,
            starter: sources,
            recorded: Homework::default(),
            groups: Groups::default(),
        })
    }

    /// Takes the recorded cases, and gives the topics: each has the points of the `weights`, or else its own.
    pub(in crate::assignment) fn take(
        &mut self,
        stored: Stored,
        weights: &BTreeMap<String, Weight>,
        omit: &[Pattern],
    ) -> Result<Vec<(String, f64)>, String> {
        self.recorded = Homework::try_from(stored).map_err(|error| error.to_string())?;
        let own_cases = self.file.own_cases();
        if let Some(new) = own_cases.iter().find(|own| !self.recorded.has_own_case(own)) {
            return Err(format!(
                "the case `{}` has no recorded answer; run `whilst assignment check` with `--record`",
                new.name
            ));
        }

        let mut topics = self.recorded.weights();
        for (name, weight) in weights {
            let Some(index) = topics.iter().position(|(topic, _)| topic == name) else {
                let advice = advice(name, topics.iter().map(|(topic, _)| topic.as_str()));
                return Err(format!("unknown topic `{name}`; {advice}"));
            };
            match weight.points() {
                Some(points) => topics[index].1 = points,
                None => drop(topics.remove(index)),
            }
        }
        let is_omitted = |case: &Case| omit.iter().any(|pattern| pattern.picks(&case.name, &[]));
        if let Some(idle) =
            omit.iter().find(|pattern| !self.recorded.cases.iter().any(|case| pattern.picks(&case.name, &[])))
        {
            return Err(format!("`omit` has `{}`, which matches no case", idle.text()));
        }
        self.retain(|case| !is_omitted(case) && topics.iter().any(|(topic, _)| topic == case.topic()));
        Ok(topics)
    }

    /// Keeps only some of the cases.
    pub(crate) fn retain(&mut self, keep: impl FnMut(&Case) -> bool) {
        self.recorded.cases.retain(keep);
        self.groups = self.recorded.groups();
    }
}

fn written_driver(file: &DriverFile) -> Result<Option<WrittenDriver>, String> {
    let language = match file.language {
        Notation::Ocaml => Some(Language::Ocaml),
        Notation::Haskell => Some(Language::Haskell),
        _ => None,
    };
    let has_types = file.types.is_some() && file.program.is_some();
    match (&file.file, language) {
        (Some(path), Some(language)) if file.entry.is_some() || has_types => {
            let text = read_text(path, LARGEST_FILE)
                .map_err(|cause| format!("the driver `{}`: {cause}", path.display()))?;
            Ok(Some(WrittenDriver { language, text }))
        }
        (None, _) if has_types => Ok(None),
        _ => Err("`[driver]` needs `types` and `program`, with the driver under `[submission.files]`; \
            or, in OCaml or Haskell, a `file` and an `entry`"
            .to_owned()),
    }
}
