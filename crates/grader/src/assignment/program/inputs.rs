//! Generating inputs.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use whilst_core::{Bindings, Value};

use super::baseline::IdleAnswer;

/// How many inputs are drawn for each that is wanted, at most.
const DRAWS: usize = 20;

/// One in this many generated inputs is among the smallest.
const SMALL_EVERY: usize = 4;

/// An answer that does no work is right on one in this many inputs at most, if the problem allows that.
const IDLE_EVERY: usize = 5;

/// An input as feedback shows it.
pub(crate) fn shown(store: &Bindings) -> String {
    store.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<String>>().join(", ")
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

pub(crate) struct Ranges(pub(crate) Vec<Range>);

/// An input that may become a case.
struct Candidate {
    input: Bindings,
    idle_answers: Vec<IdleAnswer>,
    is_taken: bool,
}

impl Ranges {
    pub(super) fn new(bounds: &BTreeMap<String, [i64; 2]>) -> Ranges {
        let range = |(name, &[a, b]): (&String, &[i64; 2])| Range {
            name: name.clone(),
            least: a.min(b),
            most: a.max(b),
        };
        Ranges(bounds.iter().map(range).collect())
    }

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
            for (index, range) in self.0.iter().enumerate().rev() {
                for step in [1, -1] {
                    let mut next = values.clone();
                    next[index] = next[index].saturating_add(step);
                    if (range.least..=range.most).contains(&next[index]) && seen.insert(next.clone()) {
                        queue.push_back(next);
                    }
                }
            }
            Some(values)
        })
    }

    /// Mistakes gather at the edges: so the smallest inputs, the largest, and then random ones. None comes twice.
    fn candidates(&self, count: usize) -> impl Iterator<Item = Bindings> {
        let mut random = fastrand::Rng::with_seed(0);
        let largest: Vec<i64> = self.0.iter().map(|range| range.most).collect();
        let drawn = std::iter::repeat_with(move || {
            self.0.iter().map(|range| random.i64(range.least..=range.most)).collect::<Vec<i64>>()
        });
        let mut seen: BTreeSet<Vec<i64>> = BTreeSet::new();
        self.smallest()
            .take(count.div_ceil(SMALL_EVERY))
            .chain([largest])
            .chain(drawn.take(count.saturating_mul(DRAWS)))
            .filter(move |values| seen.insert(values.clone()))
            .map(|values| self.store(&values))
    }

    /// The inputs of versions 1 and 2.
    pub(super) fn edges_and_random(&self, count: usize) -> Vec<Bindings> {
        self.candidates(count).take(count).collect()
    }

    /// The same, but without those that would make one idle answer right too often. Two random numbers mostly
    /// have 1 as their greatest common divisor, and a hundred such pairs would test little.
    pub(super) fn varied(
        &self,
        count: usize,
        idle_answers: impl Fn(&Bindings) -> Result<Vec<IdleAnswer>, String>,
    ) -> Result<Vec<Bindings>, String> {
        let mut selection = Selection::default();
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
            quota += count.div_ceil(100);
        }
        Ok(all.into_iter().filter(|candidate| candidate.is_taken).map(|candidate| candidate.input).collect())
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
