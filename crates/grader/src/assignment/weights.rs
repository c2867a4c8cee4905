//! Changes to the weights that a file gives: topics that lose their points, and scaling to a total.

use super::file::AssignmentFile;
use super::{Assignment, Listing};
use crate::pattern::topic_of;
use crate::points::{TOLERANCE, rounded};

/// The built-in topics that test nothing but a parser.
const TOPICS_OF_A_PARSER: &[&str] = &["layout", "precedence", "mixed-operators", "comments"];

/// The least that a topic is scaled to, so that it still counts.
const LEAST_POINTS: f64 = 0.01;

/// What a file says about the sum of its weights.
pub(super) struct Scaling {
    total: Option<f64>,
    /// Whether programs come as trees, so that there is no parser to earn points.
    lacks_parser: bool,
}

impl Scaling {
    pub(super) fn of(file: &AssignmentFile) -> Scaling {
        Scaling {
            total: file.total,
            lacks_parser: file.protocol.gives_trees() && !file.marks.always_score_parsing,
        }
    }
}

impl Assignment {
    /// The points there are.
    pub(crate) fn total(&self) -> f64 {
        rounded(self.topics.iter().map(|&(_, points)| points).sum())
    }

    /// Takes the points from the topics that cannot earn them, and scales the others to the total.
    pub(super) fn settle_weights(&mut self, scaling: &Scaling) -> Result<(), String> {
        if let Some(total) = scaling.total {
            if !self.runs_code() {
                return Err(
                    "`total` is for homework that is an interpreter; give the topics their points".to_owned()
                );
            }
            if !(total.is_finite() && total >= 1.0) {
                return Err("`total` must be a number of points, from 1 up".to_owned());
            }
        }
        let total = scaling.total.unwrap_or(self.topics.iter().map(|&(_, points)| points).sum());

        if scaling.lacks_parser {
            for (topic, points) in &mut self.topics {
                let is_own = self.own_cases.iter().any(|case| topic_of(case) == topic);
                if TOPICS_OF_A_PARSER.contains(&topic.as_str()) && !is_own {
                    *points = 0.0;
                    self.extra.remove(topic);
                }
            }
        }
        let empty = self.empty_topics(&self.cases());
        if self.oracle.is_some() {
            let note = self.turn_off(&empty, "These topics have no case left to score");
            self.oracle_notes.extend(note);
        } else {
            let open: Vec<String> = empty.into_iter().filter(|topic| self.has_open_case(topic)).collect();
            let warning = self.turn_off(&open, "`tolerate` leaves every case of these topics open");
            self.warnings.extend(warning);
        }
        scale(&mut self.topics, total);
        Ok(())
    }

    /// The topics that have points, and no case that could earn them.
    pub(super) fn empty_topics(&self, cases: &[Listing]) -> Vec<String> {
        let mut empty: Vec<String> = Vec::new();
        for (topic, points) in &self.topics {
            let has_points = *points > 0.0 || self.extra.contains_key(topic);
            let has_a_case =
                cases.iter().any(|case| (case.scored || case.extra) && topic_of(&case.name) == topic);
            if has_points && !has_a_case {
                empty.push(topic.clone());
            }
        }
        empty
    }

    fn has_open_case(&self, topic: &str) -> bool {
        self.exam().is_some_and(|exam| {
            exam.questions().iter().any(|question| question.topic == topic && question.is_open)
        })
    }

    /// Takes the points from the `empty` topics. If there are any, it says so, and `why`.
    fn turn_off(&mut self, empty: &[String], why: &str) -> Option<String> {
        if empty.is_empty() {
            return None;
        }
        for (topic, points) in &mut self.topics {
            if empty.contains(topic) {
                *points = 0.0;
                self.extra.remove(topic);
            }
        }
        Some(format!("{why}, so the others share their points: {}.", empty.join(", ")))
    }
}

/// Scales the points in proportion, to hundredths. The largest topic takes what the rounding leaves.
fn scale(topics: &mut [(String, f64)], total: f64) {
    let sum: f64 = topics.iter().map(|&(_, points)| points).sum();
    if sum == 0.0 || (sum - total).abs() < TOLERANCE {
        return;
    }
    let mut left = total;
    for (_, points) in topics.iter_mut().filter(|(_, points)| *points > 0.0) {
        *points = rounded(*points * total / sum).max(LEAST_POINTS);
        left -= *points;
    }
    if let Some((_, largest)) = topics.iter_mut().max_by(|one, other| one.1.total_cmp(&other.1)) {
        *largest = rounded(*largest + left);
    }
}

#[cfg(test)]
mod tests {
    use super::scale;

    #[test]
    fn scaled_points_add_up_and_advice_stays_advice() {
        let mut topics = [1.0, 0.0, 4.0, 1.0].map(|points| (String::new(), points));
        scale(&mut topics, 100.0);
        assert_eq!(topics.map(|(_, points)| points), [16.66, 0.0, 66.68, 16.66]);
    }
}
