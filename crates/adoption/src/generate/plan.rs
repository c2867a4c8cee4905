//! The rounds of generation, in order, and how many cases each may add.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::draft::Draft;
use super::seeds::Seed;
use super::sieve::{Kept, Sieve, Topic, Tried};
use crate::AdoptionError;
use crate::answer::Questioner;
use crate::fairness::Fairness;
use crate::grammar::FormId;

/// How many cases with a result are kept for each aim.
const FOR_A_PLAIN_CONSTRUCT: usize = 4;
const FOR_A_PAIR: usize = 2;
const FOR_AN_INTRUDER: usize = 1;
const FOR_A_MIXTURE: usize = 16;

/// Mixtures are made from mixtures so often.
const GENERATIONS: usize = 3;

/// How many instances of one of the textbook's constructs are there for intruders to go into.
const TEXTBOOK_SEEDS: usize = 12;

/// The same `seed` gives the same cases.
pub(crate) fn generate(
    fairness: &Fairness<'_>,
    solution: &Questioner<'_>,
    seed: u64,
) -> Result<Vec<Kept>, AdoptionError> {
    let builder = fairness.builder;
    let random = Rng::with_seed(seed);
    let mut sieve = Sieve { builder, solution, fairness, random, kept: Vec::new(), asked: BTreeSet::new() };

    let corners = sieve.corner_candidates();
    let all = corners.len();
    sieve.sift(corners, all)?;
    for form in builder.grammar.constructs() {
        let seeds = if builder.vocabulary.is_added(form) {
            sieve.add_cases_for(form)?
        } else {
            sieve.add_plain_cases_for(form)?
        };
        let intruders = sieve.intruder_candidates(form, &seeds);
        sieve.sift(intruders, FOR_AN_INTRUDER)?;
        let values = sieve.value_candidates(form, &seeds);
        let mut tried = sieve.try_out(values)?;
        tried.retain(|one| one.answer.result().is_some());
        sieve.keep(tried, FOR_A_PAIR, 0);
    }
    Ok(sieve.kept)
}

impl Sieve<'_> {
    /// The suite has most of what the textbook's constructs need, but may need others to ask it. Gives the seeds.
    fn add_plain_cases_for(&mut self, form: FormId) -> Result<Vec<Seed>, AdoptionError> {
        let mut candidates = self.plain_candidates(form, TEXTBOOK_SEEDS, true);
        let seeds = candidates
            .iter()
            .map(|one| Seed { draft: one.draft.clone(), piece: one.focus.clone() })
            .collect();
        for candidate in &mut candidates {
            candidate.topic = Topic::Plain;
            candidate.aim = self.name(form).to_owned();
        }
        self.sift(candidates, FOR_A_PLAIN_CONSTRUCT)?;
        Ok(seeds)
    }

    /// Gives the seeds from which the cases grew.
    fn add_cases_for(&mut self, form: FormId) -> Result<Vec<Seed>, AdoptionError> {
        let seeds = self.seeds(form)?;
        let candidates = self.pair_candidates(form, &seeds, None);
        let mut pairs = self.sift(candidates, FOR_A_PAIR)?;
        let with_a_result = pairs.iter().filter(|one| one.answer.result().is_some());
        let reached: BTreeSet<String> = with_a_result.map(|one| one.candidate.aim.clone()).collect();
        let candidates = self.pair_candidates(form, &seeds, Some(&reached));
        pairs.extend(self.sift(candidates, FOR_A_PAIR)?);

        let mut parents = drafts(pairs);
        parents.extend(seeds.iter().map(|seed| seed.draft.clone()));
        for _ in 0..GENERATIONS {
            let mixtures = self.mixed_candidates(form, &parents);
            parents = drafts(self.sift(mixtures, FOR_A_MIXTURE)?);
        }
        Ok(seeds)
    }
}

fn drafts(tried: Vec<Tried>) -> Vec<Draft> {
    tried.into_iter().map(|one| one.candidate.draft).collect()
}
