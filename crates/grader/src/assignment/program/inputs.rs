//! Generating the inputs on which a program is tested. They are the same in every run.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use whilst_core::{Bindings, Value};

use super::baseline::IdleAnswer;

/// How many inputs are drawn for each that is wanted, at most.
const DRAWS: usize = 20;

/// One in this many generated inputs is among the smallest.
const SMALL_EVERY: usize = 4;

/// An answer that does no work is right on one in this many inputs at most, if the problem allows that.
const IDLE_EVERY: usize = 5;

/// Where the quota is too small, it grows in steps of one in this many inputs.
const QUOTA_STEP_EVERY: usize = 100;

/// An input as feedback shows it: `a = 12, b = 18`.
pub(crate) fn shown(store: &Bindings) -> String {
    let bindings: Vec<String> = store.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    bindings.join(", ")
}

/// The values that one input may have.
pub(crate) struct Range {
    pub(crate) name: String,
    least: i64,
    most: i64,
}

impl Range {
    /// The value nearest to 0.
    pub(crate) fn origin(&self) -> i64 {
        0.clamp(self.least, self.most)
    }
}

/// The range of each input, in the order of their names.
pub(crate) struct Ranges(pub(crate) Vec<Range>);

/// An input that may become a case.
struct Candidate {
    input: Bindings,
    idle_answers: Vec<IdleAnswer>,
    is_taken: bool,
}

impl Ranges {
    pub(super) fn new(bounds: &BTreeMap<String, [i64; 2]>) -> Ranges {
        let mut ranges: Vec<Range> = Vec::new();
        for (name, &[a, b]) in bounds {
            ranges.push(Range { name: name.clone(), least: a.min(b), most: a.max(b) });
        }
        Ranges(ranges)
    }

    /// The store in which the inputs have these values.
    pub(crate) fn store(&self, values: &[i64]) -> Bindings {
        self.0.iter().zip(values).map(|(range, &value)| (range.name.clone(), Value::from(value))).collect()
    }

    /// Inputs in order of size: the sum of the distances from the values nearest to 0.
    pub(crate) fn smallest(&self) -> impl Iterator<Item = Vec<i64>> {
        let origin: Vec<i64> = self.0.iter().map(Range::origin).collect();
        let mut seen = BTreeSet::from([origin.clone()]);
        let mut queue = VecDeque::from([origin]);
        std::iter::from_fn(move || {
            let values = queue.pop_front()?;
            for next in self.neighbours(&values) {
                if seen.insert(next.clone()) {
                    queue.push_back(next);
                }
            }
            Some(values)
        })
    }

    /// The inputs that differ from this one by 1 in one value.
    fn neighbours(&self, values: &[i64]) -> Vec<Vec<i64>> {
        let mut neighbours: Vec<Vec<i64>> = Vec::new();
        for (index, range) in self.0.iter().enumerate().rev() {
            for step in [1, -1] {
                let mut next = values.to_vec();
                next[index] = next[index].saturating_add(step);
                if (range.least..=range.most).contains(&next[index]) {
                    neighbours.push(next);
                }
            }
        }
        neighbours
    }

    /// Mistakes gather at the edges. So first come the smallest inputs, then the largest, and then random ones.
    /// None comes twice.
    fn candidates(&self, count: usize) -> impl Iterator<Item = Bindings> {
        let smallest = self.smallest().take(count.div_ceil(SMALL_EVERY));
        let largest: Vec<i64> = self.0.iter().map(|range| range.most).collect();

        let mut random = fastrand::Rng::with_seed(0);
        let draw =
            move || -> Vec<i64> { self.0.iter().map(|range| random.i64(range.least..=range.most)).collect() };
        let drawn = std::iter::repeat_with(draw).take(count.saturating_mul(DRAWS));

        let mut seen: BTreeSet<Vec<i64>> = BTreeSet::new();
        let all = smallest.chain([largest]).chain(drawn);
        all.filter(move |values| seen.insert(values.clone())).map(|values| self.store(&values))
    }

    /// The inputs of versions 1 and 2.
    pub(super) fn edges_and_random(&self, count: usize) -> Vec<Bindings> {
        self.candidates(count).take(count).collect()
    }

    /// The inputs of version 3, without those that would make one idle answer right too often.
    ///
    /// Two random numbers mostly have 1 as their greatest common divisor, and a hundred such pairs would test little.
    pub(super) fn varied(
        &self,
        count: usize,
        idle_answers: impl Fn(&Bindings) -> Result<Vec<IdleAnswer>, String>,
    ) -> Result<Vec<Bindings>, String> {
        let mut selection = Selection::default();
        // On how many inputs one idle answer may be right.
        let mut quota = count.div_ceil(IDLE_EVERY);
        let mut all: Vec<Candidate> = Vec::new();
        for input in self.candidates(count) {
            if selection.count == count {
                break;
            }
            let mut candidate = Candidate { idle_answers: idle_answers(&input)?, input, is_taken: false };
            // The smallest inputs leave room for larger ones with the same answers.
            let is_small = all.len() < count.div_ceil(SMALL_EVERY);
            selection.offer(&mut candidate, if is_small { quota.div_ceil(2) } else { quota });
            all.push(candidate);
        }

        // A problem with few answers, such as yes and no, needs a larger quota. Each then gets as even a share as can be.
        while selection.count < count.min(all.len()) {
            for candidate in all.iter_mut().filter(|candidate| !candidate.is_taken) {
                if selection.count < count {
                    selection.offer(candidate, quota);
                }
            }
            quota += count.div_ceil(QUOTA_STEP_EVERY);
        }

        all.retain(|candidate| candidate.is_taken);
        Ok(all.into_iter().map(|candidate| candidate.input).collect())
    }
}

/// The inputs that have been taken so far.
#[derive(Default)]
struct Selection {
    count: usize,
    /// On how many of them each idle answer is right.
    right: BTreeMap<IdleAnswer, usize>,
}

impl Selection {
    /// Takes the candidate, unless one of its idle answers has reached the `quota`.
    fn offer(&mut self, candidate: &mut Candidate, quota: usize) {
        let has_room = |answer: &IdleAnswer| self.right.get(answer).is_none_or(|&right| right < quota);
        if candidate.idle_answers.iter().all(has_room) {
            candidate.is_taken = true;
            self.count += 1;
            for answer in &candidate.idle_answers {
                *self.right.entry(answer.clone()).or_default() += 1;
            }
        }
    }
}
