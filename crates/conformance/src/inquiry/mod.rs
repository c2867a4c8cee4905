//! Explaining an interpreter's failures by asking it further questions.
//!
//! The smallest failure that has no cause yet is shrunk, generalised to a pattern, and contrasted with the nearest
//! program that works. The catalogue is asked about that one cause, the other failures that it accounts for are filed
//! under it, and the rest go round again. Nothing is random, so the same interpreter gets the same explanation.

mod blame;
mod cross_examine;
mod edits;
mod filing;
mod naming;
mod observation;
mod pattern;
mod reduce;
mod skeleton;
mod symptom;
mod witness;

use std::rc::Rc;

use crate::model::Flaws;
use crate::{Answer, Exam, Mistake, Question};
use observation::Observation;
pub use observation::Reply;
use skeleton::Skeleton;
pub use symptom::Manner;
use witness::Witness;

/// What may be done with a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its failure is looked into.
    Scored,
    /// It costs nothing, and so is worth no further runs.
    Advice,
    /// Nothing that is shown may be made from it.
    Hidden,
}

/// One fault, and the failures that it accounts for.
#[derive(Clone, Default)]
pub struct Explanation {
    /// Indices into [`Exam::questions`].
    pub questions: Vec<usize>,
    /// The catalogued mistake, if the evidence tells it from every other.
    pub mistake: Option<&'static Mistake>,
    /// The part of the program that matters, with a placeholder for whatever can be replaced.
    pub pattern: Option<String>,
    /// Other patterns in which the same fault shows.
    pub variants: Vec<String>,
    /// The smallest program that shows it, and how that fails.
    pub smallest: Option<(Question, Manner)>,
    /// The nearest program that works.
    pub contrast: Option<String>,
    /// The standard name of the rule at fault, if the evidence points to one.
    pub rule: Option<&'static str>,
    /// Whether the variants fail just as they would if they were defined through `if`.
    pub has_spread: bool,
}

/// A cause while the inquiry lasts.
struct Cause {
    smallest: Rc<Observation>,
    /// What a program must hold to fail so. A fault can show in several.
    skeletons: Vec<Skeleton>,
    /// Symptoms so particular that whatever has one of them has this cause.
    signatures: Vec<String>,
    /// The model that fails as the interpreter does.
    flaws: Option<Flaws>,
    explanation: Explanation,
}

struct Inquiry<'a> {
    exam: &'a Exam,
    witness: Witness<'a>,
    /// For each question of the exam, if it was asked.
    cases: Vec<Option<Rc<Observation>>>,
    /// What the catalogue makes of all the answers together.
    findings: Vec<crate::Finding>,
    causes: Vec<Cause>,
}

impl Exam {
    /// The causes of the wrong ones among these `replies`. A failure that is under none is unexplained.
    ///
    /// `ask` puts a further question to the interpreter, and gives None once there may be no more.
    pub fn explain(
        &self,
        replies: &[Option<Reply>],
        roles: &[Role],
        ask: &mut dyn FnMut(&Question) -> Option<Reply>,
    ) -> Vec<Explanation> {
        let mut witness = Witness::new(self, ask);
        let asked = self.questions.iter().zip(replies).zip(roles);
        let cases: Vec<Option<Rc<Observation>>> = asked
            .map(|((question, reply), role)| {
                Some(witness.remember(question.clone(), reply.clone()?, *role == Role::Hidden))
            })
            .collect();
        let failed = cases
            .iter()
            .enumerate()
            .filter_map(|(index, case)| Some((index, case.clone().filter(|case| !case.passed())?)));
        let mut failures: Vec<(usize, Rc<Observation>)> = failed.collect();
        // Those that cost a run its whole time come last, in case the allowance ends.
        failures.sort_by_key(|(index, case)| {
            (
                roles[*index] != Role::Scored,
                case.manner() == Manner::Exhausted,
                case.is_long(),
                case.tree.is_none(),
                case.size(),
            )
        });
        let answers: Vec<Option<&Answer>> =
            replies.iter().map(|reply| Some(&reply.as_ref()?.answer)).collect();
        let mut inquiry =
            Inquiry { exam: self, witness, cases, findings: self.diagnose(&answers), causes: Vec::new() };

        let mut left: Vec<(usize, Rc<Observation>)> = Vec::new();
        for (index, case) in failures {
            let may_ask = roles[index] == Role::Scored;
            match inquiry
                .known_cause(index, &case, may_ask)
                .or_else(|| may_ask.then(|| inquiry.investigate(&case))?)
            {
                Some(cause) => inquiry.causes[cause].explanation.questions.push(index),
                None => left.push((index, case)),
            }
        }
        inquiry.drop_narrow_names();
        inquiry.fold_into_if();
        inquiry.conclude(left)
    }
}

impl Inquiry<'_> {
    /// Finds the cause of a failure by experiment. That may turn out to be one that is known.
    fn investigate(&mut self, case: &Rc<Observation>) -> Option<usize> {
        let smallest = self.witness.shrink(case)?;
        let (pattern, skeleton, place) = self.witness.generalise(&smallest);
        self.witness.pitfalls.extend(skeleton.clone().filter(Skeleton::is_nested));
        let signatures = smallest.signatures(skeleton.as_ref());
        let contrast = self.witness.contrast(&smallest, &place);
        let suspect = self.name(&smallest, contrast.as_deref());
        let named = suspect.filter(|&flaw| self.withstands(flaw, &smallest, &place));
        if let (Some(refuted), None) = (suspect, named) {
            self.findings.retain(|finding| finding.mistake.id != refuted.mistake());
        }
        let mistake = named.and_then(|flaw| Mistake::find(flaw.mistake()));
        let new = Cause {
            skeletons: skeleton.into_iter().chain(self.broken_constructs(&smallest)).collect(),
            signatures,
            flaws: named.map(|flaw| Flaws::from_iter([flaw])),
            explanation: Explanation {
                mistake,
                pattern: Some(pattern),
                smallest: Some((smallest.question.clone(), smallest.manner())),
                contrast: contrast.map(|contrast| contrast.question.program.clone()),
                rule: self.rule_at_fault(&smallest),
                ..Explanation::default()
            },
            smallest,
        };
        Some(self.admit(new, &place))
    }

    /// What could not be looked into is left to the catalogue alone.
    fn conclude(self, left: Vec<(usize, Rc<Observation>)>) -> Vec<Explanation> {
        let mut explanations: Vec<Explanation> =
            self.causes.into_iter().map(|cause| cause.explanation).collect();
        for (index, _) in left {
            let Some(finding) = self.findings.iter().find(|finding| finding.questions.contains(&index))
            else {
                continue;
            };
            match explanations.iter_mut().find(|known| known.mistake == Some(finding.mistake)) {
                Some(known) => known.questions.push(index),
                None => explanations.push(Explanation {
                    questions: vec![index],
                    mistake: Some(finding.mistake),
                    ..Explanation::default()
                }),
            }
        }
        explanations.iter_mut().for_each(|explanation| explanation.questions.sort_unstable());
        explanations
    }
}
