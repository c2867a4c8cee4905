//! Marking a While program against the model solution.

use whilst_core::{Bindings, ParseError};
use whilst_render::Source;

use super::log::clipped;
use super::marker::Marker;
use crate::assignment::program::{ProgramHomework, shown};
use crate::{CaseResult, Cause, GradeError, Submission, Verdict, scoring};

/// How many of the smallest inputs are tried in the search for the smallest that fails.
const SMALLEST_TRIED: usize = 2_000;

pub(super) fn mark(
    homework: &ProgramHomework,
    marker: &Marker<'_>,
    source: Source<'_>,
) -> Result<Submission, GradeError> {
    let (assignment, language) = (marker.assignment, &marker.assignment.language);
    let inputs: Vec<Bindings> = homework.cases.iter().map(|(_, input, _)| input.clone()).collect();
    let (program, model) =
        match [source.text, &homework.solution].map(|text| homework.parse(text, language, &inputs)) {
            [Ok(program), Ok(model)] => (program, model),
            [Err(error), _] | [_, Err(error)] => {
                return Ok(scoring::build_failed(assignment, vec![explained(error, source)]));
            }
        };
    let judge = |input: &Bindings, expected: &str| {
        let (verdict, actual) = match homework.outputs(&*program, input, language, marker.monitor) {
            Ok(actual) if actual == expected => return None,
            Ok(actual) => (Verdict::Wrong, actual),
            Err(failure) => failure,
        };
        let [program, input, expected, actual] =
            [source.name, &shown(input), expected, &actual].map(|text| Some(clipped(text)));
        Some(CaseResult { verdict, program, input, expected, actual, ..CaseResult::default() })
    };
    let mut cases = scoring::all_cases(assignment, Verdict::Pass);
    for (case, (_, input, expected)) in cases.iter_mut().zip(&homework.cases) {
        if let Some(failure) = judge(input, expected) {
            *case = CaseResult {
                name: case.name.clone(),
                scored: case.scored,
                extra: case.extra,
                hidden: case.hidden,
                ..failure
            };
        }
    }

    let failed: Vec<&CaseResult> = cases.iter().filter(|case| !case.passed()).collect();
    let is_hidden =
        |input: &Bindings| cases.iter().zip(&inputs).any(|(case, own)| case.hidden && own == input);
    let fails_on = |values: &[i64]| {
        let input = Some(homework.store(values)).filter(|input| !is_hidden(input))?;
        judge(&input, &homework.outputs(&*model, &input, language, marker.monitor).ok()?)
    };
    let causes = (!failed.is_empty()).then(|| {
        let visible = cases.iter().zip(&inputs).find(|(case, _)| !case.passed() && !case.hidden);
        let example = homework.smallest().take(SMALLEST_TRIED).find_map(|values| fails_on(&values));
        let example = example.or_else(|| {
            visible.map(|(case, input)| shrink(homework, input, &fails_on).unwrap_or_else(|| case.clone()))
        });
        let (cases, scored) =
            (failed.iter().map(|case| case.name.clone()).collect(), failed.iter().any(|case| case.scored));
        Cause {
            title: "The program differs from the solution".to_owned(),
            scored,
            cases,
            example,
            ..Cause::default()
        }
    });
    marker.monitor.check().map_err(|_| GradeError::Interrupted)?;
    Ok(scoring::score(assignment, cases, causes.into_iter().collect(), Vec::new()))
}

/// Moves each value of a failing input toward its smallest, in ever shorter jumps, while it still fails.
fn shrink(
    homework: &ProgramHomework,
    input: &Bindings,
    fails_on: &dyn Fn(&[i64]) -> Option<CaseResult>,
) -> Option<CaseResult> {
    let mut values: Vec<i64> = homework
        .ranges
        .iter()
        .map(|(name, ..)| input.get(name)?.as_int()?.to_i64())
        .collect::<Option<_>>()?;
    let mut smallest = fails_on(&values)?;
    for (index, &(_, least, most)) in homework.ranges.iter().enumerate() {
        let origin = 0.clamp(least, most);
        let mut jump = values[index].saturating_sub(origin);
        for _ in 0..200 {
            let mut nearer = values.clone();
            nearer[index] -= jump;
            match (jump != 0).then(|| fails_on(&nearer)).flatten() {
                Some(failure) => {
                    (jump, smallest, values) = (nearer[index].saturating_sub(origin), failure, nearer)
                }
                None => jump /= 2,
            }
        }
    }
    Some(smallest)
}

fn explained(error: ParseError, source: Source<'_>) -> String {
    match error {
        ParseError::Invalid(errors) => errors.iter().map(|error| source.show(error, false, false)).collect(),
        limit => limit.to_string(),
    }
}
