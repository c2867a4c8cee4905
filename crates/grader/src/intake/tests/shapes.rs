//! Whose files are whose, and which of them are the work.

use super::{check, grade_archive};
use crate::testing::{GCD, grade, grade_programs, half_right, right, zip};

#[test]
fn an_old_copy_does_not_replace_the_work() {
    let files = [
        ("class/b/run", right().into()),
        ("class/a/hw.zip", zip(&[("run", right())])),
        ("class/a/hw_old.zip", zip(&[("run", half_right())])),
    ];
    check(&files, &[("a", 10.0), ("b", 10.0)]);
}

#[test]
fn the_later_upload_counts_under_any_name() {
    let files = [
        ("class/a_1_900_final.zip", zip(&[("final/run", half_right())])),
        ("class/a_1_1000_second_try.zip", zip(&[("hw/second/run", right())])),
        ("class/b_2_901_run", half_right().into()),
        ("class/b_2_902_hw.zip", zip(&[("hw/run", right())])),
        ("class/c_3_903_hw.zip", zip(&[("run", half_right())])),
        ("class/c_3_904_run", right().into()),
        ("class/d_4_905_run", right().into()),
        ("class/d_4_906_old_version.zip", zip(&[("run", half_right())])),
        ("class/e_5_907_20261220_hw.zip", zip(&[("run", right())])),
        ("class/e_5_908_README", Vec::new()),
    ];
    check(&files, &["a", "b", "c", "d", "e"].map(|name| (name, 10.0)));
}

#[test]
fn sections_are_not_students_and_nor_are_the_parts_of_a_project() {
    let sections = ["class/sec1/a/run", "class/sec1/b/run", "class/Lab B/b/run", "class/roster.csv"];
    check(&sections.map(|name| (name, right())), &["Lab B b", "a", "sec1 b"].map(|name| (name, 10.0)));
    check(&[("class/a/src/run", right()), ("class/a/tests/run", half_right())], &[("a", 10.0)]);
}

#[test]
fn names_that_only_resemble_one_another_stay_apart() {
    let [good, bad] = [right(), half_right()].map(|script| zip(&[("run", script)]));
    check(
        &[("class/hw_2_1_a.zip", &good), ("class/hw_2_1_b.zip", &bad)],
        &[("hw_2_1_a", 10.0), ("hw_2_1_b", 5.0)],
    );
    let download = zip(&[("Ab/run", right()), ("ab/run", half_right())]);
    let graded = grade_archive("class.zip", download);
    assert_eq!(graded.scores(), [("Ab", 10.0), ("ab (2)", 5.0)]);
}

#[test]
fn of_several_texts_the_best_is_the_homework() {
    let files =
        [("class/a/a.while", "skip"), ("class/a/notes.txt", "It took long."), ("class/a/mine/gcd.md", GCD)];
    let graded = grade_programs(&files);
    assert_eq!(graded.scores(), [("a", 100.0)]);
}

#[test]
fn a_students_own_names_make_no_class_of_them() {
    let dated = zip(&[("run", right())]);
    let files = [
        ("class/s1/hw_2026_12_20_final.zip", dated),
        ("class/s2/first/run", half_right().into()),
        ("class/s2/final/run", right().into()),
        ("class/s3/run", right().into()),
        ("class/s3/test_1_1_in.txt", Vec::new()),
        ("class/s3/test_2_1_in.txt", Vec::new()),
    ];
    check(&files, &["s1", "s2", "s3"].map(|name| (name, 10.0)));
    check(&[("class/hw/bin/run", right()), ("class/hw/a/run", half_right())], &[("a", 5.0), ("bin", 10.0)]);
}

#[test]
fn what_lies_beside_the_class_does_not_make_one_student_of_it() {
    let strays = [
        "README.txt",
        "roster.xlsx",
        "run",
        "starter.zip",
        "other.zip",
        "solution/run",
        "misc/a.pdf",
        "x_1_2_y.txt",
    ];
    for (stray, folder) in
        strays.into_iter().flat_map(|stray| [(stray, "class"), (stray, "languages_autumn_term_2026/all")])
    {
        let [a, b] = ["a", "b"].map(|name| format!("{folder}/{name}/run"));
        let download = zip(&[(a.as_str(), right()), (b.as_str(), half_right()), (stray, right())]);
        let graded = grade_archive("all.zip", download);
        assert_eq!(graded.scores(), [("a", 10.0), ("b", 5.0)], "{stray} beside {folder}");
        assert_eq!(graded.results.unplaced[0].name, stray);
    }
    let canvas = ["class/hw/a_1_900_run", "class/hw/b_2_901_run", "class/grades.csv"];
    check(&canvas.map(|name| (name, right())), &[("a", 10.0), ("b", 10.0)]);
}

#[test]
fn one_students_folders_are_no_class_and_a_class_is_no_student() {
    let b = zip(&[("run", right())]);
    let files = [
        ("class/a/attempt1/run", half_right().into()),
        ("class/a/attempt2/run", right().into()),
        ("class/b.zip", b),
    ];
    check(&files, &[("a", 10.0), ("b", 10.0)]);
    let vendored = [
        "class/a/run",
        "class/a/vendor/x/run",
        "class/a/vendor/y/run",
        "class/a/vendor/z/run",
        "class/b/run",
    ];
    check(&vendored.map(|name| (name, right())), &[("a", 10.0), ("b", 10.0)]);
    let inner = zip(&["x/run", "y/run", "z/run"].map(|name| (name, right())));
    let files = [("class/a/run", right().into()), ("class/autumn.zip", inner)];
    grade(&files).assert_not_graded("autumn", "it is a download");
}

#[test]
fn canvas_files_that_differ_in_a_number_were_handed_in_together() {
    let files = [
        ("class/a_1_900_hw2-1.while", GCD),
        ("class/a_1_901_hw2-2.while", "skip"),
        ("class/b_2_902_hw2.while", GCD),
        ("class/b_2_903_hw2-1.while", "skip"),
    ];
    assert_eq!(grade_programs(&files).scores(), [("a", 100.0), ("b", 100.0)]);
}

#[test]
fn a_lone_students_libraries_and_tests_are_no_class() {
    for (own, inner) in [
        ("run", "vendor"),
        ("src/run", "vendor"),
        ("run", "third_party/parsers"),
        ("run", "kits"),
        ("run", "a/b"),
    ] {
        let mut paths = vec![format!("class/a/{own}")];
        paths.extend(["x", "y", "z"].map(|library| format!("class/a/{inner}/{library}/run")));
        let scripts = [right(), half_right(), half_right(), half_right()];
        check(&Vec::from_iter(paths.iter().map(String::as_str).zip(scripts)), &[("a", 10.0)]);
    }
    let files = [
        ("class/a/gcd.while", GCD),
        ("class/a/tests/one.while", "skip"),
        ("class/a/tests/two.while", "skip"),
        ("class/a/tests/three.while", "skip"),
    ];
    assert_eq!(grade_programs(&files).scores(), [("a", 100.0)]);
}

#[test]
fn a_model_solution_above_a_class_makes_no_student_of_it() {
    let names = ["a", "b", "c", "d", "e", "f", "g"];
    let mut paths = vec!["class/autumn/run".to_owned()];
    paths.extend(names.map(|name| format!("class/autumn/all/{name}/run")));
    check(
        &Vec::from_iter(paths.iter().map(|path| (path.as_str(), right()))),
        &names.map(|name| (name, 10.0)),
    );
}
