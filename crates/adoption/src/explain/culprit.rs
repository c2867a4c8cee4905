//! Which constructs of a failing program are to blame, by how the cases with them fare.

use std::collections::BTreeSet;

use whilst_core::signature::Kind;

use crate::grammar::{FormId, Phrase};
use crate::vocabulary::Builder;

/// Two constructs are blamed together only if they are this many times as suspect as either is alone.
const GAIN_OF_A_PAIR: f64 = 1.4;

/// Each rate is reckoned with this many further passes, so that a rare construct is not blamed by chance.
const BENEFIT_OF_DOUBT: f64 = 3.0;

/// The forms in each case that passes, and in each that fails and has no cause yet.
pub(super) struct Evidence<'a> {
    pub(super) passing: Vec<&'a BTreeSet<FormId>>,
    pub(super) failing: Vec<&'a BTreeSet<FormId>>,
}

impl Evidence<'_> {
    /// One or two of the constructs in a failing program.
    pub(super) fn culprits(&self, builder: Builder<'_>, failure: &Phrase) -> Vec<FormId> {
        let mut suspects = builder.grammar.constructs();
        suspects.retain(|&form| failure.has_form(form));
        // A constant or a comparison only steers the run to where the fault is.
        let steers = |kind: Kind| {
            matches!(kind, Kind::True | Kind::False | Kind::Skip | Kind::Number)
                || kind.binary_op().is_some_and(|op| op.is_comparison())
        };
        let mut accomplices = suspects.clone();
        accomplices.retain(|&form| !builder.vocabulary.kind_of(form).is_some_and(steers));

        let mut pairs: Vec<Vec<FormId>> = Vec::new();
        for (index, &one) in accomplices.iter().enumerate() {
            pairs.extend(accomplices[index + 1..].iter().map(|&other| vec![one, other]));
        }
        let single = self.most_suspect(suspects.iter().map(|&form| vec![form]).collect());
        let pair = self.most_suspect(pairs);
        let is_pair =
            !pair.is_empty() && self.suspicion(&pair) > GAIN_OF_A_PAIR * self.suspicion(&single).max(0.0);
        if is_pair { pair } else { single }
    }

    fn most_suspect(&self, sets: Vec<Vec<FormId>>) -> Vec<FormId> {
        sets.into_iter()
            .max_by(|one, other| self.suspicion(one).total_cmp(&self.suspicion(other)))
            .unwrap_or_default()
    }

    /// How much more often than others the cases with these forms fail, weighed by the share of failures that have them.
    fn suspicion(&self, forms: &[FormId]) -> f64 {
        let (failures, rate) = self.failures_with(forms);
        let (all_failures, usual_rate) = self.failures_with(&[]);
        (rate - usual_rate) * (failures / all_failures).sqrt()
    }

    /// How many cases with all these forms fail, and what share of such cases that is.
    fn failures_with(&self, forms: &[FormId]) -> (f64, f64) {
        let with_all = |cases: &[&BTreeSet<FormId>]| {
            cases.iter().filter(|case| forms.iter().all(|form| case.contains(form))).count() as f64
        };
        let failures = with_all(&self.failing);
        (failures, failures / (failures + with_all(&self.passing) + BENEFIT_OF_DOUBT))
    }
}

/// The place of the smallest part of a program that has all the culprits.
pub(super) fn scene(root: &Phrase, culprits: &[FormId]) -> Vec<usize> {
    let has_all = |place: &Vec<usize>| culprits.iter().all(|&form| root.at(place).has_form(form));
    root.places().into_iter().filter(has_all).min_by_key(|place| root.at(place).size()).unwrap_or_default()
}
