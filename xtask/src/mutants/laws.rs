//! The three laws of proportion, for interpreters: to fail more never earns more, no work earns next to nothing,
//! and a right answer earns everything.
//!
//! The right answers come from an interpreter that shares nothing with whilst, and the wrong ones from its mutants.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use fastrand::Rng;
use serde_json::Value;
use whilst_conformance::{Exam, Output};
use whilst_grader::{Assignment, CaseResult, Response, Submission, Verdict};

use super::server::{Run, Server};

const SEED: u64 = 1;

const FULL_MARKS: f64 = 100.0;
const LEAST_COST_OF_A_FAULT: f64 = 1.0;
const MOST_COST_OF_A_CASE: f64 = 10.0;
const ANOTHER_FORMAT: RangeInclusive<f64> = 75.0..=99.0;
const NEXT_TO_NOTHING: f64 = 2.0;

/// How many constant answers are tried, beside the commonest.
const CONSTANTS: usize = 3;

/// How many more of a mutant's cases are made to fail, one by one.
const FURTHER_FAILURES: usize = 5;

/// A rewritten answer ends in up to so many empty lines.
const MOST_EMPTY_LINES: usize = 2;

pub(super) struct Trial {
    /// How many of the mutants that were tried differ from the original.
    pub(super) mutants: usize,
    pub(super) breaches: Vec<String>,
}

/// Tries the laws on the original interpreter, and on this share of its mutants.
pub(super) fn check(name: &str, share: f64) -> Result<Trial> {
    let assignment = Assignment::load(name, &[])?;
    let exam = assignment.exam().context("no exam")?;
    let mut laws = Laws { assignment: &assignment, exam, random: Rng::with_seed(SEED), breaches: Vec::new() };
    let mut server = Server::start(name)?;

    let right: Vec<String> = server.ask_all(exam, None)?.into_iter().map(Run::into_printed).collect();
    laws.right_answers_earn_everything(&right)?;
    laws.another_format_costs_once(&right)?;
    laws.no_work_earns_next_to_nothing(&right)?;
    let right_marks = laws.mark_printed(right)?;
    laws.fail_one_by_one("the original", right_marks.cases.clone(), usize::MAX);

    let mutants = server.make_mutants(exam.questions(), share)?;
    let mut marked: Vec<(&str, Submission)> = Vec::new();
    for (index, description) in mutants.iter().enumerate() {
        let responses = server.ask_all(exam, Some(index))?.into_iter().map(Run::into_response);
        let marks = laws.mark(responses.collect())?;
        if !marks.conforms() {
            laws.a_fault_costs_a_point(description, &marks);
            laws.fail_one_by_one(description, marks.cases.clone(), FURTHER_FAILURES);
            marked.push((description, marks));
        }
    }
    laws.failing_more_never_earns_more(&marked);

    let breaches = laws.breaches.iter().map(|breach| format!("{name}: {breach}")).collect();
    Ok(Trial { mutants: marked.len(), breaches })
}

struct Laws<'a> {
    assignment: &'a Assignment,
    exam: &'a Exam,
    random: Rng,
    breaches: Vec<String>,
}

impl Laws<'_> {
    fn mark(&self, responses: Vec<Response>) -> Result<Submission> {
        self.assignment.rehearse(responses).context("no exam")
    }

    fn mark_printed(&self, printed: Vec<String>) -> Result<Submission> {
        self.mark(printed.into_iter().map(|text| Response::Printed { text, succeeded: true }).collect())
    }

    fn right_answers_earn_everything(&mut self, right: &[String]) -> Result<()> {
        let rewritten: Vec<String> = right.iter().map(|answer| self.rewritten(answer)).collect();
        for (what, printed) in [("the original", right.to_vec()), ("a rewriting", rewritten)] {
            let marks = self.mark_printed(printed)?;
            if !marks.conforms() || marks.score < FULL_MARKS {
                self.breaches.push(format!("{what} gets {}", marks.score));
            }
        }
        Ok(())
    }

    /// The same answer, as another interpreter might print it.
    fn rewritten(&mut self, answer: &str) -> String {
        let mut text = answer.to_owned();
        // serde_json would round an integer that does not fit a word.
        let mut numerals = answer.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        if self.exam.specification().protocol.output == Output::Json
            && numerals.all(|digits| digits.parse::<i64>().is_ok())
            && let Ok(mut object) = serde_json::from_str::<Value>(answer)
        {
            self.shuffle_keys(&mut object);
            text = if self.random.bool() { format!("{object:#}") } else { object.to_string() };
        }

        let line_ends = ["\n", "\r\n", "  \n"];
        let line_end = line_ends[self.random.usize(..line_ends.len())];
        let empty_lines = self.random.usize(..MOST_EMPTY_LINES + 1);
        text.replace('\n', line_end) + &line_end.repeat(empty_lines)
    }

    fn shuffle_keys(&mut self, value: &mut Value) {
        if let Value::Object(object) = value {
            let mut entries: Vec<(String, Value)> = std::mem::take(object).into_iter().collect();
            self.random.shuffle(&mut entries);
            for (key, mut inner) in entries {
                self.shuffle_keys(&mut inner);
                object.insert(key, inner);
            }
        }
    }

    /// All of the answers, and then a seeded half, with other quotes and arrows than were asked for.
    fn another_format_costs_once(&mut self, right: &[String]) -> Result<()> {
        let reformatted =
            |answer: &String| answer.replace('"', "'").replace(" → ", ": ").replace("IntVal", "Num");
        let all: Vec<String> = right.iter().map(reformatted).collect();
        let mut some = all.clone();
        for (answer, right) in some.iter_mut().zip(right) {
            if self.random.bool() {
                answer.clone_from(right);
            }
        }

        for printed in [all, some] {
            let score = self.mark_printed(printed)?.score;
            if !ANOTHER_FORMAT.contains(&score) {
                self.breaches.push(format!("another format gets {score}"));
            }
        }
        Ok(())
    }

    fn no_work_earns_next_to_nothing(&mut self, right: &[String]) -> Result<()> {
        let how_often = |answer: &&String| right.iter().filter(|other| other == answer).count();
        let mut constants: BTreeSet<String> = BTreeSet::from([String::new()]);
        if let Some(commonest) = right.iter().max_by_key(how_often) {
            constants.insert(commonest.clone());
        }
        for _ in 0..CONSTANTS {
            constants.insert(right[self.random.usize(..right.len())].clone());
        }

        let echo = self.exam.questions().iter().map(|question| question.input.clone());
        let mut without_work = vec![("the question printed back".to_owned(), echo.collect())];
        for constant in constants {
            without_work.push((format!("the constant `{constant}`"), vec![constant; right.len()]));
        }

        for (what, printed) in without_work {
            let score = self.mark_printed(printed)?.score;
            if score > NEXT_TO_NOTHING {
                self.breaches.push(format!("{what} gets {score}"));
            }
        }
        Ok(())
    }

    fn a_fault_costs_a_point(&mut self, what: &str, marks: &Submission) {
        let extra: f64 =
            marks.topics.iter().filter(|topic| topic.extra.is_some()).map(|topic| topic.score).sum();
        if marks.score - extra > FULL_MARKS - LEAST_COST_OF_A_FAULT {
            self.breaches.push(format!("{what} gets {}", marks.score));
        }
    }

    /// Makes up to `most` more cases fail. They fail topic by topic, as they do for a real fault.
    fn fail_one_by_one(&mut self, what: &str, mut cases: Vec<CaseResult>, most: usize) {
        let mut passing: Vec<usize> = (0..cases.len()).collect();
        passing.retain(|&index| cases[index].passed() && !cases[index].reformatted);
        let first = self.random.usize(..=passing.len());
        passing.rotate_left(first);

        let mut score = self.assignment.score_of(&cases);
        for index in passing.into_iter().take(most) {
            cases[index].verdict = Verdict::Wrong;
            let lower = self.assignment.score_of(&cases);
            if !(0.0..=MOST_COST_OF_A_CASE).contains(&(score - lower)) {
                let case = &cases[index].name;
                self.breaches.push(format!("{what} goes from {score} to {lower} by failing `{case}` too"));
            }
            score = lower;
        }
    }

    fn failing_more_never_earns_more(&mut self, marked: &[(&str, Submission)]) {
        for (better, better_marks) in marked {
            for (worse, worse_marks) in marked {
                let mut pairs = better_marks.cases.iter().zip(&worse_marks.cases);
                let fails_more = pairs.all(|(better, worse)| standing(better) >= standing(worse));
                if fails_more && worse_marks.score > better_marks.score {
                    self.breaches.push(format!("{worse} fails all that {better} does, and earns more"));
                }
            }
        }
    }
}

/// How well a case went, from worst to best.
#[derive(PartialEq, PartialOrd)]
enum Standing {
    Wrong,
    HalfRight,
    Misprinted,
    InAnotherFormat,
    Right,
}

fn standing(case: &CaseResult) -> Standing {
    if case.passed() {
        if case.reformatted { Standing::InAnotherFormat } else { Standing::Right }
    } else if case.misprinted {
        Standing::Misprinted
    } else if case.credit.is_some() {
        Standing::HalfRight
    } else {
        Standing::Wrong
    }
}

#[cfg(test)]
mod tests {
    /// About twenty mutants of each. The audit takes more, and of more assignments.
    const SHARE: f64 = 0.03;

    #[test]
    fn marks_for_interpreters_are_in_proportion() -> anyhow::Result<()> {
        crate::enter_workspace()?;
        if !crate::mutants::has_python()? {
            return Ok(());
        }
        for name in ["imp", "cse210a-hw2", "cs252-hw3"] {
            let super::Trial { mutants, breaches } = super::check(name, SHARE)?;
            assert!(mutants >= 8, "{name} has only {mutants} mutants that differ");
            assert_eq!(breaches, Vec::<String>::new());
        }
        Ok(())
    }
}
