//! Putting further programs to an interpreter, within an allowance, to learn why it fails.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use whilst_conformance::inquiry::{Explanation, Reply, Role};
use whilst_conformance::{Ending, Question};
use whilst_sandbox::Cell;

use crate::running::interview::{Attempt, Interview};
use crate::{CaseResult, GradeError};

/// The allowance of one student, beside the number of runs.
const MOST_TIME: Duration = Duration::from_secs(60);
const MOST_EXHAUSTED: usize = 12;

/// The programs are short, so one that takes this much longer than a usual case will not end.
const PATIENCE: u32 = 10;
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

pub(crate) struct Findings {
    pub(crate) explanations: Vec<Explanation>,
    /// How each further program fared, by its input.
    pub(crate) probes: BTreeMap<String, CaseResult>,
}

/// Fewer cases than this can fail alike by chance.
const MANY_CASES: usize = 20;

/// Whether a whole suite got one and the same result, as it does from a stub.
pub(crate) fn has_one_answer(attempts: &[Attempt]) -> bool {
    attempts.len() > MANY_CASES
        && attempts[0].answer.as_ref().is_some_and(|answer| !answer.is_silent())
        && attempts.iter().all(|attempt| attempt.answer == attempts[0].answer)
}

impl Attempt {
    /// An answer in the wrong form says itself what is wrong.
    fn reply(&self) -> Option<Reply> {
        let answer = self.answer.clone().filter(|answer| !matches!(answer.ending, Ending::Misshapen(_)))?;
        Some(Reply { answer, printed: self.printed.clone() })
    }
}

impl Interview<'_> {
    /// Explains the failures among `attempts`. With `any_format`, answers are read for what they mean.
    pub(crate) fn inquire(
        &self,
        cell: &Cell,
        attempts: &[Attempt],
        any_format: bool,
    ) -> Result<Findings, GradeError> {
        if has_one_answer(attempts) {
            return Ok(Findings { explanations: Vec::new(), probes: BTreeMap::new() });
        }
        let role = |Attempt { result, .. }: &Attempt| match (result.hidden, result.scored) {
            (true, _) => Role::Hidden,
            (_, true) => Role::Scored,
            _ => Role::Advice,
        };
        let roles: Vec<Role> = attempts.iter().map(role).collect();
        let replies: Vec<Option<Reply>> = attempts.iter().map(Attempt::reply).collect();
        let mut times: Vec<Duration> =
            attempts.iter().filter(|attempt| attempt.result.passed()).map(|attempt| attempt.took).collect();
        times.sort();
        let patience = times.get(times.len() / 2).map(|usual| (PATIENCE * *usual).max(LEAST_PATIENCE));
        // What reads nothing, or gets nothing of a whole suite right, has no nearest program that works.
        let is_hopeless = attempts.iter().all(|attempt| attempt.ignored_input)
            || (times.is_empty() && attempts.len() > MANY_CASES);

        let (started, mut exhausted) = (Instant::now(), 0);
        let mut probes: BTreeMap<String, CaseResult> = BTreeMap::new();
        let mut interruption: Option<GradeError> = None;
        let mut ask = |question: &Question| {
            if is_hopeless || exhausted >= MOST_EXHAUSTED || started.elapsed() > MOST_TIME {
                return None;
            }
            let attempt =
                self.probe(cell, question, patience).map_err(|error| interruption = Some(error)).ok()?;
            let attempt = attempt.loosely.as_deref().filter(|_| any_format).unwrap_or(&attempt);
            let answer =
                attempt.answer.clone().unwrap_or_else(|| whilst_conformance::Answer::bare(Ending::Crash));
            exhausted += usize::from(answer.ending == Ending::Endless);
            probes.insert(question.input.clone(), attempt.result.clone());
            Some(Reply { answer, printed: attempt.printed.clone() })
        };
        let explanations = self.exam.explain(&replies, &roles, &mut ask);
        // Any other fault of the machine only ends the inquiry, since that must never cost a mark.
        match interruption {
            Some(GradeError::Interrupted) => Err(GradeError::Interrupted),
            _ => Ok(Findings { explanations, probes }),
        }
    }
}
