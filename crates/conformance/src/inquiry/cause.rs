//! One fault of an interpreter: what is known of it while the inquiry lasts, and what is then told to the student.

use std::rc::Rc;

use super::observation::Observation;
use super::skeleton::Skeleton;
use super::symptom::{Manner, Symptom};
use crate::model::Flaw;
use crate::{Mistake, Question};

/// One fault, and the failures that it accounts for.
#[derive(Clone, Default)]
pub struct Explanation {
    /// Indices into [`Exam::questions`](crate::Exam::questions).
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
pub(super) struct Cause {
    pub(super) smallest: Rc<Observation>,
    /// What a program must hold to fail so. A fault can show in several.
    pub(super) skeletons: Vec<Skeleton>,
    /// Whatever has one of these has this cause.
    pub(super) symptoms: Vec<Symptom>,
    /// The flaw whose model fails as the interpreter does.
    pub(super) flaw: Option<Flaw>,
    pub(super) explanation: Explanation,
}

impl Cause {
    pub(super) fn has_any(&self, symptoms: &[Symptom]) -> bool {
        self.symptoms.iter().any(|own| symptoms.contains(own))
    }
}
