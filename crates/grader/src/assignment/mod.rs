//! Assignments: what is asked, what it is worth, and how submissions are run.

mod cases;
mod check;
pub(crate) mod derivation;
pub(crate) mod extend;
pub(crate) mod file;
pub(crate) mod late;
mod load;
mod marks;
pub(crate) mod program;
pub(crate) mod proof;
mod template;
mod versions;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use whilst_conformance::{Exam, Question};
use whilst_languages::Language;
use whilst_sandbox::Bounds;

use crate::{Cause, Pattern};
use derivation::DerivationHomework;
use file::{Allowances, Recipe};
use late::LatePolicy;
use marks::Marks;
use program::{Baseline, ProgramHomework};
use proof::ProofHomework;

/// What students hand in.
pub(crate) enum Work {
    Interpreter(Box<Exam>),
    Program(Box<ProgramHomework>),
    Derivation(DerivationHomework),
    Proof(Box<ProofHomework>),
}

/// One case of an assignment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Listing {
    /// `topic/name`.
    pub name: String,
    /// Its tags.
    pub tags: Vec<String>,
    /// Whether it counts toward the score.
    pub scored: bool,
    /// Whether it counts toward extra credit instead.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub extra: bool,
    /// Whether students are kept from seeing it.
    pub hidden: bool,
    /// What an interpreter gets on standard input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
}

impl Listing {
    pub(crate) fn is_picked_by(&self, pattern: &Pattern) -> bool {
        pattern.picks(&self.name, &self.tags)
    }
}

/// An assignment, read and checked.
pub struct Assignment {
    pub(crate) name: String,
    /// The name or the path by which it was asked for.
    pub(crate) given_name: String,
    pub(crate) title: String,
    pub(crate) language: Language,
    pub(crate) work: Work,
    /// Each topic with its points, which are 0 for advice and extra credit, in the order of the file.
    pub(crate) topics: Vec<(String, f64)>,
    /// The topics of extra credit, with their points.
    pub(crate) extra: BTreeMap<String, f64>,
    /// Those of them that earn nothing unless every case passes.
    pub(crate) all_or_nothing: BTreeSet<String>,
    pub(crate) marks: Marks,
    pub(crate) late: Option<LatePolicy>,
    pub(crate) hidden: Vec<Pattern>,
    /// The mistakes and the cases on which no advice is given.
    pub(crate) quiet: Vec<Pattern>,
    pub(crate) recipe: Recipe,
    pub(crate) limits: Allowances,
    /// Its file, merged with all that it extends.
    pub(crate) table: toml::Table,
    /// The files that it was read from, which submissions must not see.
    pub(crate) sources: Vec<PathBuf>,
    /// The names of the cases that its author has added.
    pub(crate) own_cases: BTreeSet<String>,
    left_out: Vec<String>,
    warnings: Vec<String>,
}

impl Assignment {
    /// Every case.
    pub fn cases(&self) -> Vec<Listing> {
        let listing = |name: &str, question: Option<&Question>| {
            let tags = question.map(|question| question.tags.clone()).unwrap_or_default();
            Listing {
                name: name.to_owned(),
                scored: !question.is_some_and(|question| question.is_open) && self.points(name) > 0.0,
                extra: !question.is_some_and(|question| question.is_open) && self.is_extra(name),
                hidden: self.hides(name, &tags),
                tags,
                input: question.map(|question| question.input.clone()),
            }
        };
        match &self.work {
            Work::Interpreter(exam) => {
                exam.questions().iter().map(|question| listing(&question.name, Some(question))).collect()
            }
            Work::Derivation(homework) => homework.names().map(|name| listing(&name, None)).collect(),
            Work::Proof(homework) => homework.names().map(|name| listing(&name, None)).collect(),
            Work::Program(homework) => homework.names().map(|name| listing(name, None)).collect(),
        }
    }

    /// The author's own cases that are never asked: the syntax or the protocol cannot express them, their
    /// settings are not in force, or an earlier case has the same program.
    pub fn left_out(&self) -> &[String] {
        &self.left_out
    }

    /// What its author should know of how its files were read, and of what its cases cannot measure.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Where its Python and Node packages are: beside its file or, for a built-in one, in the current folder.
    pub(crate) fn packages_folder(&self) -> PathBuf {
        let folder = Path::new(&self.given_name).with_file_name(format!("{}.packages", self.name));
        folder.canonicalize().or_else(|_| std::path::absolute(&folder)).unwrap_or(folder)
    }

    /// What it is called in reports.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Its exam, if the homework is an interpreter.
    pub fn exam(&self) -> Option<&Exam> {
        if let Work::Interpreter(exam) = &self.work { Some(exam) } else { None }
    }

    /// What can be had without work, if the homework is a program.
    pub(crate) fn baseline(&self) -> Option<&Baseline> {
        if let Work::Program(homework) = &self.work { Some(&homework.baseline) } else { None }
    }

    /// The constructs of `core`, for the audit of the suite.
    #[doc(hidden)]
    pub fn core(&self) -> &[String] {
        &self.marks.core
    }

    /// The points of the topic of a case.
    pub(crate) fn points(&self, case: &str) -> f64 {
        self.topics
            .iter()
            .find(|(topic, _)| case.split('/').next() == Some(topic))
            .map_or(0.0, |(_, points)| *points)
    }

    pub(crate) fn is_extra(&self, case: &str) -> bool {
        case.split('/').next().is_some_and(|topic| self.extra.contains_key(topic))
    }

    pub(crate) fn is_quiet_about(&self, cause: &Cause) -> bool {
        let is_quiet = |name: &String| self.quiet.iter().any(|pattern| pattern.picks(name, &[]));
        !cause.scored && (cause.mistake.iter().any(is_quiet) || cause.cases.iter().all(is_quiet))
    }

    pub(crate) fn hides(&self, case: &str, tags: &[String]) -> bool {
        self.hidden.iter().any(|pattern| pattern.picks(case, tags))
    }

    pub(crate) fn bounds(&self, building: bool) -> Bounds {
        let Allowances {
            seconds,
            memory_mib,
            output_mib,
            file_mib,
            processes,
            build_seconds,
            build_memory_mib,
            ..
        } = self.limits;
        let (seconds, memory, processes) = if building {
            (build_seconds, build_memory_mib, 4 * processes)
        } else {
            (seconds, memory_mib, processes)
        };
        Bounds {
            cpu: Duration::from_secs_f64(seconds),
            // A busy machine takes its toll on the clock, not on processor time.
            wall: Duration::from_secs_f64(2.0 * seconds),
            memory_bytes: u64::from(memory) << 20,
            processes: u64::from(processes),
            output_bytes: (output_mib as usize).saturating_mul(1 << 20),
            file_bytes: u64::from(file_mib) << 20,
        }
    }
}
