//! Naming the mistakes whose models give the answers that an interpreter gave.

use std::collections::BTreeSet;

use crate::behaviour::LONG;
use crate::model::Flaw;
use crate::{Answer, Ending, Exam, Mistake, Question};

/// No interpreter is blamed for more flaws at once than this.
const MOST_FLAWS: usize = 16;

/// More cases than any one topic has.
const WHOLE_SUITE: usize = 100;

/// A mistake, and the wrong answers that it accounts for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The mistake.
    pub mistake: &'static Mistake,
    /// Indices into [`Exam::questions`].
    pub questions: Vec<usize>,
}

/// The answers to the questions that the model understands.
struct Evidence<'a> {
    exam: &'a Exam,
    answers: Vec<Option<&'a Answer>>,
    failed: BTreeSet<usize>,
    passed: BTreeSet<usize>,
}

/// How well some flaws together fit the evidence.
#[derive(Default)]
struct Fit {
    /// Wrong answers that they reproduce.
    explained: BTreeSet<usize>,
    /// Right answers that they would have spoilt.
    contradicted: BTreeSet<usize>,
}

impl Fit {
    fn score(&self) -> isize {
        self.explained.len() as isize - self.contradicted.len() as isize
    }
}

impl Exam {
    pub(crate) fn symptoms(&self) -> &[(Flaw, Vec<usize>)] {
        self.symptoms.get_or_init(|| {
            let possible: Vec<Flaw> = Flaw::ALL.iter().copied().filter(|&flaw| self.admits(flaw)).collect();
            let exposed: Vec<Vec<Flaw>> =
                self.questions.iter().map(|question| self.exposes(question, &possible)).collect();
            let failed_by =
                |flaw: Flaw| (0..exposed.len()).filter(|&index| exposed[index].contains(&flaw)).collect();
            possible.into_iter().map(|flaw| (flaw, failed_by(flaw))).collect()
        })
    }

    /// The mistakes that account for these answers, which are None where a question was not asked.
    ///
    /// The models of the named mistakes, taken together, spoil no answer that was right, and each is
    /// needed to reproduce some wrong ones exactly. Where no such set is found, nothing is named.
    pub fn diagnose(&self, answers: &[Option<&Answer>]) -> Vec<Finding> {
        let answers: Vec<Option<&Answer>> = self
            .questions
            .iter()
            .zip(answers)
            .map(|(question, answer)| answer.filter(|_| question.is_modelled))
            .collect();
        let asked = answers
            .iter()
            .enumerate()
            .filter_map(|(index, answer)| Some((index, self.questions[index].accepts((*answer)?))));
        let (passed, failed): (Vec<_>, Vec<_>) = asked.partition(|&(_, is_right)| is_right);
        // No set of mistakes loses every result of a whole suite, and looking for one takes long.
        let gives_no_result = answers.iter().flatten().all(|answer| answer.is_silent());
        if failed.is_empty() || (gives_no_result && failed.len() > WHOLE_SUITE) {
            return Vec::new();
        }
        let indices = |verdicts: Vec<(usize, bool)>| verdicts.into_iter().map(|(index, _)| index).collect();
        Evidence { exam: self, answers, failed: indices(failed), passed: indices(passed) }.findings()
    }
}

/// To call a stuck program no program is a slip in the protocol, and not a crash.
fn is_misreported(question: &Question, actual: &Answer) -> bool {
    actual.ending == Ending::Rejected
        && question.expected.iter().any(|right| matches!(right.ending, Ending::Stuck(_)))
}

impl Evidence<'_> {
    fn symptoms_of(&self, flaw: Flaw) -> &[usize] {
        self.exam.symptoms().iter().find(|(known, _)| *known == flaw).map_or(&[], |(_, failed)| failed)
    }

    /// The symptoms that a flaw is judged by. A long run is slow to predict, and adds nothing to the short ones.
    fn telling_symptoms(&self, flaw: Flaw) -> impl Iterator<Item = usize> {
        let is_short = |index: usize| self.exam.questions[index].fuel <= LONG;
        self.symptoms_of(flaw).iter().copied().filter(move |&index| flaw.shows_late() || is_short(index))
    }

    fn fit(&self, flaws: &[Flaw]) -> Fit {
        self.fit_on(flaws.iter().flat_map(|&flaw| self.telling_symptoms(flaw)).collect(), flaws)
    }

    fn fit_on(&self, touched: BTreeSet<usize>, flaws: &[Flaw]) -> Fit {
        let (mut fit, set) = (Fit::default(), flaws.iter().copied().collect());
        for index in touched {
            let (question, Some(actual)) = (&self.exam.questions[index], self.answers[index]) else {
                continue;
            };
            let predicted = self.exam.predict(question, set);
            if question.accepts(&predicted) {
                continue;
            } else if self.passed.contains(&index) {
                // Stuck for another reason is still right from an interpreter that gives no reasons.
                fit.contradicted.extend((!predicted.accepts(actual)).then_some(index));
            } else if predicted.foretells(actual) && !is_misreported(question, actual) {
                fit.explained.insert(index);
            }
        }
        fit
    }

    /// Adds, one at a time, the flaw that improves the fit most.
    fn best_flaws(&self) -> Vec<Flaw> {
        // Another flaw may mask a few of one's symptoms, but not many.
        let is_plausible = |symptoms: &[usize]| {
            let is_vague =
                |index: usize| self.answers[index].is_some_and(|answer| answer.ending == Ending::Stuck(None));
            let passed = symptoms.iter().filter(|&&index| self.passed.contains(&index) && !is_vague(index));
            symptoms.iter().filter(|index| self.failed.contains(index)).count() > 2 * passed.count()
        };
        let plausible = self.exam.symptoms().iter().filter(|(_, symptoms)| is_plausible(symptoms));
        let mut candidates: Vec<Flaw> = plausible.map(|&(flaw, _)| flaw).collect();
        let (mut chosen, mut fit): (Vec<Flaw>, Fit) = Default::default();
        while chosen.len() < MOST_FLAWS && !candidates.is_empty() {
            let trials = candidates.iter().map(|&flaw| (flaw, self.fit(&[&chosen[..], &[flaw]].concat())));
            // Of equals, the first in the table and then the one that claims less.
            let best = trials
                .rev()
                .max_by_key(|(flaw, fit)| (fit.score(), -(self.symptoms_of(*flaw).len() as isize)));
            let Some((flaw, better)) = best.filter(|(_, better)| better.score() > fit.score()) else { break };
            chosen.push(flaw);
            fit = better;
            candidates.retain(|&other| {
                other != flaw && self.telling_symptoms(other).any(|index| !fit.explained.contains(&index))
            });
        }
        chosen
    }

    fn findings(&self) -> Vec<Finding> {
        let mut flaws = self.best_flaws();
        loop {
            let fit = self.fit(&flaws);
            let Some(weak) = flaws.iter().rposition(|&flaw| !self.is_supported(flaw, &flaws, &fit)) else {
                break;
            };
            flaws.remove(weak);
        }
        let fit =
            self.fit_on(flaws.iter().flat_map(|&flaw| self.symptoms_of(flaw)).copied().collect(), &flaws);
        // Among mostly wrong answers, a few will match some model by chance.
        let is_mostly_wrong = self.failed.len() > 4 * self.passed.len();
        if is_mostly_wrong && fit.explained.len() * 10 < self.failed.len() * 9 {
            return Vec::new();
        }
        let mut findings: Vec<Finding> = Vec::new();
        for (flaw, mistake) in flaws.iter().filter_map(|&flaw| Some((flaw, Mistake::find(flaw.mistake())?))) {
            let own = self.symptoms_of(flaw).iter().copied().filter(|index| fit.explained.contains(index));
            match findings.iter_mut().find(|finding| finding.mistake == mistake) {
                Some(finding) => {
                    finding.questions = BTreeSet::from_iter(finding.questions.iter().copied().chain(own))
                        .into_iter()
                        .collect()
                }
                None => findings.push(Finding { mistake, questions: own.collect() }),
            }
        }
        findings
    }

    fn is_supported(&self, flaw: Flaw, all: &[Flaw], fit: &Fit) -> bool {
        let symptoms: Vec<usize> = self.telling_symptoms(flaw).collect();
        let others: Vec<Flaw> = all.iter().copied().filter(|&other| other != flaw).collect();
        let without = self.fit_on(fit.explained.clone(), &others);
        let needed_for: Vec<usize> = fit.explained.difference(&without.explained).copied().collect();
        let among = |set: &BTreeSet<usize>| symptoms.iter().filter(|index| set.contains(index)).count();
        // One crash looks like another, so crashes are evidence only where few others are left over.
        let is_silent = |index: &usize| self.answers[*index].is_some_and(Answer::is_silent);
        let stray_crashes = self.failed.difference(&fit.explained).filter(|index| is_silent(index)).count();
        let is_distinctive = !needed_for.iter().all(is_silent)
            || (stray_crashes * 10 <= self.passed.len() && !self.passed.is_empty());
        // A long run has too many ways to use up time or memory for that to show any one.
        let is_exhausted = |index: &usize| {
            self.exam.questions[*index].fuel > LONG
                && self.answers[*index].is_some_and(|answer| answer.ending == Ending::Endless)
        };
        !needed_for.iter().all(is_exhausted)
            && is_distinctive
            && among(&fit.contradicted) == 0
            && 2 * among(&fit.explained) >= among(&self.failed)
            && !(self.exam.is_partial && self.has_rival(flaw, &others, fit))
    }

    /// Whether another mistake would fit as well in the place of `flaw`.
    fn has_rival(&self, flaw: Flaw, others: &[Flaw], fit: &Fit) -> bool {
        let mut rivals = self.exam.symptoms().iter().filter(|(rival, _)| rival.mistake() != flaw.mistake());
        rivals.any(|&(rival, _)| self.fit(&[others, &[rival]].concat()).score() >= fit.score())
    }
}
