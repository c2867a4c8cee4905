//! Measuring the cases: how many small changes to the solution do they notice?
//!
//! A mutant that passes every case may behave just as the solution does. To tell, it is given further programs, which
//! are made as the cases were but from another seed.

use rayon::prelude::*;
use whilst_adoption::{Case, Examiner, Homework, OPEN_TOPIC};
use whilst_host::{Mutant, Source, mutants};
use whilst_render::count;

use super::record;
use crate::GradeError;
use crate::assignment::adopted::{AdoptedHomework, read_sources};
use crate::assignment::file::OracleFile;
use crate::building::adopted::{Assembly, assemble};
use crate::running::{DriverBuild, Executor};

const SEED_OF_THE_SAMPLE: u64 = 1;
const SEED_OF_FURTHER_PROGRAMS: u64 = 2;

/// One change to one file.
struct Change<'a> {
    file: &'a Source,
    mutant: Mutant,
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
    let solution = read_sources(&oracle.solution, oracle.starter.as_deref());
    let mut changes = changes(homework, &solution);
    let total = changes.len();
    fastrand::Rng::with_seed(SEED_OF_THE_SAMPLE).shuffle(&mut changes);
    changes.truncate(sample);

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
        for (Change { file, mutant }, built) in survivors {
            let place = format!("  {}:{}: {}", file.path, mutant.line, mutant.change);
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

/// Every mutant of the files that students write.
fn changes<'a>(homework: &AdoptedHomework, solution: &'a [Source]) -> Vec<Change<'a>> {
    let mut changes = Vec::new();
    for file in solution.iter().filter(|file| homework.file.student_files.contains(&file.path)) {
        let stub = homework.starter.iter().find(|stub| stub.path == file.path);
        changes.extend(mutants(file, stub).into_iter().map(|mutant| Change { file, mutant }));
    }
    changes
}

fn fate(
    executor: &Executor<'_>,
    homework: &AdoptedHomework,
    solution: &[Source],
    change: &Change<'_>,
) -> Result<Fate, GradeError> {
    let mut files = solution.to_vec();
    for file in files.iter_mut().filter(|file| file.path == change.file.path) {
        file.text = change.mutant.text.clone();
    }
    let Assembly::Done(built) = assemble(executor, homework, &files, &[], &mut Vec::new())? else {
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
