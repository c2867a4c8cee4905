//! The options of `conform`, and how they narrow or widen an assignment's cases.

use whilst_conformance::Exam;

use crate::assignment::Work;
use crate::{Assignment, GradeError, Listing, Pattern};

/// What generated programs are worth together.
const GENERATED_POINTS: f64 = 10.0;

/// How to test an interpreter.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConformOptions {
    /// Only the cases that one of these picks, if there are any.
    pub only: Vec<Pattern>,
    /// Not the cases that one of these picks.
    pub skip: Vec<Pattern>,
    /// The cases that are expected to fail.
    pub known_failures: Vec<Pattern>,
    /// How many generated programs to add.
    pub generate: usize,
    /// Their seed.
    pub seed: u64,
    /// How many cases run at once; 0 for one on each processor.
    pub jobs: usize,
    /// The time for a case, in place of the assignment's.
    pub seconds: Option<f64>,
}

impl ConformOptions {
    fn selects(&self, case: &str, tags: &[String]) -> bool {
        // Generated cases were asked for, so only a pattern that names their topic can drop them.
        let is_generated = case.starts_with(Exam::GENERATED);
        let applies = |pattern: &&Pattern| !is_generated || pattern.text().starts_with(Exam::GENERATED);

        let only: Vec<&Pattern> = self.only.iter().filter(applies).collect();
        let is_wanted = only.is_empty() || only.iter().any(|pattern| pattern.picks(case, tags));
        let is_skipped = self.skip.iter().filter(applies).any(|pattern| pattern.picks(case, tags));
        is_wanted && !is_skipped
    }
}

/// The cases that [`conform`](super::conform) would put.
pub fn list_cases(mut assignment: Assignment, options: &ConformOptions) -> Result<Vec<Listing>, GradeError> {
    apply(&mut assignment, options)?;
    Ok(assignment.cases().into_iter().filter(|case| options.selects(&case.name, &case.tags)).collect())
}

/// Applies the options to the assignment, and gives the notes on that.
pub(super) fn apply(
    assignment: &mut Assignment,
    options: &ConformOptions,
) -> Result<Vec<String>, GradeError> {
    let mut notes: Vec<String> = Vec::new();
    if let Some(seconds) = options.seconds {
        assignment.limits.seconds = seconds;
    }
    if options.generate > 0 && matches!(assignment.work, Work::Adopted(_)) {
        let why = "`--generate` cannot add programs here, since only the recorded ones have right answers";
        return Err(GradeError::Usage(why.to_owned()));
    }
    if options.generate > 0
        && let Work::Interpreter(exam) = &mut assignment.work
    {
        let added = exam.generate(options.generate, options.seed);
        if added < options.generate {
            notes.push(format!("Only {added} programs could be generated within this syntax."));
        }
        assignment.topics.push((Exam::GENERATED.to_owned(), GENERATED_POINTS));
    }

    let cases = assignment.cases();
    let picks_nothing = |pattern: &&Pattern| !cases.iter().any(|case| case.is_picked_by(pattern));
    if let Some(pattern) = options.only.iter().chain(&options.skip).find(picks_nothing) {
        return Err(GradeError::Usage(format!("`{}` matches no case; `--list` shows them", pattern.text())));
    }

    match &mut assignment.work {
        Work::Interpreter(exam) => exam.retain(|question| options.selects(&question.name, &question.tags)),
        Work::Adopted(homework) => homework.retain(|case| options.selects(&case.name, &[])),
        _ => return Ok(notes),
    }
    let left = assignment.cases().len();
    if left == 0 {
        return Err(GradeError::Usage("the filters leave no case".to_owned()));
    }
    if left < cases.len() {
        // A few cases cannot show that a core construct is broken, so the mark is not capped for that.
        // And whoever picks cases wants to hear of all their failures.
        assignment.marks.core.clear();
        assignment.quiet.clear();
    }
    Ok(notes)
}
