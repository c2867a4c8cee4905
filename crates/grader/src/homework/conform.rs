//! Testing one's own work: in parallel, and without containment.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use whilst_conformance::Question;
use whilst_core::Monitor;
use whilst_sandbox::{Cell, SandboxError};

use super::select::{ConformOptions, select};
use crate::assignment::Work;
use crate::building::prepare::{Prepared, Ready};
use crate::building::toolchain::check_toolchain;
use crate::error::At;
use crate::machine::Repair;
use crate::running::executor::{Bench, Executor};
use crate::running::interview::{Attempt, HOPELESS_AFTER, Interview, hopeless};
use crate::scratch::ScratchFolder;
use crate::{Assignment, CaseResult, GradeError, Pattern, Submission, Verdict, files, intake, scoring};

/// What is to be tested.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Candidate {
    /// An interpreter that this command starts, in the current folder.
    Command(Vec<OsString>),
    /// A folder or an archive, to build and start as the assignment says. It is copied first.
    Files(PathBuf),
}

/// Puts an assignment's cases to one candidate. After each, `progress` hears how many there are.
pub fn conform(
    mut assignment: Assignment,
    candidate: &Candidate,
    options: &ConformOptions,
    monitor: &Monitor,
    progress: &(dyn Fn(usize) + Sync),
) -> Result<Submission, GradeError> {
    let mut notes = select(&mut assignment, options)?;
    let scratch = ScratchFolder::new()?;
    let executor = Executor::new(&assignment, None, monitor, scratch.path());
    let (mut submission, student) = match (candidate, &assignment.work) {
        (Candidate::Command(command), Work::Interpreter(exam)) => {
            let interview = Interview { executor: &executor, exam, command, missing: &[], built: None };
            let words: Vec<String> = command.iter().map(|word| word.to_string_lossy().into_owned()).collect();
            (examine(&interview, None, options.jobs, notes, progress).map_err(with_advice)?, words.join(" "))
        }
        (Candidate::Command(_), _) => {
            return Err(GradeError::Usage(
                "this homework is a file, not an interpreter: name it with `--dir`".to_owned(),
            ));
        }
        (Candidate::Files(path), work) => {
            let mut settled = intake::take_one(path, &scratch.path().join("copy"), &assignment.recipe)?;
            notes.append(&mut settled.notes);
            check_toolchain(&executor)?;
            let marked = match work {
                Work::Interpreter(exam) => match executor.prepare(exam, &settled.folder, &[], &mut notes)? {
                    Prepared::Ready(ready) => Ok(examine(
                        &ready.interview(&executor, exam),
                        Some(&ready),
                        options.jobs,
                        notes,
                        progress,
                    )?),
                    Prepared::Failed => match settled.doubt {
                        Some(why) => Err(why.into()),
                        None => Ok(scoring::build_failed(&assignment, notes)),
                    },
                    Prepared::Held(held) => Err(held),
                },
                _ => super::mark::mark(&executor, intake::Settled { notes, ..settled }, &[], &|_| {})?,
            };
            (marked.map_err(|held| held.into_error(&assignment.given_name))?, path.display().to_string())
        }
    };
    submission.student = student;
    note_known_failures(&mut submission, &assignment, &options.known_failures);
    Ok(submission)
}

/// The system's reason for not starting a command seldom says what to do.
fn with_advice(error: GradeError) -> GradeError {
    let GradeError::Sandbox(SandboxError::Start { command, cause }) = &error else { return error };
    let (path, is_missing) = (Path::new(command), cause.kind() == ErrorKind::NotFound);
    let advice = match path.is_file() {
true if is_missing && path.components().count() == 1 => format!("for the file in this folder, write `./{command}`"),
true if cause.kind() == ErrorKind::PermissionDenied => format!("make it executable: `chmod +x {command}`"),
true => "its first line must name an installed program, as in `#!/usr/bin/env python3`, and end without a carriage return".to_owned(),
false if is_missing && command.contains(' ') => "give the command and its arguments without quotes".to_owned(),
false => return error,
};
    GradeError::Usage(format!("{error}; {advice}"))
}

/// Cases that run at once must not share files, so each worker has a copy of what is `ready`.
fn examine(
    interview: &Interview<'_>,
    ready: Option<&Ready>,
    jobs: usize,
    mut notes: Vec<String>,
    progress: &(dyn Fn(usize) + Sync),
) -> Result<Submission, GradeError> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs)
        .build()
        .map_err(|error| GradeError::Usage(error.to_string()))?;
    let executor = interview.executor;
    let benches: Vec<Bench> = (0..pool.current_num_threads()).map(|_| executor.bench()).collect();
    let cell = |Bench(copy): &Bench| {
        let Some(Ready { bench: Bench(built), repairs, .. }) = ready else {
            return Ok(Cell::open(Path::new(".")));
        };
        files::copy_folder(built, copy).at("copy", built)?;
        Ok(Repair::equip(repairs, executor.cell(copy)?, built, &executor.packages))
    };
    let cells: Vec<Cell> = benches.iter().map(cell).collect::<Result<_, GradeError>>()?;
    let questions = interview.exam.questions();
    let ask = |question: &Question| {
        let cell = &cells[rayon::current_thread_index().unwrap_or(0)];
        let attempt = if ready.is_some() {
            interview.ask_submission(cell, question)
        } else {
            interview.ask(cell, question)
        };
        progress(questions.len());
        attempt
    };
    let ask_all = |questions: &[Question]| {
        pool.install(|| {
            questions.par_iter().with_max_len(1).map(ask).collect::<Result<Vec<Attempt>, GradeError>>()
        })
    };

    let (first, rest) = questions.split_at(HOPELESS_AFTER.min(questions.len()));
    let mut attempts = ask_all(first)?;
    // Only the assignment's own first cases are so easy that hanging on them says all.
    let are_easy = is_whole(interview) && first.iter().all(|question| question.topic == first[0].topic);
    let why_stop = hopeless(&Vec::from_iter(&attempts))
        .filter(|_| are_easy || attempts[0].result.verdict != Verdict::Timeout);
    match why_stop.filter(|_| !rest.is_empty()) {
        Some(why) => {
            attempts.extend(rest.iter().map(|question| interview.skipped(question)));
            notes.push(why);
        }
        None => attempts.extend(ask_all(rest)?),
    }
    interview.conclude(&cells[0], interview.verdicts(attempts), notes)
}

/// Whether the exam starts with the assignment's own first topic, which is its easiest.
fn is_whole(interview: &Interview<'_>) -> bool {
    interview.exam.questions().first().map(|question| &question.topic)
        == interview.exam.specification().topics.first()
}

fn note_known_failures(submission: &mut Submission, assignment: &Assignment, known: &[Pattern]) {
    let listings = assignment.cases();
    for pattern in known {
        let mut listed: Vec<&mut CaseResult> = submission
            .cases
            .iter_mut()
            .zip(&listings)
            .filter(|(_, listing)| listing.is_picked_by(pattern))
            .map(|(case, _)| case)
            .collect();
        listed.iter_mut().for_each(|case| case.known_failure = !case.passed() || case.reformatted);
        if !listed.iter().any(|case| case.known_failure) {
            let why = if listed.is_empty() { "matches no case that was run" } else { "now passes" };
            submission.notes.push(format!("The known failure `{}` {why}.", pattern.text()));
        }
    }
}
