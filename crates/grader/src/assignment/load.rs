//! Reading an assignment, and preparing its cases.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use toml::{Table, Value};
use whilst_languages::{Course, Selection, encoding_warning, word};

use super::adopted::AdoptedHomework;
use super::answers::{Answers, RECORD_AGAIN, Traits};
use super::cases::{self, OwnCases};
use super::derivation::DerivationHomework;
use super::equivalence::EquivalenceHomework;
use super::extend::{self, BUILT_IN};
use super::file::{AssignmentFile, OracleFile, Weight};
use super::program::ProgramHomework;
use super::proof::ProofHomework;
use super::rules::RulesHomework;
use super::weights::Scaling;
use super::{Assignment, Work, own_rules};
use crate::GradeError;

impl Assignment {
    /// The names of the built-in assignments.
    pub fn built_in() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(name, _)| name)
    }

    /// The title of an assignment, without preparing its cases.
    pub fn title_of(name: &str) -> Option<String> {
        let table = extend::resolve(name, Path::new(""), &mut Vec::new()).ok()?;
        Some(table.get("title")?.as_str()?.to_owned())
    }

    /// A built-in assignment, or else the file called `name`. The cases in the `more_cases` folders are added.
    pub fn load(name: &str, more_cases: &[PathBuf]) -> Result<Assignment, GradeError> {
        read_with_answers(name, more_cases).map_err(|fault| fault_of(name, fault))
    }

    /// The assignment as it is put to its solution: for a language with these `traits`, and with the textbook's answers.
    pub(crate) fn load_unrecorded(name: &str, traits: &Traits) -> Result<Assignment, GradeError> {
        let read = || {
            let mut merged = Merged::read(name)?;
            traits.complete(&mut merged.file);
            prepare(name, merged, &[])
        };
        read().map_err(|fault| fault_of(name, fault))
    }

    /// The `[oracle]` of an assignment, without preparing its cases.
    pub(crate) fn oracle_of(name: &str) -> Result<Option<OracleFile>, GradeError> {
        Ok(Merged::read(name).map_err(|fault| fault_of(name, fault))?.file.oracle)
    }
}

fn fault_of(name: &str, fault: String) -> GradeError {
    GradeError::Assignment { name: name.to_owned(), fault }
}

/// A file with all that it extends.
struct Merged {
    table: Table,
    file: AssignmentFile,
    /// The files that were read.
    sources: Vec<PathBuf>,
}

impl Merged {
    fn read(name: &str) -> Result<Merged, String> {
        let mut sources: Vec<PathBuf> = Vec::new();
        let table = extend::resolve(name, Path::new(""), &mut sources)?;
        let file = table.clone().try_into().map_err(|error: toml::de::Error| error.message().to_owned())?;
        Ok(Merged { table, file, sources })
    }
}

fn read_with_answers(given_name: &str, more_cases: &[PathBuf]) -> Result<Assignment, String> {
    let mut merged = Merged::read(given_name)?;
    let mut answers = merged.file.oracle.as_ref().map(|oracle| Answers::read(&oracle.answers)).transpose()?;
    let to_exam = answers.as_ref().and_then(|answers| answers.exam.as_ref());
    if let Some(to_exam) = to_exam {
        to_exam.traits.complete(&mut merged.file);
    }

    let scaling = Scaling::of(&merged.file);
    let weights = merged.file.topics.clone();
    let omit = merged.file.omit.clone();
    let mut assignment = prepare(given_name, merged, more_cases)?;
    if let Some(to_exam) = to_exam
        && let Work::Interpreter(exam) = &mut assignment.work
    {
        assignment.oracle_notes = to_exam.apply(exam, &assignment.own_cases);
    }
    if let (Some(answers), Work::Adopted(homework)) = (&mut answers, &mut assignment.work) {
        let stored =
            answers.driver.take().ok_or(format!("the file of answers has no cases; {RECORD_AGAIN}"))?;
        assignment.topics = homework.take(stored, &weights, &omit)?;
        assignment.marks.core = homework.recorded.core();
        assignment.oracle_notes = answers.remarks.clone();
    }
    assignment.recorded_recipe = answers.map(|answers| answers.recipe);

    assignment.settle_weights(&scaling)?;
    assignment.check()?;
    Ok(assignment)
}

/// The assignment with its cases, and with the weights as they are written.
fn prepare(given_name: &str, merged: Merged, more_cases: &[PathBuf]) -> Result<Assignment, String> {
    let Merged { table, mut file, mut sources } = merged;
    file.submission.read_supplied_files()?;
    let selection = selection(&file)?;
    let language = selection.language();
    file.limits.check()?;

    let mut warnings: Vec<String> = Vec::new();
    for path in sources.iter().map(PathBuf::as_path).chain(file.course.as_deref().map(Path::new)) {
        if let Some(warning) = encoding_warning(path) {
            warnings.push(warning);
        }
    }
    sources.extend_from_slice(&file.suites);
    sources.extend_from_slice(more_cases);
    if let Some(program) = &file.program {
        sources.push(program.solution.clone());
    }
    if let Some(semantics) = &file.semantics {
        sources.push(semantics.solution.clone());
    }
    if let Some(oracle) = &file.oracle {
        sources.push(oracle.solution.clone());
        sources.push(oracle.answers.clone());
    }

    let mut topics = topics_in_order(&table, &file);
    let (work, own_cases) = prepare_work(&mut file, &selection, more_cases, &sources, &mut topics)?;
    if let Work::Program(homework) = &work
        && let Some(warning) = homework.baseline.warning()
    {
        warnings.push(warning);
    }
    if let Work::Interpreter(exam) = &work
        && let Some(warning) = own_rules::warning(exam)
    {
        warnings.push(warning);
    }
    if let Work::Rules(homework) = &work {
        warnings.extend(homework.warnings());
    }

    let (extra, all_or_nothing) = extra_credit(&file);
    let name = Path::new(given_name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let assignment = Assignment {
        title: if file.title.is_empty() { name.clone() } else { file.title },
        name,
        given_name: given_name.to_owned(),
        language,
        rule_files: selection.rule_files(),
        selection,
        work,
        topics,
        extra,
        all_or_nothing,
        marks: file.marks,
        late: file.late,
        hidden: file.hidden,
        quiet: file.quiet,
        recipe: file.submission,
        limits: file.limits,
        oracle: file.oracle,
        oracle_notes: Vec::new(),
        recorded_recipe: None,
        table,
        sources,
        own_cases: own_cases.names,
        left_out: own_cases.left_out,
        warnings,
    };
    if assignment.oracle.is_some() && !assignment.runs_code() {
        return Err("`[oracle]` is for homework that is an interpreter".to_owned());
    }
    assignment.check_recipe()?;
    Ok(assignment)
}

fn selection(file: &AssignmentFile) -> Result<Selection, String> {
    let mut selection = Selection::default();
    if let Some(course) = &file.course {
        selection.set_course(Course::find(course, Path::new("")).map_err(|error| error.to_string())?);
    }
    if let Some(dialect) = &file.dialect {
        selection.set_dialect(whilst_languages::dialect(dialect).map_err(|error| error.to_string())?);
    }
    for (key, value) in &file.settings {
        selection.set(key, &word(value)).map_err(|error| error.to_string())?;
    }
    own_rules::add_files(file, &mut selection)?;
    Ok(selection)
}

/// Each topic that is on, with its points. Only the `table` still has them in the order in which they were written.
fn topics_in_order(table: &Table, file: &AssignmentFile) -> Vec<(String, f64)> {
    let mut topics: Vec<(String, f64)> = Vec::new();
    let Some(Value::Table(written)) = table.get("topics") else { return topics };
    for name in written.keys() {
        if let Some(points) = file.topics.get(name).and_then(|weight| weight.points()) {
            topics.push((name.clone(), points));
        }
    }
    topics
}

/// The points of each topic of extra credit, and the names of those that are all or nothing.
fn extra_credit(file: &AssignmentFile) -> (BTreeMap<String, f64>, BTreeSet<String>) {
    let mut extra: BTreeMap<String, f64> = BTreeMap::new();
    let mut indivisible: BTreeSet<String> = BTreeSet::new();
    for (topic, weight) in &file.topics {
        if let Weight::Extra { points, all_or_nothing } = *weight {
            extra.insert(topic.clone(), points);
            if all_or_nothing {
                indivisible.insert(topic.clone());
            }
        }
    }
    (extra, indivisible)
}

/// A file has one of `[driver]`, `[program]`, `[derivation]`, `[proof]`, `[equivalence]` and `[semantics]`. With none, the homework is an interpreter.
fn prepare_work(
    file: &mut AssignmentFile,
    selection: &Selection,
    more_cases: &[PathBuf],
    sources: &[PathBuf],
    topics: &mut Vec<(String, f64)>,
) -> Result<(Work, OwnCases), String> {
    if let Some(pair) = file.equivalence.take() {
        let is_written_work = file.derivation.is_some() || file.proof.is_some() || file.semantics.is_some();
        if is_written_work || file.program.is_some() || file.driver.is_some() {
            return Err("it has `[equivalence]` beside another kind of homework: keep one".to_owned());
        }
        let homework = EquivalenceHomework::new(pair, &selection.language(), topics, &mut file.submission)?;
        return Ok((Work::Equivalence(Box::new(homework)), OwnCases::default()));
    }
    if let Some(driver) = file.driver.take() {
        if file.program.is_some()
            || file.derivation.is_some()
            || file.proof.is_some()
            || file.semantics.is_some()
        {
            return Err("it has `[driver]` beside another kind of homework: keep one".to_owned());
        }
        if !file.suites.is_empty() || !more_cases.is_empty() {
            return Err(
                "with `[driver]`, cases of your own go under `[driver.cases]`, and not in a suite".to_owned()
            );
        }
        return Ok((
            Work::Adopted(Box::new(AdoptedHomework::new(driver, file, sources)?)),
            OwnCases::default(),
        ));
    }
    let language = &selection.language();
    let recipe = &mut file.submission;
    if let Some(semantics) = &file.semantics {
        if file.program.is_some() || file.derivation.is_some() || file.proof.is_some() {
            return Err("it has `[semantics]` beside another kind of homework: keep one".to_owned());
        }
        let homework = RulesHomework::new(semantics, selection, topics, recipe)?;
        return Ok((Work::Rules(Box::new(homework)), OwnCases::default()));
    }
    let work = match (file.program.take(), file.derivation.take(), file.proof.take()) {
        (None, None, None) => {
            let (exam, own_cases) = cases::exam(file, selection, more_cases, topics)?;
            return Ok((Work::Interpreter(Box::new(exam)), own_cases));
        }
        (Some(program), None, None) => Work::Program(Box::new(ProgramHomework::new(
            &program,
            language,
            file.limits.fuel,
            topics,
            recipe,
        )?)),
        (None, Some(derivation), None) => {
            Work::Derivation(DerivationHomework::new(derivation, language, topics, recipe)?)
        }
        (None, None, Some(proof)) => {
            Work::Proof(Box::new(ProofHomework::new(&proof, language, topics, recipe)?))
        }
        (Some(_), Some(_), None) => {
            return Err("it has both `[program]` and `[derivation]`: keep one".to_owned());
        }
        (_, _, Some(_)) => {
            return Err("it has `[proof]` beside another kind of homework: keep one".to_owned());
        }
    };
    Ok((work, OwnCases::default()))
}
