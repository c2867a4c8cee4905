//! The three laws of marks, for homework that is a program, a derivation, a proof or rules.
//!
//! 1. To fail more never earns more. A fault costs at least one point, and one more failed case never over ten,
//!    where the work has enough parts. A derivation or a proof with under ten cases shares 90 points among all but one
//!    of them, so a case may cost that share. So may a program's case that is one of too few to tell work from a constant.
//! 2. An answer that does none of the work earns next to nothing.
//! 3. A right answer earns everything, in any form that a careful marker accepts. Where whilst cannot tell, it gives no mark.

mod derivations;
mod equivalences;
mod programs;
mod proofs;
mod rule_files;
mod rule_slips;
mod solutions;
mod trees;

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;
use tempfile::TempDir;
use whilst_core::Monitor;

use crate::{Assignment, ClassOptions, files, grade_class};

/// Each file's path, with its text.
type Pairs<'a> = &'a [(&'a str, &'a str)];
type Files = Vec<(String, String)>;

/// The most that one more failed case may cost, where there are enough cases for that.
const MOST_PER_CASE: f64 = 10.0;

/// Scores are rounded to hundredths, and so is a deduction.
const ROUNDING: f64 = 0.05;

const HEADINGS: &[&str] = &[
    "Name: Student A\n",
    "Homework 3 (b)\n==========\n\n",
    "# My answer\n\nHere is what I found.\n",
    "Student\n",
];
const ENDINGS: &[&str] = &["", "\nQED\n", "\n\nThat is all, and it took two hours.\n", "\n-----\nThanks!\n"];

/// An answer with a name or a heading above it, and perhaps prose below.
fn framed(answer: &str, random: &mut Rng) -> String {
    format!("{}{answer}{}", pick(HEADINGS, random), pick(ENDINGS, random))
}

fn pick<T: Copy>(choices: &[T], random: &mut Rng) -> T {
    choices[random.u32(..choices.len() as u32) as usize]
}

/// What one answer gets.
struct Mark {
    answer: String,
    /// None if it is left to the instructor.
    score: Option<f64>,
    failed: BTreeSet<String>,
    /// The submission in the results, or its entry among those without a mark.
    entry: Value,
}

impl Mark {
    fn notes(&self) -> String {
        self.entry["notes"].to_string()
    }

    #[track_caller]
    fn points(&self) -> f64 {
        self.score.unwrap_or_else(|| panic!("no mark for\n{}\n{}", self.answer, self.entry))
    }
}

/// Grades a class that has one student for each answer. The assignment is `hw.toml` among the `files`.
fn marks(files: Pairs<'_>, answers: &[String]) -> Vec<Mark> {
    let name = |index: usize| format!("student{index}");
    let mut all: Files = files.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
    for (index, answer) in answers.iter().enumerate() {
        all.push((format!("class/{}/answer.txt", name(index)), answer.clone()));
    }
    let results = graded(&all);
    answers.iter().enumerate().map(|(index, answer)| mark_of(&results, &name(index), answer)).collect()
}

/// Writes the files to a folder, and loads the assignment `hw.toml` from there.
fn loaded(all: &[(impl AsRef<str>, impl AsRef<str>)]) -> (Assignment, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in all {
        files::write_new(&folder.path().join(name.as_ref()), text.as_ref(), 0o644).unwrap();
    }
    let assignment = Assignment::load(folder.path().join("hw.toml").to_str().unwrap(), &[]).unwrap();
    (assignment, folder)
}

/// The results, as JSON, for the students in the folder `class`.
fn graded(all: &Files) -> Value {
    let (assignment, folder) = loaded(all);
    let class = folder.path().join("class");
    let out = folder.path().join("marks");
    let results =
        grade_class(&assignment, &class, &out, &ClassOptions::default(), &Monitor::default(), &|_| {});
    serde_json::to_value(results.unwrap()).unwrap()
}

fn mark_of(results: &Value, student: &str, answer: &str) -> Mark {
    let find =
        |list: &str, key: &str| results[list].as_array().unwrap().iter().find(|one| one[key] == student);
    let entry = find("submissions", "student").or(find("ungraded", "name")).unwrap().clone();
    let cases = entry["cases"].as_array().into_iter().flatten();
    let failed =
        cases.filter(|case| case["verdict"] != "pass").map(|case| case["name"].to_string()).collect();
    Mark { answer: answer.to_owned(), score: entry["score"].as_f64(), failed, entry }
}

#[track_caller]
fn assert_between(marks: &[Mark], least: f64, most: f64) {
    assert!(!marks.is_empty());
    for mark in marks {
        let points = mark.points();
        assert!((least..=most).contains(&points), "{points} points for\n{}\n{}", mark.answer, mark.entry);
    }
}

#[track_caller]
fn assert_left_to_a_person(marks: &[Mark], words: &str) {
    assert!(!marks.is_empty());
    for mark in marks {
        let reason = mark.entry["reason"].as_str().unwrap_or_default();
        assert!(reason.contains(words), "{:?} and {reason:?} for\n{}", mark.score, mark.answer);
    }
}

/// The first law, for a right answer and then mutants of it that each have the faults of the one before, and more.
#[track_caller]
fn assert_in_proportion(chain: &[Mark]) {
    assert_eq!(chain[0].points(), 100.0, "{}", chain[0].answer);
    let cases = chain[0].entry["cases"].as_array().unwrap().len() as f64;
    // With fewer than ten cases, one of them may be all of `inferences` or `steps` that is left for it.
    let most_per_case = MOST_PER_CASE.max(90.0 / (cases - 1.0));
    for pair in chain.windows(2) {
        let (better, worse) = (&pair[0], &pair[1]);
        let story =
            format!("{} for\n{}\n{} for\n{}", better.points(), better.answer, worse.points(), worse.answer);
        assert!(worse.points() <= 99.0, "{story}");
        assert!(worse.points() <= better.points() && better.failed.is_subset(&worse.failed), "{story}");
        let was_failing =
            better.entry["cases"].as_array().unwrap().iter().filter(|case| case["credit"].is_number());
        let touched = worse.failed.len() - better.failed.len() + was_failing.count();
        assert!(better.points() - worse.points() <= most_per_case * touched as f64 + ROUNDING, "{story}");
    }
    assert!(chain[chain.len() - 1].points() < chain[1].points(), "the faults after the first cost nothing");
}
