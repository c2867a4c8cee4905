//! Which constructs of a failing program are to blame, by how the cases with them fare.

use std::collections::BTreeSet;

use crate::grammar::{FormId, Phrase};

/// Two constructs are blamed together only if cases with both fail this many times as often as with either.
const GAIN_OF_A_PAIR: f64 = 1.6;

/// Each rate is reckoned with this many further passes, so that a rare construct is not blamed by chance.
const BENEFIT_OF_DOUBT: f64 = 3.0;

/// The forms in each case that passes, and in each that fails and has no cause yet.
pub(super) struct Evidence<'a> {
    pub(super) passing: Vec<&'a BTreeSet<FormId>>,
    pub(super) failing: Vec<&'a BTreeSet<FormId>>,
}

impl Evidence<'_> {
    /// One or two of the `suspects`.
    pub(super) fn culprits(&self, suspects: &[FormId]) -> Vec<FormId> {
        let mut pairs: Vec<Vec<FormId>> = Vec::new();
        for (index, &one) in suspects.iter().enumerate() {
            pairs.extend(suspects[index + 1..].iter().map(|&other| vec![one, other]));
        }
        let single = self.worst(suspects.iter().map(|&form| vec![form]).collect());
        let pair = self.worst(pairs);
        if self.failure_rate(&pair) > GAIN_OF_A_PAIR * self.failure_rate(&single) { pair } else { single }
    }

    fn worst(&self, sets: Vec<Vec<FormId>>) -> Vec<FormId> {
        sets.into_iter()
            .max_by(|one, other| self.failure_rate(one).total_cmp(&self.failure_rate(other)))
            .unwrap_or_default()
    }

    fn failure_rate(&self, forms: &[FormId]) -> f64 {
        let with_all = |cases: &[&BTreeSet<FormId>]| {
            cases.iter().filter(|case| forms.iter().all(|form| case.contains(form))).count() as f64
        };
        let failures = with_all(&self.failing);
        failures / (failures + with_all(&self.passing) + BENEFIT_OF_DOUBT)
    }
}

/// The place of the smallest part of a program that has all the culprits.
pub(super) fn scene(root: &Phrase, culprits: &[FormId]) -> Vec<usize> {
    let has_all = |place: &Vec<usize>| culprits.iter().all(|&form| root.at(place).has_form(form));
    root.places().into_iter().filter(has_all).min_by_key(|place| root.at(place).size()).unwrap_or_default()
}
