//! Choosing the cases for `conform`.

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
    /// Generated cases were asked for, so only a pattern that names their topic can drop them.
    fn selects(&self, case: &str, tags: &[String]) -> bool {
        let applies = |pattern: &&Pattern| {
            !case.starts_with(Exam::GENERATED) || pattern.text().starts_with(Exam::GENERATED)
        };
        let picks = |pattern: &Pattern| pattern.picks(case, tags);
        let mut only = self.only.iter().filter(applies).peekable();
        (only.peek().is_none() || only.any(picks)) && !self.skip.iter().filter(applies).any(picks)
    }
}

/// The cases that [`conform`](super::conform) would put.
pub fn list_cases(mut assignment: Assignment, options: &ConformOptions) -> Result<Vec<Listing>, GradeError> {
    select(&mut assignment, options)?;
    Ok(assignment.cases().into_iter().filter(|case| options.selects(&case.name, &case.tags)).collect())
}

/// Applies the options to the assignment, and gives the notes on that.
pub(super) fn select(
    assignment: &mut Assignment,
    options: &ConformOptions,
) -> Result<Vec<String>, GradeError> {
    let mut notes: Vec<String> = Vec::new();
    assignment.limits.seconds = options.seconds.unwrap_or(assignment.limits.seconds);
    if let (Work::Interpreter(exam), 1..) = (&mut assignment.work, options.generate) {
        let added = exam.generate(options.generate, options.seed);
        notes.extend(
            (added < options.generate)
                .then(|| format!("Only {added} programs could be generated within this syntax.")),
        );
        assignment.topics.push((Exam::GENERATED.to_owned(), GENERATED_POINTS));
    }
    let cases = assignment.cases();
    let is_idle = |pattern: &&Pattern| !cases.iter().any(|case| case.is_picked_by(pattern));
    if let Some(idle) = options.only.iter().chain(&options.skip).find(is_idle) {
        return Err(GradeError::Usage(format!("`{}` matches no case; `--list` shows them", idle.text())));
    }
    if let Work::Interpreter(exam) = &mut assignment.work {
        exam.retain(|question| options.selects(&question.name, &question.tags));
        if exam.questions().len() < cases.len() {
            // Part of the evidence is no ground for a cap, and whoever picks cases wants to hear of them.
            assignment.marks.core.clear();
            assignment.quiet.clear();
        }
        if exam.questions().is_empty() {
            return Err(GradeError::Usage("the filters leave no case".to_owned()));
        }
    }
    Ok(notes)
}
