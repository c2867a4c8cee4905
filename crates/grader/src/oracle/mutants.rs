//! Measuring the cases: how many small changes to the solution do they notice?
//!
//! A mutant that passes every case may behave just as the solution does. To tell, it is given further programs, which
//! are made as the cases were but from another seed.

use rayon::prelude::*;
use whilst_adoption::{Case, Examiner, Homework, OPEN_TOPIC};
use whilst_host::{Mutant, Source, mutants};
use whilst_render::count;

use super::record;
use crate::assignment::adopted::{AdoptedHomework, read_sources};
use crate::assignment::file::OracleFile;
use crate::building::adopted::{BuildOutcome, assemble};
use crate::intake::Restored;
use crate::running::{DriverBuild, Executor};
use crate::{GradeError, files, homework};

const SEED_OF_THE_SAMPLE: u64 = 1;
const SEED_OF_FURTHER_PROGRAMS: u64 = 2;

/// One change to one file.
struct Change<'a> {
    file: &'a Source,
    mutant: Mutant,
}

impl Change<'_> {
    fn applied_to(&self, solution: &[Source]) -> Vec<Source> {
        let mut files = solution.to_vec();
        for file in files.iter_mut().filter(|file| file.path == self.file.path) {
            file.text = self.mutant.text.clone();
        }
        files
    }

    fn place(&self) -> String {
        format!("  {}:{}: {}", self.file.path, self.mutant.line, self.mutant.change)
    }
}

enum Fate {
    DoesNotBuild,
    Killed,
    Survives(Box<DriverBuild>),
}

/// A paragraph on how a sample of so many mutants fares.
pub(super) fn measure(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    oracle: &OracleFile,
    sample: usize,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<String, GradeError> {
    let solution = read_sources(&oracle.solution, oracle.starter.as_deref().as_slice());
    let students = solution.iter().filter(|file| homework.file.student_files.contains(&file.path));
    let (changes, total) = some_changes(students, &homework.starter, sample);

    stage(&format!("Trying {} of the solution", count(changes.len() as u64, "mutant")));
    let fates: Vec<Fate> = changes
        .par_iter()
        .with_max_len(1)
        .map(|change| fate(executor, homework, &solution, change))
        .collect::<Result<_, _>>()?;
    let killed = fates.iter().filter(|fate| matches!(fate, Fate::Killed)).count();
    let mut survivors: Vec<(&Change<'_>, &DriverBuild)> = Vec::new();
    for (change, fate) in changes.iter().zip(&fates) {
        if let Fate::Survives(built) = fate {
            survivors.push((change, built));
        }
    }

    let mut alike: Vec<String> = Vec::new();
    let mut missed: Vec<String> = Vec::new();
    if !survivors.is_empty() {
        stage("Trying those that pass on further programs");
        let further =
            record::adopted::cases(executor, homework, oracle, SEED_OF_FURTHER_PROGRAMS, &|_| {})?.homework;
        for (change, built) in survivors {
            let place = change.place();
            match first_failure(executor, &further, built, |case| case.topic() != OPEN_TOPIC)? {
                Some(program) => missed.push(format!("{place}\n    {program}")),
                None => alike.push(place),
            }
        }
    }

    let built = killed + missed.len() + alike.len();
    let mut text = format!(
        "Of the solution's {}, {} were tried, and {built} of those build.\n\
         The cases kill {killed} of the {} that were seen to differ from the solution.\n",
        count(total as u64, "mutant"),
        changes.len(),
        killed + missed.len()
    );
    if !missed.is_empty() {
        text += &format!(
            "These pass, though the program differs. You can add it under `[driver.cases]`:\n{}\n",
            missed.join("\n")
        );
    }
    if !alike.is_empty() {
        text += &format!(
            "These pass, and no program that would cost points was found to differ:\n{}\n",
            alike.join("\n")
        );
    }
    Ok(text)
}

/// A `sample` of the mutants of some files, and how many there are in all.
fn some_changes<'a>(
    files: impl Iterator<Item = &'a Source>,
    starter: &[Source],
    sample: usize,
) -> (Vec<Change<'a>>, usize) {
    let mut changes = Vec::new();
    for file in files {
        let stub = starter.iter().find(|stub| stub.path == file.path);
        changes.extend(mutants(file, stub).into_iter().map(|mutant| Change { file, mutant }));
    }
    let total = changes.len();
    fastrand::Rng::with_seed(SEED_OF_THE_SAMPLE).shuffle(&mut changes);
    changes.truncate(sample);
    (changes, total)
}

/// As [`measure`], where each mutant must be graded as a whole submission, and there are no further programs.
pub(super) fn measure_by_grading(
    executor: &Executor<'_>,
    oracle: &OracleFile,
    sample: usize,
    stage: &(dyn Fn(&str) + Sync),
) -> Result<String, GradeError> {
    let solution = read_sources(&oracle.solution, oracle.starter.as_deref().as_slice());
    let starter =
        oracle.starter.as_ref().map(|starter| read_sources(starter, &[&oracle.solution])).unwrap_or_default();
    let (changes, total) = some_changes(solution.iter(), &starter, sample);

    stage(&format!("Grading {} of the solution", count(changes.len() as u64, "mutant")));
    let passes = |change: &Change<'_>| -> Result<bool, GradeError> {
        let folder = executor.work_folder();
        files::write_sources(folder.path(), &change.applied_to(&solution))?;
        let restored = Restored { folder: folder.path().to_owned(), notes: Vec::new(), doubt: None };
        Ok(homework::mark(executor, restored, &[], &|_| {})?.is_ok_and(|marks| marks.conforms()))
    };
    let passed: Vec<bool> = changes.par_iter().with_max_len(1).map(passes).collect::<Result<_, _>>()?;
    let survivors: Vec<String> =
        changes.iter().zip(passed).filter(|(_, passed)| *passed).map(|(change, _)| change.place()).collect();

    let tried = changes.len();
    let killed = tried - survivors.len();
    let mut text = format!(
        "Of the solution's {}, {tried} were tried, and {killed} of those lose points.\n",
        count(total as u64, "mutant")
    );
    if !survivors.is_empty() {
        text += &format!(
            "These get full marks. They may behave just as the solution does:\n{}\n",
            survivors.join("\n")
        );
    }
    Ok(text)
}

fn fate(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    solution: &[Source],
    change: &Change<'_>,
) -> Result<Fate, GradeError> {
    let files = change.applied_to(solution);
    let BuildOutcome::Done(built) = assemble(executor, homework, &files, &[], &mut Vec::new())? else {
        return Ok(Fate::DoesNotBuild);
    };
    let is_scored = |case: &Case| executor.assignment.points(&case.name) > 0.0;
    Ok(match first_failure(executor, &homework.recorded, &built, is_scored)? {
        Some(_) => Fate::Killed,
        None => Fate::Survives(built),
    })
}

/// The program of the first case that counts and fails.
fn first_failure(
    executor: &Executor<'_>,
    homework: &Homework,
    built: &DriverBuild,
    counts: impl Fn(&Case) -> bool,
) -> Result<Option<String>, GradeError> {
    let driver = built.driver(executor)?;
    let cases: Vec<&Case> = homework.cases.iter().filter(|case| counts(case)).collect();
    let failure =
        Examiner::new(homework, &driver).first_failure(&cases).map_err(|error| driver.explain(error))?;
    Ok(failure.map(|(case, answer)| homework.show(case, &answer).program))
}
