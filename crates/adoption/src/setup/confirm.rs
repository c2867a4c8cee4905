//! Making sure that the solution's answer to a program depends on nothing else.

use std::collections::BTreeSet;

use super::course::Course;
use crate::AdoptionError;
use crate::answer::{Answer, Compared, Questioner};
use crate::case::Case;
use crate::fairness::Fairness;
use crate::generate::samples_of_every_form;
use crate::grammar::{Grammar, Program};

/// So many cases are asked again in a process of their own.
const SAMPLE: usize = 150;

/// Stops the batches if a driver answers one program and exits, or if the solution keeps something of one
/// program for the next, such as its output.
pub(super) fn batch_only_if_safe(
    course: &Course<'_>,
    grammar: &Grammar,
    solution: &Questioner<'_>,
) -> Result<(), AdoptionError> {
    let mut programs = samples_of_every_form(grammar);
    let first = solution.ask(&Vec::from_iter(&programs))?;
    let mut ended: Vec<(Program, Answer)> = programs.drain(..).zip(first).collect();
    ended.retain(|(_, answer)| answer.is_complete());

    let starts = solution.starts.get();
    let again = solution.ask(&Vec::from_iter(ended.iter().rev().map(|(program, _)| program)))?;
    let answers_one_at_a_time = ended.len() > 1 && solution.starts.get() - starts == ended.len();
    let differing = ended.iter().rev().zip(&again).find(|((_, once), twice)| !once.shows_the_same_as(twice));
    if let Some(((program, once), twice)) = differing
        && course.draws_at_random
    {
        return Err(not_deterministic(course, grammar, program, [once, twice]));
    }
    if answers_one_at_a_time || differing.is_some() {
        solution.stop_batching();
    }
    Ok(())
}

/// Asks every case again. If any answer then differs, each case gets the answer from a process of its own.
pub(super) fn ask_again(
    cases: &mut Vec<Case>,
    course: &Course<'_>,
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
) -> Result<(), AdoptionError> {
    if batches_can_be_believed(cases, solution)? {
        return Ok(());
    }
    let mut unfit: BTreeSet<String> = BTreeSet::new();
    for case in cases.iter_mut() {
        let alone = solution.ask_alone(&case.program)?;
        if alone.shows_the_same_as(&case.answer) {
            continue;
        }
        // Unless it is seeded, OCaml's `Random` gives each new process the same numbers.
        let other =
            if course.draws_at_random { case.answer.clone() } else { solution.ask_alone(&case.program)? };
        if !solution.is_batching() || !other.shows_the_same_as(&alone) {
            return Err(not_deterministic(
                course,
                fairness.builder.grammar,
                &case.program,
                [&case.answer, &alone],
            ));
        }
        if !fairness.can_ask(&case.program, &alone) {
            unfit.insert(case.name.clone());
        }
        case.answer = alone;
    }
    cases.retain(|case| !unfit.contains(&case.name));
    Ok(())
}

/// Whether the answers are the same in batches in the opposite order, and for a sample of the cases alone.
fn batches_can_be_believed(cases: &[Case], solution: &Questioner<'_>) -> Result<bool, AdoptionError> {
    if !solution.is_batching() {
        return Ok(false);
    }
    let backwards = solution.ask(&Vec::from_iter(cases.iter().rev().map(|case| &case.program)))?;
    if cases.iter().rev().zip(&backwards).any(|(case, again)| !again.shows_the_same_as(&case.answer)) {
        return Ok(false);
    }
    for case in cases.iter().step_by(cases.len().div_ceil(SAMPLE).max(1)) {
        if !solution.ask_alone(&case.program)?.shows_the_same_as(&case.answer) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn not_deterministic(
    course: &Course<'_>,
    grammar: &Grammar,
    program: &Program,
    answers: [&Answer; 2],
) -> AdoptionError {
    let [first, second] = answers.map(|answer| answer.written(course.notation, Compared::Words));
    AdoptionError::NotDeterministic {
        program: grammar.term(&program.root).written(course.notation),
        first,
        second,
    }
}
