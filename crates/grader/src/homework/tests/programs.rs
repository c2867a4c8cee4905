//! Homework that is a While program.

use fastrand::Rng;

use super::{
    Mark, assert_between, assert_in_proportion, assert_left_to_a_person, framed, loaded, marks, pick,
};

/// Each leaves its answer for `a` and `b` in `result`.
struct Problem {
    solution: &'static str,
    another_way: &'static str,
}

const GCD: Problem = Problem {
    solution: "x := a; y := b;\nwhile y != 0 do (r := x % y; x := y; y := r);\nresult := x",
    another_way: "result := a;\nwhile a % result != 0 || b % result != 0 do result := result - 1",
};

/// On random inputs, an idle answer is right for most, for half, for nearly all, and for hardly any.
const PROBLEMS: [Problem; 4] = [
    GCD,
    Problem {
        solution: "if a < b then result := b else result := a",
        another_way: "result := a;\nwhile result < b do result := result + 1",
    },
    Problem {
        solution: "if a % b = 0 then result := 1 else result := 0",
        another_way: "if a / b * b = a then result := 1 else result := 0",
    },
    Problem { solution: "result := a + b", another_way: "result := b;\nresult := result + a" },
];

const GIVEN: &str = "given = [{ a = 12, b = 18 }, { a = 7, b = 7 }]\n";
const IN_THE_STORE: &str = "outputs = ['result']\n";
const PRINTED: &str = "reads = ['a', 'b']\nprints = 'numbers'\n";

fn program_marks(version: u32, keys: &str, solution: &str, answers: &[String]) -> Vec<Mark> {
    let assignment = format!(
        "version = {version}\ndialect = 'imp'\n[program]\nsolution = 'solution.while'\n\
         inputs = {{ a = [1, 60], b = [1, 60] }}\n{keys}"
    );
    marks(&[("hw.toml", &assignment), ("solution.while", solution)], answers)
}

fn printing(program: &str, items: &str) -> String {
    format!("read a; read b;\n{program};\nprint {items}")
}

#[test]
fn to_fail_more_never_earns_more() {
    let mut random = Rng::with_seed(25);
    for Problem { solution, .. } in PROBLEMS {
        // Each mutant is wrong on one given case, and on an ever larger part of the other inputs.
        let factor = random.u32(2..30);
        let mutant = |limit: u32| {
            format!(
                "{solution};\nif a = 7 && b = 7 || (a * {factor} + b) % 31 < {limit} then result := result + 1"
            )
        };
        let mut limits: Vec<u32> = (0..8).map(|_| random.u32(1..31)).chain([0, 31]).collect();
        limits.sort();
        let chain: Vec<String> =
            [solution.to_owned()].into_iter().chain(limits.into_iter().map(mutant)).collect();
        let marks = program_marks(3, &format!("{IN_THE_STORE}{GIVEN}"), solution, &chain);
        assert_in_proportion(&marks);
        assert_between(&marks[1..2], 80.0, 99.0);
        assert_between(&marks[marks.len() - 1..], 0.0, 0.0);
    }
}

#[test]
fn no_work_earns_nothing() {
    let mut random = Rng::with_seed(25);
    for Problem { solution, .. } in PROBLEMS {
        let constant = random.u32(2..20);
        let idle = [
            "skip".to_owned(),
            "result := 1".to_owned(),
            "result := a".to_owned(),
            "result := b".to_owned(),
            format!("result := {constant}"),
            format!("result := b; while result != {constant} do result := {constant}"),
        ];
        let mut printers: Vec<String> =
            idle.iter().map(|program| printing(program, "\"It is \", result")).collect();
        printers.push(printing("while i < 120 do (print i; i := i + 1)", "i"));
        printers.push(printing("skip", "0, \" or \", 1, \" or \", a, \" or \", b"));
        printers.push(printing("print a + b; print a - b", "a * b"));
        let weights = pick(&["", "[topics]\ngiven = 30\ngenerated = 70\n"], &mut random);
        let mut versions = [random.u32(1..=2), 3];
        random.shuffle(&mut versions);
        let keys = format!("{IN_THE_STORE}{GIVEN}{weights}");
        assert_between(&program_marks(versions[0], &keys, solution, &idle), 0.0, 0.0);
        let keys = format!("{PRINTED}{GIVEN}{weights}");
        assert_between(
            &program_marks(versions[1], &keys, &printing(solution, "result"), &printers),
            0.0,
            0.0,
        );
    }
}

#[test]
fn a_right_program_earns_everything_in_any_form() {
    const ITEMS: &[&str] = &[
        "\"The answer is\", result",
        "result, \"cm2\"",
        "\"Task 2: x1=\", result",
        "\"f(\", a, \", \", b, \") = \", result, \".\"",
        "\"answer-\", result, \"-end\"",
        "\"Step \", 1, \" gives \", result",
    ];
    let mut random = Rng::with_seed(25);
    for Problem { solution, another_way } in PROBLEMS {
        let mut answers = vec![format!("proc unused is result := 0;\n{solution}")];
        for way in [solution, another_way, another_way] {
            answers.push(framed(way, &mut random));
        }
        assert_between(&program_marks(3, IN_THE_STORE, solution, &answers), 100.0, 100.0);

        let answers: Vec<String> =
            ITEMS.iter().map(|items| framed(&printing(another_way, items), &mut random)).collect();
        let own_items = pick(&["result", "\"is\", result", "\"x1 = \", result"], &mut random);
        let version = random.u32(1..=3);
        assert_between(
            &program_marks(version, PRINTED, &printing(solution, own_items), &answers),
            100.0,
            100.0,
        );
    }
}

#[test]
fn only_what_is_above_the_baseline_counts() {
    // Five cases of 20 points. `result := b` passes the last three, so the baseline is 60.
    let keys = "outputs = ['result']\ngenerated = 0\n\
                given = [{a = 2, b = 1}, {a = 4, b = 3}, {a = 5, b = 6}, {a = 7, b = 9}, {a = 8, b = 30}]";
    let answers = [6, 9, 30].map(|most| format!("if a < b && b <= {most} then result := b else result := a"));
    let marks = program_marks(3, keys, PROBLEMS[1].solution, &answers);
    // They fail two, one and none of those three, and each costs twice its worth.
    assert_eq!(marks.iter().map(Mark::points).collect::<Vec<f64>>(), [20.0, 60.0, 100.0]);
}

#[test]
fn a_copy_is_right_where_the_task_is_to_copy() {
    let answers = ["t := a; a := b; b := t".to_owned(), "skip".to_owned()];
    let marks = program_marks(3, "outputs = ['a', 'b']", "a := a + b; b := a - b; a := a - b", &answers);
    assert_eq!([marks[0].points(), marks[1].points()], [100.0, 0.0]);
}

#[test]
fn older_files_keep_their_weights() {
    // It is wrong on one of two given cases, which is worth 25, and on a few generated ones, each worth 0.5.
    let slip = format!("{}; if a = b && a < 8 then result := 0", GCD.solution);
    let answers = [slip, "result := 1".to_owned(), "result := a".to_owned()];
    let keys = format!("{IN_THE_STORE}{GIVEN}");
    for version in [1, 2] {
        let marks = program_marks(version, &keys, GCD.solution, &answers);
        let generated_failures = marks[0].failed.len() as f64 - 1.0;
        assert_eq!([marks[0].points(), marks[1].points()], [75.0 - 0.5 * generated_failures, 0.0]);
        assert_between(&marks[2..], 0.0, 0.0);
    }
    // Two cases cannot tell a copy from honest work, so its mark stands and is listed.
    let marks = program_marks(2, &format!("{keys}generated = 0"), GCD.solution, &answers[2..]);
    assert_between(&marks, 50.0, 50.0);
    assert!(marks[0].entry["notes"].to_string().contains("a copy of an input"), "{}", marks[0].entry);
}

#[test]
fn a_habit_from_another_course_is_left_to_a_person() {
    let answers = [
        format!("var a, b, result;\n{}", GCD.solution),
        format!("{} -- the last divisor", GCD.solution),
        GCD.solution.replace("b;", "b; { both are positive }"),
    ];
    assert_left_to_a_person(&program_marks(3, IN_THE_STORE, GCD.solution, &answers), "is right if");
}

#[test]
fn other_results_beside_the_answer_are_left_to_a_person() {
    let answers = [
        printing("skip", "\"sum \", a + b, \" product \", a * b"),
        printing("print a; print b", "a + b"),
        printing("while b > 0 do (print \"so far \", a; a := a + 1; b := b - 1)", "\"sum \", a"),
    ];
    let marks = program_marks(3, PRINTED, &printing("skip", "a + b"), &answers);
    assert_left_to_a_person(&marks, "other numbers besides the answer");
}

#[test]
fn a_list_may_not_have_one_number_more() {
    let list = |first: u32, items: &str| {
        format!("read a; read b; i := {first}; while i <= a do (print {items}; i++)")
    };
    let answers = [list(1, "i * b, \" m2\""), list(0, "\"next: \", i * b")];
    let marks = program_marks(3, PRINTED, &list(1, "i * b"), &answers);
    assert_eq!([marks[0].points(), marks[1].points()], [100.0, 0.0]);
}

#[test]
fn a_number_is_a_word_of_its_own() {
    let answers = [printing("skip", "\"sum\", a + b"), printing("skip", "\"total \", a + b")];
    let marks = program_marks(
        3,
        "reads = ['a', 'b']\nprints = 'words'",
        &printing("skip", "\"sum \", a + b"),
        &answers,
    );
    assert_eq!([marks[0].points(), marks[1].points()], [100.0, 0.0]);
}

#[test]
fn a_fault_is_not_taken_for_prose() {
    let answers = ["x := * 2", "result += 1", "result++\nThanks"]
        .map(|end| format!("Name: Student A\nresult := a + b;\n{end}"));
    let marks = program_marks(3, IN_THE_STORE, "result := a + b", &answers);
    assert_between(&marks, 0.0, 0.0);
    assert!(marks[0].entry["notes"].to_string().contains("answer.txt:3:"), "{}", marks[0].entry);
}

#[test]
fn broken_code_at_either_end_stays_code() {
    let endings = [
        "whle result > 1 do result := result - 1",
        "if result > 1 then result := result minus one",
        "If result > 1 then result := result minus one",
        "result <- 0",
        "prnt result;",
    ];
    let mut answers = Vec::from(endings.map(|ending| format!("{};\n{ending}", GCD.solution)));
    for opening in ["whle aa > 0 do b := 0;", "Whle aa > 0 do b := 0;"] {
        answers.push(format!("{opening}\n{}", GCD.solution));
    }
    for mark in program_marks(3, IN_THE_STORE, GCD.solution, &answers) {
        assert_eq!(mark.points(), 0.0, "{}", mark.answer);
        assert!(mark.notes().contains("answer.txt:"), "{}", mark.entry);
    }
}

#[test]
fn prose_that_could_be_code_is_listed() {
    let endings = ["retrun result", "Whle result > 1", "Then r := 0 ends the loop.", "That is all.", "QED"];
    let answers = endings.map(|ending| format!("{};\n{ending}", GCD.solution));
    let marks = program_marks(3, IN_THE_STORE, GCD.solution, &answers);
    assert_between(&marks, 100.0, 100.0);
    let listed: Vec<bool> = marks.iter().map(|mark| mark.notes().contains("could be code")).collect();
    assert_eq!(listed, [true, true, true, false, false]);
}

#[test]
fn a_heading_costs_nothing_though_it_starts_with_a_keyword() {
    let headings = ["input: a, b\noutput: result", "in: a, b", "step 1", "input: a, b;", "do 1: the loop"];
    let answers = headings.map(|heading| format!("{heading}\n{}", GCD.solution));
    assert_between(&program_marks(3, IN_THE_STORE, GCD.solution, &answers), 100.0, 100.0);
}

/// A question of yes or no about each `a` from 1 to 30: the marks for some tests, and what loading it says.
fn yes_or_no(right: &str, tests: &[String]) -> (Vec<Mark>, String) {
    let program = |test: &str| format!("if {test} then result := 1 else result := 0");
    let assignment = "version = 3\ndialect = 'imp'\n[program]\nsolution = 'solution.while'\n\
                      inputs = { a = [1, 30] }\noutputs = ['result']\n";
    let files = [("hw.toml", assignment), ("solution.while", &program(right))];
    let answers: Vec<String> = tests.iter().map(|test| program(test)).collect();
    let (loaded, _folder) = loaded(&files);
    (marks(&files, &answers), loaded.warnings().join("\n"))
}

#[test]
fn ten_cases_with_another_answer_are_enough_for_both_laws() {
    let tests: Vec<String> = (0..=10).rev().map(|most| format!("a <= {most}")).collect();
    let (marks, said) = yes_or_no("a <= 10", &tests);
    assert_in_proportion(&marks);
    assert_between(&marks[10..], 0.0, 0.0);
    assert_eq!(said, "");
}

#[test]
fn uneven_weights_do_not_make_a_case_cost_over_ten() {
    // `result := 0` fails two cases of 10 points and twenty of 0.8. A straight line would take 27.8 for each of the two.
    let assignment = "version = 3\ndialect = 'imp'\n[topics]\ngiven = 20\ngenerated = 80\n\
                      [program]\nsolution = 'solution.while'\ninputs = { a = [1, 100] }\noutputs = ['result']\n\
                      given = [{ a = -1 }, { a = -2 }]\n";
    let program = |least: i32| format!("if {least} <= a && a <= 20 then result := 1 else result := 0");
    let marks =
        marks(&[("hw.toml", assignment), ("solution.while", &program(-2))], &[-2, -1, 0, 21].map(program));
    assert_eq!(marks.iter().map(Mark::points).collect::<Vec<f64>>(), [100.0, 90.0, 80.0, 0.0]);
}

#[test]
fn too_few_cases_with_another_answer_bring_a_warning() {
    let tests = ["a = 7 || a = 9 || a = 8", "a = 7", "false"].map(str::to_owned);
    let (marks, said) = yes_or_no("a = 7 || a = 9", &tests);
    assert!(said.contains("fails too few cases"), "{said}");
    // Only the two rare cases must cost more than ten, and they share the whole mark.
    assert_eq!(marks.iter().map(Mark::points).collect::<Vec<f64>>(), [90.0, 50.0, 0.0]);
    assert!(marks[1].notes().contains("one of the few cases"), "{}", marks[1].entry);
}

#[test]
fn older_files_have_no_cliff_above_a_constant() {
    // One more generated case is worth half a point.
    let answers = ["if a = 2 && b = 2 then result := 2 else result := 1".to_owned()];
    for version in [1, 2] {
        let marks = program_marks(version, &format!("{IN_THE_STORE}{GIVEN}"), GCD.solution, &answers);
        assert_between(&marks, 0.0, 1.0);
    }
}

#[test]
fn a_sign_or_a_decimal_part_is_not_read_away() {
    let distance = "if a < b then d := b - a else d := a - b";
    let doubtful = [
        "\"the distance is -\", d",
        "\"the distance is -\", b - a",
        "\"diff \", d, \".5\"",
        "\"diff \", d, \".5cm\"",
        "\"diff \", d, \".\", 5",
        "\"diff 0.\", d",
    ];
    let marks_of = |all_items: &[&str]| {
        let answers: Vec<String> = all_items.iter().map(|items| printing(distance, items)).collect();
        program_marks(3, PRINTED, &printing(distance, "d"), &answers)
    };
    assert_left_to_a_person(&marks_of(&doubtful), "a sign or a decimal part");
    let harmless = ["\"distance - \", d", "\"diff \", d, \".0\"", "\"It is \", d, \". 5 stars\""];
    assert_between(&marks_of(&harmless), 100.0, 100.0);
}
