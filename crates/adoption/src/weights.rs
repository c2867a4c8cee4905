//! What each topic is worth. They come to 100, and the course's own constructs share 40 of that, or more.

use std::collections::BTreeMap;

use crate::AdoptionError;
use crate::answer::{Driver, Questioner};
use crate::case::{Case, OPEN_TOPIC, OWN_TOPIC};
use crate::homework::Homework;
use crate::textbook;

const TOTAL: f64 = 100.0;
const FOR_NEW_CONSTRUCTS: f64 = 40.0;

/// The weight of a topic that is neither the suite's nor a construct's, beside those in [`textbook::TOPICS`].
const OTHER_WEIGHT: f64 = 3.0;

/// So that one case cannot cost much, a topic weighs no more than this for each of its cases.
const MOST_FOR_A_CASE: f64 = 0.5;

/// The textbook's topics get at most this many points for each unit of weight, however few of them there are.
const MOST_FOR_A_WEIGHT: f64 = 2.0;

/// The starter should get no more than this. Each shift takes a share of the points that it earns, and there are only so many.
const MOST_FOR_THE_STARTER: f64 = 20.0;
const SHIFT: f64 = 0.2;
const MOST_SHIFTS: usize = 30;

/// Points are given in tenths.
const STEPS_IN_A_POINT: f64 = 10.0;

impl Homework {
    /// Each topic with its points, which are 0 for advice.
    pub fn weights(&self) -> Vec<(String, f64)> {
        let mut topics: Vec<&str> = self.cases.iter().map(|case| case.topic()).collect();
        topics.dedup();
        let is_new = |topic: &str| self.is_topic_of_a_form(topic);
        let weight = |topic: &str| {
            let in_suite = textbook::TOPICS.iter().find(|(name, _)| *name == topic);
            let cases = self.cases.iter().filter(|case| case.topic() == topic).count();
            let usual = match topic {
                OPEN_TOPIC => 0.0,
                OWN_TOPIC => 2.0 * OTHER_WEIGHT,
                _ => in_suite.map_or(OTHER_WEIGHT, |&(_, weight)| weight),
            };
            usual.min(MOST_FOR_A_CASE * cases as f64)
        };

        let sum = |new: bool| {
            topics.iter().filter(|topic| is_new(topic) == new).map(|topic| weight(topic)).sum::<f64>()
        };
        // A course with few of the textbook's constructs has few cases for them, and they get no more than they weigh.
        let for_textbook = if sum(true) > 0.0 {
            (TOTAL - FOR_NEW_CONSTRUCTS).min(MOST_FOR_A_WEIGHT * sum(false))
        } else {
            TOTAL
        };
        let share = |topic: &&str| {
            let points = if is_new(topic) { TOTAL - for_textbook } else { for_textbook };
            if weight(topic) > 0.0 { points * weight(topic) / sum(is_new(topic)) } else { 0.0 }
        };
        let points = self.for_what_students_write(&topics, topics.iter().map(share).collect());
        let points = rounded_to_the_same_sum(&points);
        topics.into_iter().map(str::to_owned).zip(points).collect()
    }

    /// Where students extend an interpreter that works, points move from the topics that it passes to the others.
    fn for_what_students_write(&self, topics: &[&str], mut points: Vec<f64>) -> Vec<f64> {
        let share_passed = |topic: &&str| {
            self.passed_by_starter.get(*topic).map_or(0.0, |&per_cent| per_cent as f64 / 100.0)
        };
        let passed: Vec<f64> = topics.iter().map(share_passed).collect();
        for _ in 0..MOST_SHIFTS {
            if points.iter().zip(&passed).map(|(points, passed)| points * passed).sum::<f64>()
                <= MOST_FOR_THE_STARTER
            {
                break;
            }
            let lowered: Vec<f64> =
                points.iter().zip(&passed).map(|(points, passed)| points * (1.0 - SHIFT * passed)).collect();
            let sum: f64 = lowered.iter().sum();
            points = lowered.iter().map(|points| points * TOTAL / sum).collect();
        }
        points
    }

    /// Notes how the starter fares, which lacks the `missing` constructors. Tells whether that moves any points.
    pub fn try_starter(&mut self, starter: &dyn Driver, missing: &[String]) -> Result<bool, AdoptionError> {
        let usual = self.weights();
        let starter = Questioner::new(&self.grammar, starter);
        let mut passed: BTreeMap<String, usize> = BTreeMap::new();
        for topic in self.cases.chunk_by(|one, other| one.topic() == other.topic()) {
            let askable: Vec<&Case> =
                topic.iter().filter(|case| self.constructor_among(case, missing).is_none()).collect();
            let answers =
                starter.ask_until_a_hang(&Vec::from_iter(askable.iter().map(|case| &case.program)))?;
            let passes = askable.iter().zip(&answers).filter(|(case, answer)| case.accepts(answer)).count();
            if passes > 0 {
                passed.insert(topic[0].topic().to_owned(), (100 * passes).div_ceil(topic.len()));
            }
        }
        self.passed_by_starter = passed;
        Ok(self.weights() != usual)
    }
}

/// Each number is what takes the rounded running sum from the one before to its own, so no error adds up.
fn rounded_to_the_same_sum(points: &[f64]) -> Vec<f64> {
    let mut exact_sum = 0.0;
    let mut steps_given = 0.0;
    let mut rounded = Vec::new();
    for share in points {
        exact_sum += share;
        let steps = (exact_sum * STEPS_IN_A_POINT).round() - steps_given;
        steps_given += steps;
        rounded.push(steps / STEPS_IN_A_POINT);
    }
    rounded
}
