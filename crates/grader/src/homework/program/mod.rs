//! Marking a While program against the model solution.

mod reading;

use whilst_core::{Bindings, ParseError};
use whilst_render::Source;

use super::prose::{self, Excerpt};
use super::texts::{Content, MarkedText};
use crate::assignment::program::{Answer, Outcome, ProgramHomework, Subject, shown};
use crate::homework::marked::Marked;
use crate::running::executor::Executor;
use crate::running::log::clipped;
use crate::scoring::Cap;
use crate::{CaseResult, Cause, GradeError, Submission, Verdict, scoring};
use reading::{Reading, Readings, Row};

/// How many of the smallest inputs are tried in the search for the smallest that fails.
const SMALLEST_TRIED: usize = 2_000;

/// How often one value of a failing input is moved toward its smallest.
const MOST_JUMPS: usize = 200;

/// A habit from another course: a text that shows it, the setting under which it works, and what that does.
struct Habit {
    signs: &'static [&'static str],
    setting: (&'static str, &'static str),
    meaning: &'static str,
}

const HABITS: [Habit; 4] = [
    Habit {
        signs: &["var", "int"],
        setting: ("declared", "unset"),
        meaning: "declaring an input does not set it to 0",
    },
    Habit { signs: &["--"], setting: ("comments", "//,--"), meaning: "`--` starts a comment" },
    Habit { signs: &["%"], setting: ("comments", "//,%"), meaning: "`%` starts a comment" },
    Habit { signs: &["{"], setting: ("comments", "//,{"), meaning: "braces hold comments" },
];

pub(super) fn mark(
    homework: &ProgramHomework,
    executor: &Executor<'_>,
    source: Source<'_>,
) -> Result<MarkedText, GradeError> {
    let mut marked = mark_excerpts(homework, executor, source);
    if marked.as_ref().is_ok_and(|marks| marks.score < marks.max_score)
        && let Some(why) = right_in_another_course(homework, executor, source)
    {
        marked = Err(why.into());
    }
    executor.monitor.check().map_err(|_| GradeError::Interrupted)?;
    Ok(MarkedText { marked, content: Content::Other })
}

/// Why a person must decide, if the program passes every case but for such a habit.
fn right_in_another_course(
    homework: &ProgramHomework,
    executor: &Executor<'_>,
    source: Source<'_>,
) -> Option<String> {
    for Habit { signs, setting: (key, value), meaning } in HABITS {
        if signs.iter().any(|sign| source.text.contains(sign))
            && let Some(program) = homework.runner.parse_with(source.text, key, value)
            && let Ok(marks) = (Test { homework, executor, program: &program, file_name: source.name }).mark()
            && marks.conforms()
        {
            return Some(format!("`{}` is right if {meaning}, and must be marked by hand", source.name));
        }
    }
    None
}

fn mark_excerpts(homework: &ProgramHomework, executor: &Executor<'_>, source: Source<'_>) -> Marked {
    let excerpts = prose::excerpts(source.text);
    let mut programs = Vec::new();
    let mut errors = Vec::new();
    for excerpt in &excerpts {
        match homework.runner.parse(&excerpt.text) {
            Ok(program) => programs.push((excerpt, program)),
            Err(error) => errors.push((excerpt, error)),
        }
    }

    let mut best: Option<Submission> = None;
    for (excerpt, program) in with_and_without_names(programs) {
        let mut marks = Test { homework, executor, program: &program, file_name: source.name }.mark()?;
        marks.notes.extend(excerpt.note(source.name, &marks));
        if marks.causes.is_empty() {
            return Ok(marks);
        }
        if best.as_ref().is_none_or(|best| marks.score > best.score) {
            best = Some(marks);
        }
    }
    Ok(best.unwrap_or_else(|| {
        let note = prose::furthest(errors)
            .map(|(excerpt, error)| explained(error, Source { text: &excerpt.text, ..source }));
        scoring::build_failed(executor.assignment, Vec::from_iter(note))
    }))
}

/// A word on a line of its own can be a name or a part of the program. So the fullest of the `programs` is tried,
/// and then the barest that lacks only such words.
fn with_and_without_names(programs: Vec<(&Excerpt, Subject)>) -> Vec<(&Excerpt, Subject)> {
    let mut programs = programs.into_iter();
    let Some(fullest) = programs.next() else { return Vec::new() };
    let barest = programs.rfind(|(excerpt, _)| excerpt.lacks_only_names_of(fullest.0));
    let mut both = vec![fullest];
    both.extend(barest);
    both
}

/// One program under test.
struct Test<'a> {
    homework: &'a ProgramHomework,
    executor: &'a Executor<'a>,
    program: &'a Subject,
    file_name: &'a str,
}

impl Test<'_> {
    fn mark(&self) -> Marked {
        let assignment = self.executor.assignment;
        let outcomes: Vec<Outcome> = self.homework.cases.iter().map(|case| self.run(&case.input)).collect();
        let rows = self.rows(&outcomes);
        let readings = Readings::of(&rows, self.program.has_labels());
        let reading = most_fitting(&readings.sure, &rows).unwrap_or_default();
        let cases = self.cases(&outcomes, &reading);
        let total = |cases: &[CaseResult]| scoring::total(assignment, cases, Cap::InForce);
        if let Some(other) = most_fitting(&readings.doubtful, &rows)
            && total(&self.cases(&outcomes, &other)) > total(&cases)
        {
            return Err(format!(
                "`{}` prints other numbers besides the answer, or a sign or a decimal part that touches it, and must be marked by hand",
                self.file_name
            )
            .into());
        }
        let mut notes = Vec::new();
        if self.homework.baseline.has_spared(&cases) {
            notes.push(format!(
                "`{}` passes only cases that a constant or a copy of an input passes too.",
                self.file_name
            ));
        }
        if self.homework.baseline.has_overcharged(&cases) {
            notes.push(format!(
                "`{}` fails one of the few cases that tell work from a constant or a copy of an input, so each of them costs much.",
                self.file_name
            ));
        }
        let causes = Vec::from_iter(self.cause(&cases, &reading));
        Ok(scoring::score(assignment, cases, causes, notes))
    }

    fn run(&self, input: &Bindings) -> Outcome {
        self.homework.runner.run(self.program, input, self.executor.monitor)
    }

    fn rows<'r>(&'r self, outcomes: &'r [Outcome]) -> Vec<Row<'r>> {
        let mut rows = Vec::new();
        for (case, outcome) in self.homework.cases.iter().zip(outcomes) {
            if let Ok(actual) = outcome {
                let inputs = self.homework.runner.named_values(&case.input);
                rows.push(Row { inputs, expected: &case.expected, actual });
            }
        }
        rows
    }

    fn cases(&self, outcomes: &[Outcome], reading: &Reading) -> Vec<CaseResult> {
        let mut results = scoring::all_cases(self.executor.assignment, Verdict::Pass);
        for ((result, case), outcome) in results.iter_mut().zip(&self.homework.cases).zip(outcomes) {
            if let Some(failure) = self.failure(&case.input, &case.expected, outcome, reading) {
                *result = CaseResult {
                    name: result.name.clone(),
                    scored: result.scored,
                    extra: result.extra,
                    hidden: result.hidden,
                    ..failure
                };
            }
        }
        results
    }

    /// None if the `outcome` is right.
    fn failure(
        &self,
        input: &Bindings,
        expected: &Answer,
        outcome: &Outcome,
        reading: &Reading,
    ) -> Option<CaseResult> {
        let (verdict, actual) = match outcome {
            Ok(actual) if reading.agrees(actual, expected) => return None,
            Ok(actual) => (Verdict::Wrong, &actual.text),
            Err((verdict, why)) => (*verdict, why),
        };
        Some(CaseResult {
            verdict,
            program: Some(clipped(self.file_name)),
            input: Some(clipped(&shown(input))),
            expected: Some(clipped(&expected.text)),
            actual: Some(clipped(actual)),
            ..CaseResult::default()
        })
    }

    /// All failures together, if there are any.
    fn cause(&self, results: &[CaseResult], reading: &Reading) -> Option<Cause> {
        let failed: Vec<&CaseResult> = results.iter().filter(|result| !result.passed()).collect();
        if failed.is_empty() {
            return None;
        }
        Some(Cause {
            title: "The program differs from the solution".to_owned(),
            scored: failed.iter().any(|result| result.scored),
            cases: failed.iter().map(|result| result.name.clone()).collect(),
            example: self.smallest_failure(results, reading),
            ..Cause::default()
        })
    }

    /// It is never a hidden case.
    fn smallest_failure(&self, results: &[CaseResult], reading: &Reading) -> Option<CaseResult> {
        let ProgramHomework { solution, ranges, runner, cases, .. } = self.homework;
        let model = runner.parse(solution).ok()?;
        let is_hidden = |input: &Bindings| {
            results.iter().zip(cases).any(|(result, case)| result.hidden && case.input == *input)
        };
        let fails_on = |values: &[i64]| {
            let input = Some(ranges.store(values)).filter(|input| !is_hidden(input))?;
            let expected = runner.run(&model, &input, self.executor.monitor).ok()?;
            self.failure(&input, &expected, &self.run(&input), reading)
        };
        ranges.smallest().take(SMALLEST_TRIED).find_map(|values| fails_on(&values)).or_else(|| {
            let (result, case) =
                results.iter().zip(cases).find(|(result, _)| !result.passed() && !result.hidden)?;
            Some(self.shrink(&case.input, &fails_on).unwrap_or_else(|| result.clone()))
        })
    }

    /// Moves each value of a failing input toward its smallest, in ever shorter jumps, while it still fails.
    fn shrink(
        &self,
        input: &Bindings,
        fails_on: &dyn Fn(&[i64]) -> Option<CaseResult>,
    ) -> Option<CaseResult> {
        let ranges = &self.homework.ranges.0;
        let mut values: Vec<i64> =
            ranges.iter().map(|range| input.get(&range.name)?.as_int()?.to_i64()).collect::<Option<_>>()?;
        let mut smallest = fails_on(&values)?;
        for (index, range) in ranges.iter().enumerate() {
            let mut jump = values[index].saturating_sub(range.origin());
            for _ in 0..MOST_JUMPS {
                if jump == 0 {
                    break;
                }
                let mut nearer = values.clone();
                nearer[index] -= jump;
                match fails_on(&nearer) {
                    Some(failure) => {
                        jump = nearer[index].saturating_sub(range.origin());
                        smallest = failure;
                        values = nearer;
                    }
                    None => jump /= 2,
                }
            }
        }
        Some(smallest)
    }
}

/// The first of those under which most cases pass.
fn most_fitting(readings: &[Reading], rows: &[Row<'_>]) -> Option<Reading> {
    let failures =
        |reading: &&Reading| rows.iter().filter(|row| !reading.agrees(row.actual, row.expected)).count();
    readings.iter().min_by_key(failures).cloned()
}

fn explained(error: ParseError, source: Source<'_>) -> String {
    match error {
        ParseError::Invalid(errors) => errors.iter().map(|error| source.show(error, false, false)).collect(),
        limit => limit.to_string(),
    }
}
