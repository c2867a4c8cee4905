//! The bounds on marks for rules: 100 for any right ones, 30 to 90 for a slip, and at most 25 for skipping.

use fastrand::Rng;

use super::solutions::{BREAK, Homework, INCREMENT, LOOP, MAX, MAYBE, RANDOM, STEPS, SWAP, UNLESS};
use super::{assert_between, framed};

/// Each text, with what a slip of the pen may make of it.
const SLIPS_OF_THE_PEN: &[(&str, &str)] = &[
    ("s''", "s'"),
    ("s''", "s"),
    ("s'", "s"),
    (" <= ", " < "),
    (" > ", " >= "),
    (" >= ", " = "),
    (" < ", " > "),
    ("0", "1"),
    ("S1", "S2"),
    ("S2", "S1"),
    ("a1", "a2"),
    ("a2", "a1"),
    ("true", "false"),
    ("false", "true"),
    ("<brk, s'>", "s'"),
    ("S; ", ""),
];

fn texts(answers: &[&str]) -> Vec<String> {
    answers.iter().map(|&answer| answer.to_owned()).collect()
}

#[track_caller]
fn check(homework: &Homework) {
    let mut answers = texts(homework.right);
    answers.push(framed(homework.rules, &mut Rng::with_seed(1)));
    let right = answers.len();
    answers.extend(homework.slips.iter().map(|(right, wrong)| homework.with_slip(right, wrong)));
    let wrong = answers.len();
    answers.extend(texts(homework.skipping));

    let marks = homework.marks(&answers);
    assert_between(&marks[..right], 100.0, 100.0);
    assert_between(&marks[right..wrong], 30.0, 90.0);
    assert_between(&marks[wrong..], 0.0, 25.0);
}

#[test]
fn a_counted_loop() {
    check(&LOOP);
}

#[test]
fn break_with_a_signal() {
    check(&BREAK);
}

#[test]
fn an_expression() {
    check(&MAX);
}

#[test]
fn an_expression_with_an_effect() {
    check(&INCREMENT);
}

#[test]
fn a_single_axiom() {
    check(&SWAP);
}

#[test]
fn small_steps() {
    check(&STEPS);
}

#[test]
fn rules_that_overlap() {
    check(&MAYBE);
}

#[test]
fn rules_that_guess_an_integer() {
    check(&RANDOM);
}

#[test]
fn a_language_of_expressions() {
    check(&UNLESS);
}

/// The rules with one slip at each place where it can be made.
fn mutants(rules: &str) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for (right, wrong) in SLIPS_OF_THE_PEN {
        for (start, _) in rules.match_indices(right) {
            all.push(format!("{}{wrong}{}", &rules[..start], &rules[start + right.len()..]));
        }
    }
    all
}

/// A mutant may be refused, as when a state has no value, and a few mean the same as the solution.
#[test]
fn a_random_slip_never_costs_too_much_or_too_little() {
    const MUTANTS_EACH: usize = 6;

    let mut random = Rng::with_seed(27);
    let mut in_bounds = 0;
    let mut right = 0;
    for homework in [LOOP, BREAK, MAX, STEPS, MAYBE] {
        let mut answers = mutants(homework.rules);
        random.shuffle(&mut answers);
        answers.truncate(MUTANTS_EACH);
        for mark in homework.marks(&answers) {
            match mark.score {
                None => {}
                Some(100.0) => right += 1,
                Some(_) => {
                    assert_between(&[mark], 30.0, 90.0);
                    in_bounds += 1;
                }
            }
        }
    }
    assert!(in_bounds >= 12 && right <= 2, "{in_bounds} slips were marked, and {right} were not noticed");
}
