//! Asking the catalogue about one cause. A false name is worse than none, so each needs evidence against its rivals.

use std::cmp::Reverse;

use whilst_core::Tree;

use super::observation::Observation;
use super::symptom::LARGE_NUMBER;
use super::{Cause, Inquiry, Manner};
use crate::model::{Flaw, Flaws};
use crate::{Answer, Ending, Exam};

/// The lines with each long numeral as a 64-bit float has it. Languages print such a float in many ways.
fn rounded(answer: &Answer) -> Vec<String> {
    let words = answer
        .lines
        .iter()
        .flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)));
    words
        .map(|word| word.parse::<f64>().map_or_else(|_| word.to_owned(), |number| format!("{number:.14e}")))
        .collect()
}

impl Inquiry<'_> {
    /// What a model with these flaws answers, if that is wrong.
    pub(super) fn wrong_answer(&self, flaws: Flaws, case: &Observation) -> Option<Answer> {
        let predicted = case.question.is_modelled.then(|| self.exam.predict(&case.question, flaws))?;
        (!case.question.accepts(&predicted)).then_some(predicted)
    }

    /// Whether the model fails the case as the interpreter did.
    pub(super) fn foretells(&self, flaws: Flaws, case: &Observation) -> bool {
        let (Some(predicted), actual) = (self.wrong_answer(flaws, case), &case.reply.answer) else {
            return false;
        };
        let has = |wanted: &str| Flaw::ALL.iter().any(|flaw| flaws.has(*flaw) && flaw.is(wanted));
        match case.manner() {
            // To call a stuck program no program is a slip in the protocol, and not a crash.
            Manner::Unreported => actual.ending == Ending::Crash && predicted.foretells(actual),
            Manner::Exhausted => predicted.ending == Ending::Endless,
            _ if predicted.ending == Ending::Endless && !predicted.is_silent() => {
                actual.lines.starts_with(&predicted.lines)
            }
            Manner::Refused if predicted.is_silent() && predicted.ending != Ending::Result => {
                predicted.ending != Ending::Endless
            }
            _ => {
                has("any-failure")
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

    /// The flaw that fails on `smallest` as the interpreter does, and not on the `contrast`.
    pub(super) fn name(&self, smallest: &Observation, contrast: Option<&Observation>) -> Option<Flaw> {
        // One failure without an answer looks like another, so it shows only that its constructs fail in this form.
        let works_elsewhere = |node: &Tree| {
            let uses = |success: &std::rc::Rc<Observation>| {
                success.tree.iter().flat_map(Tree::nodes).any(|own| own.kind() == node.kind())
            };
            self.witness.successes().any(uses)
        };
        let is_isolated = smallest.tree.iter().flat_map(Tree::nodes).all(works_elsewhere);
        // And it shows nothing if its outermost construct is known to give wrong results, or if nothing near it works.
        let is_at_fault = |cause: &Cause| {
            let root = cause.skeletons.first().filter(|skeleton| !skeleton.is_nested());
            cause.smallest.manner() == Manner::Wrong
                && root.zip(smallest.tree.as_ref()).is_some_and(|(root, tree)| {
                    root.is_at(tree) && tree.kind() != "assign" && tree.kind() != "seq"
                })
        };
        let is_in_doubt = contrast.is_none() || self.causes.iter().any(is_at_fault);
        let mut fitting: Vec<(usize, Reverse<usize>, Flaw)> = Vec::new();
        for (flaw, symptoms) in self.exam.symptoms() {
            let flaws = Flaws::from_iter([*flaw]);
            let cases = || symptoms.iter().filter_map(|&index| self.cases[index].as_deref());
            if cases().all(Observation::passed)
                || !self.foretells(flaws, smallest)
                || contrast.is_some_and(|contrast| self.is_contradicted(flaws, contrast))
            {
                continue;
            }
            let foretold: Vec<&Observation> =
                cases().filter(|case| !case.passed() && self.foretells(flaws, case)).collect();
            let short = self
                .witness
                .successes()
                .filter(|success| !success.is_long() && self.is_contradicted(flaws, success));
            let spoilt: Vec<&Observation> = short
                .map(|success| &**success)
                .chain(cases().filter(|case| case.is_long() && case.passed()))
                .collect();
            // Any other fault can make an interpreter fail where it should, so a few such passes prove nothing.
            let by_failing = spoilt.iter().filter(|success| success.reply.answer.is_silent()).count();
            let contradictions = spoilt.len() - if by_failing < foretold.len() { by_failing } else { 0 };
            let is_found_jointly = self.findings.iter().any(|finding| finding.mistake.id == flaw.mistake());
            let is_exact = |case: &&Observation| {
                self.wrong_answer(flaws, case).is_some_and(|predicted| !predicted.is_silent())
            };
            let is_mostly_foretold = 2 * foretold.len() > cases().filter(|case| !case.passed()).count();
            // Other flaws can mask a few of its symptoms, or change their answers.
            let is_supported = match foretold.iter().any(is_exact) {
                true => is_found_jointly || (contradictions == 0 && is_mostly_foretold),
                false if foretold.iter().all(|case| case.is_long() && case.manner() == Manner::Exhausted) => {
                    false
                }
                false => {
                    is_mostly_foretold
                        && !is_in_doubt
                        && (is_isolated || is_found_jointly)
                        && (contradictions == 0 || flaw.is("partial"))
                }
            };
            fitting.extend(is_supported.then_some((foretold.len(), Reverse(spoilt.len()), *flaw)));
        }
        let (foretold, contradictions, best) = fitting
            .iter()
            .copied()
            .rev()
            .max_by_key(|&(foretold, contradictions, _)| (foretold, contradictions))?;
        let has_rival = fitting.iter().any(|other| {
            (other.0, other.1) == (foretold, contradictions) && other.2.mistake() != best.mistake()
        });
        (!has_rival).then_some(best)
    }

    /// A name stands only if its model foretells most of what has been filed under it. Else the fault is a wider one.
    pub(super) fn drop_narrow_names(&mut self) {
        for index in 0..self.causes.len() {
            let Cause { explanation, signatures, .. } = &self.causes[index];
            let Some(mistake) = explanation.mistake else { continue };
            let forms = || self.exam.symptoms().iter().filter(|(flaw, _)| flaw.mistake() == mistake.id);
            let fits = |&&question: &&usize| {
                let Some(case) = &self.cases[question] else { return false };
                let is_foretold = |(flaw, symptoms): &(Flaw, Vec<usize>)| {
                    symptoms.contains(&question) && self.foretells(Flaws::from_iter([*flaw]), case)
                };
                forms().any(is_foretold)
                    || self
                        .findings
                        .iter()
                        .any(|found| found.mistake == mistake && found.questions.contains(&question))
            };
            // A packed case meets other faults too, so only the others are counted.
            let own: Vec<usize> = explanation
                .questions
                .iter()
                .copied()
                .filter(|&case| self.exam.questions[case].topic != Exam::NESTING)
                .collect();
            let fitting = own.iter().filter(fits).count();
            // Languages differ in what they make of a numeral that does not fit, and no model has every way.
            let is_about_size = signatures.iter().any(|signature| signature == LARGE_NUMBER);
            if (3 * fitting < 2 * own.len() && !is_about_size) || 2 * fitting < own.len() {
                (self.causes[index].explanation.mistake, self.causes[index].flaws) = (None, None);
            }
        }
    }

    /// Where `while` and the connectives fail just as they would if defined through a faulty `if`, that is one cause.
    pub(super) fn fold_into_if(&mut self) {
        let is_in_if = |flaws: &Flaws| Flaw::ALL.iter().any(|flaw| flaws.has(*flaw) && flaw.is("in-if"));
        let faulty_if = self
            .causes
            .iter()
            .enumerate()
            .find_map(|(index, cause)| Some((index, cause.flaws.filter(is_in_if)?)));
        let Some((index, own)) =
            faulty_if.filter(|_| self.exam.has_values() && !self.exam.specification.protocol.small_step)
        else {
            return;
        };
        let mut spread = own;
        for widen in [
            |flaws: &mut Flaws| flaws.loops_through_if = true,
            |flaws: &mut Flaws| flaws.connectives_through_if = true,
        ] {
            let mut wider = spread;
            widen(&mut wider);
            let spoils = |success: &Observation| {
                self.is_contradicted(wider, success) && !self.is_contradicted(own, success)
            };
            if !self.witness.successes().any(|success| !success.is_long() && spoils(success)) {
                spread = wider;
            }
        }
        let mut root = self.causes.remove(index);
        for cause in std::mem::take(&mut self.causes) {
            if spread != own && self.foretells(spread, &cause.smallest) {
                root.explanation.questions.extend(cause.explanation.questions);
                root.explanation.variants.extend(cause.explanation.pattern);
                root.explanation.has_spread = true;
            } else {
                self.causes.push(cause);
            }
        }
        self.causes.push(root);
    }
}
