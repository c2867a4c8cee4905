//! Comparing what a model with some flaws would answer with what the interpreter did.

use super::observation::Observation;
use super::state::Inquiry;
use super::symptom::Manner;
use crate::model::{Flaw, Flaws, Trait};
use crate::{Answer, Ending};

impl Inquiry<'_> {
    /// What a model with these flaws answers, if that is wrong.
    pub(super) fn wrong_answer(&self, flaws: Flaws, case: &Observation) -> Option<Answer> {
        if !case.question.is_modelled {
            return None;
        }
        let predicted = self.exam.predict(&case.question, flaws);
        if case.question.accepts(&predicted) { None } else { Some(predicted) }
    }

    /// Whether the model fails the case as the interpreter did.
    pub(super) fn foretells(&self, flaws: Flaws, case: &Observation) -> bool {
        let Some(predicted) = self.wrong_answer(flaws, case) else { return false };
        let actual = &case.reply.answer;
        let never_ends = predicted.ending == Ending::Endless;
        match case.manner() {
            // To call a stuck program no program is a slip in the protocol, and not a crash.
            Manner::Unreported => actual.ending == Ending::Crash && predicted.foretells(actual),
            Manner::Exhausted => never_ends,
            // The model gives only the start of a trace that goes on to the step limit.
            _ if never_ends && !predicted.is_silent() => actual.lines.starts_with(&predicted.lines),
            // One way of giving no result is as good as another.
            Manner::Refused if predicted.is_silent() && predicted.ending != Ending::Result => !never_ends,
            _ => {
                flaws.any_is(Trait::AnyFailure)
                    || predicted.accepts(actual)
                    || (flaws.has(Flaw::Floats) && rounded(&predicted) == rounded(actual))
            }
        }
    }

    /// Whether the model would have spoilt an answer that was right.
    pub(super) fn is_contradicted(&self, flaws: Flaws, success: &Observation) -> bool {
        // Stuck for another reason is still right from an interpreter that gives no reasons.
        self.wrong_answer(flaws, success).is_some_and(|predicted| !predicted.accepts(&success.reply.answer))
    }
}

/// The words of an answer, with each numeral rounded to the 15 digits that every language prints of a float.
fn rounded(answer: &Answer) -> Vec<String> {
    let is_between_words = |c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c);
    let mut words = Vec::new();
    for word in answer.lines.iter().flat_map(|line| line.split(is_between_words)) {
        words.push(match word.parse::<f64>() {
            Ok(number) => format!("{number:.14e}"),
            Err(_) => word.to_owned(),
        });
    }
    words
}
