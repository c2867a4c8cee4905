//! Reading an assignment, and preparing its cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use whilst_conformance::Specification;
use whilst_languages::{Course, Language, Selection, word};

use super::derivation::DerivationHomework;
use super::extend::{self, BUILT_IN};
use super::file::{AssignmentFile, Weight};
use super::program::ProgramHomework;
use super::proof::ProofHomework;
use super::{Assignment, Work, cases, check};
use crate::GradeError;

impl Assignment {
    /// The names of the built-in assignments.
    pub fn built_in() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// The title of an assignment, without preparing its cases.
    pub fn title_of(name: &str) -> Option<String> {
        Some(extend::resolve(name, Path::new(""), &mut Vec::new()).ok()?.get("title")?.as_str()?.to_owned())
    }

    /// A built-in assignment, or else the file called `name`. The cases in the `more_cases` folders are added.
    pub fn load(name: &str, more_cases: &[PathBuf]) -> Result<Assignment, GradeError> {
        let invalid = |fault: String| GradeError::Assignment { name: name.to_owned(), fault };
        let mut sources: Vec<PathBuf> = Vec::new();
        let table = extend::resolve(name, Path::new(""), &mut sources).map_err(invalid)?;
        let mut file: AssignmentFile =
            table.clone().try_into().map_err(|error: toml::de::Error| invalid(error.message().to_owned()))?;
        let language = language(&file).map_err(invalid)?;
        check::check_limits(&file.limits).map_err(invalid)?;
        let in_order =
            table.get("topics").and_then(toml::Value::as_table).into_iter().flat_map(toml::Table::keys);
        let mut topics: Vec<(String, f64)> =
            in_order.filter_map(|topic| Some((topic.clone(), points(file.topics[topic])?))).collect();
        let mut extra: BTreeMap<String, f64> = BTreeMap::new();
        let mut all_or_nothing: BTreeSet<String> = BTreeSet::new();
        for (topic, weight) in &file.topics {
            if let Weight::Extra { points, all_or_nothing: is_indivisible } = *weight {
                extra.insert(topic.clone(), points);
                if is_indivisible {
                    all_or_nothing.insert(topic.clone());
                }
            }
        }
        let texts = sources.iter().cloned().chain(file.course.iter().map(PathBuf::from));
        let mut warnings: Vec<String> =
            texts.filter_map(|path| whilst_languages::encoding_warning(&path)).collect();
        sources.extend(file.suites.iter().chain(more_cases).cloned());

        let mut own_cases: BTreeSet<String> = BTreeSet::new();
        let mut left_out: Vec<String> = Vec::new();
        let work = match (file.program.take(), file.derivation.take(), file.proof.take()) {
            (None, None, Some(proof)) => Work::Proof(Box::new(
                ProofHomework::new(&proof, &language, &mut topics, &mut file.submission).map_err(invalid)?,
            )),
            (None, Some(derivation), None) => Work::Derivation(
                DerivationHomework::new(derivation, &language, &mut topics, &mut file.submission)
                    .map_err(invalid)?,
            ),
            (Some(program), None, None) => {
                sources.push(program.solution.clone());
                Work::Program(Box::new(
                    ProgramHomework::new(
                        &program,
                        &language,
                        file.limits.fuel,
                        &mut topics,
                        &mut file.submission,
                    )
                    .map_err(invalid)?,
                ))
            }
            (None, None, None) => {
                let own = cases::own(&language, &file, more_cases, &mut topics).map_err(invalid)?;
                let mut specification = Specification::new(language.clone());
                (specification.syntax, specification.protocol, specification.tolerated) =
                    (file.syntax, file.protocol, file.tolerate);
                specification.core = file.marks.core.clone();
                specification.topics = topics.iter().map(|(topic, _)| topic.clone()).collect();
                let exam = cases::exam(specification, &own, &file.omit).map_err(invalid)?;
                own_cases.extend(own.iter().map(|case| case.name().to_owned()));
                left_out = cases::left_out(&exam, &own, &file.omit);
                Work::Interpreter(Box::new(exam))
            }
            (Some(_), Some(_), None) => {
                return Err(invalid("it has both `[program]` and `[derivation]`: keep one".to_owned()));
            }
            (.., Some(_)) => {
                return Err(invalid("it has `[proof]` beside another kind of homework: keep one".to_owned()));
            }
        };
        if let Work::Program(homework) = &work {
            warnings.extend(homework.baseline.warning());
        }
        let short_name = Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let title = if file.title.is_empty() { short_name.clone() } else { file.title };
        let (hidden, recipe, limits) = (file.hidden, file.submission, file.limits);
        let assignment = Assignment {
            name: short_name,
            given_name: name.to_owned(),
            extra,
            all_or_nothing,
            marks: file.marks,
            quiet: file.quiet,
            late: file.late,
            warnings,
            title,
            language,
            work,
            topics,
            hidden,
            recipe,
            limits,
            table,
            sources,
            own_cases,
            left_out,
        };
        assignment.check().map_err(invalid)?;
        Ok(assignment)
    }
}

fn points(weight: Weight) -> Option<f64> {
    match weight {
        Weight::Points(points) => Some(points),
        Weight::Advice | Weight::Extra { .. } => Some(0.0),
        Weight::Off => None,
    }
}

fn language(file: &AssignmentFile) -> Result<Language, String> {
    let mut selection = Selection::default();
    if let Some(course) = &file.course {
        selection.set_course(Course::find(course, Path::new("")).map_err(|error| error.to_string())?);
    }
    if let Some(dialect) = &file.dialect {
        selection.set_dialect(whilst_languages::dialect(dialect).map_err(|error| error.to_string())?);
    }
    file.settings
        .iter()
        .try_for_each(|(key, value)| selection.set(key, &word(value)))
        .map_err(|error| error.to_string())?;
    Ok(selection.language())
}
