//! The rules under "How a program's mark is given" in `docs/assignments.md`.

use whilst_core::{Bindings, Value};

use super::inputs::Ranges;
use super::printed::{pieces, words};
use super::scale::{Positions, Scale};
use super::{ProgramHomework, baseline};
use crate::assignment::Work;
use crate::samples::{marks, try_load};
use crate::{Assignment, GradeError, Verdict, scoring};

const GCD: &str = "while !(a = b) do (if a < b then b := b - a else a := a - b); result := a";

const GCD_KEYS: &str = "inputs = { a = [1, 200], b = [1, 200] }\noutputs = ['result']\n\
                        given = [{ a = 12, b = 18 }, { a = 35, b = 14 }]";

fn try_program(version: u32, solution: &str, keys: &str) -> Result<Assignment, GradeError> {
    let file =
        format!("version = {version}\ndialect = 'imp'\n[program]\nsolution = 'solution.while'\n{keys}");
    try_load(&[("hw.toml", &file), ("solution.while", solution)])
}

fn homework(assignment: &Assignment) -> &ProgramHomework {
    let Work::Program(homework) = &assignment.work else { panic!("it is no program") };
    homework
}

#[test]
fn each_given_case_is_worth_five_points_and_in_older_files_all_have_half() {
    for (version, given, generated) in [(3, 10.0, 90.0), (2, 50.0, 50.0)] {
        let assignment = try_program(version, GCD, GCD_KEYS).unwrap();
        assert_eq!([assignment.points("given/1"), assignment.points("generated/1")], [given, generated]);
        assert_eq!(assignment.cases().len(), 102);
    }
}

#[test]
fn a_constant_passes_at_most_a_fifth_of_the_generated_cases_and_earns_nothing() {
    let assignment = try_program(3, GCD, GCD_KEYS).unwrap();
    let mut results = scoring::all_cases(&assignment, Verdict::Wrong);
    for (result, case) in results.iter_mut().zip(&homework(&assignment).cases) {
        if case.expected.text == "result = 1" {
            result.verdict = Verdict::Pass;
        }
    }
    assert_eq!(results.iter().filter(|case| case.passed()).count(), 20);
    assert_eq!(marks(&assignment, results).score, 0.0);
}

#[test]
fn a_mark_is_at_most_twice_what_is_above_the_baseline() {
    let first = |count: usize| -> Positions { (0..count).collect() };
    let scale = Scale::new(&[first(18)], &[1.0; 100]);
    let ceilings = [10, 18, 25, 36].map(|passed| scale.ceiling(&first(passed)).round());
    assert_eq!(ceilings, [0.0, 0.0, 14.0, 36.0]);
    assert!(scale.over_limit.is_empty());
}

#[test]
fn the_author_is_warned_where_a_constant_fails_too_few_cases() {
    let solution = "if a = 7 || a = 9 then result := 1 else result := 0";
    let assignment = try_program(3, solution, "inputs = { a = [0, 99] }\noutputs = ['result']").unwrap();
    assert!(assignment.warnings()[0].contains("fails too few cases"));
}

#[test]
fn a_solution_that_does_not_fit_its_keys_is_refused() {
    for (keys, words) in [
        ("inputs = { a = [1, 9] }", "must name the variables to compare"),
        ("inputs = { a = [1, 9] }\noutputs = ['answer']", "never mentions the output `answer`"),
        ("inputs = { a = [1, 9] }\nprints = 'numbers'", "the solution prints nothing"),
        ("inputs = { a = [1, 9] }\noutputs = ['result']\nreads = ['b']", "`reads` names `b`"),
        ("inputs = { a = [0, 9] }\noutputs = ['result']", "the solution fails on a = 0"),
        ("outputs = ['result']\ngiven = [{ a = 1.5 }]", "1.5 is not a value of a variable"),
    ] {
        let message = try_program(3, "result := 6 / a", keys).err().unwrap().to_string();
        assert!(message.contains(words), "{keys}: {message}");
    }
}

#[test]
fn the_smallest_inputs_are_those_nearest_to_zero() {
    let ranges = Ranges::new(&[("a".to_owned(), [1, -1]), ("b".to_owned(), [5, 6])].into());
    let sizes: Vec<i64> = ranges.smallest().map(|values| values[0].abs() + (values[1] - 5)).collect();
    assert_eq!(sizes, [0, 1, 1, 1, 2, 2]);
}

#[test]
fn an_idle_answer_is_a_constant_or_a_copy_in_each_place() {
    let inputs = Bindings::from([("a".to_owned(), Value::from(6)), ("b".to_owned(), Value::from(12))]);
    let counts =
        ["q = 5", "q = 6", "q = 6, r = 12"].map(|answer| baseline::idle_answers(&inputs, answer).len());
    assert_eq!(counts, [1, 2, 4]);
}

#[test]
fn output_is_cut_at_numbers_and_words() {
    assert_eq!(pieces("sum=-12, 3-4"), ["sum", "=", "-12", ",", " ", "3", "-", "4"]);
    assert_eq!(words("sum:7cm \n next"), "sum: 7 cm next");
}
