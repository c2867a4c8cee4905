//! Homework that is the rules for a construct.

use crate::homework::{grade_some, scores};
use crate::support::{folder, root, whilst_in};

#[test]
fn the_example_class_is_marked_within_the_bounds() {
    let class = root().join("examples/rules-homework");
    let (results, _) = grade_some(
        folder::<&str>(&[]).path(),
        &format!("{0}/homework.toml {0}/submissions", class.display()),
    );
    let bounds = [
        ("counts-each-time", 30.0..=90.0),
        ("latex", 100.0..=100.0),
        ("only-skips", 0.0..=25.0),
        ("right", 100.0..=100.0),
        ("stuck-below-zero", 30.0..=90.0),
    ];
    let scores = scores(&results);
    assert_eq!(scores.len(), bounds.len());
    for ((student, score), (name, bounds)) in scores.into_iter().zip(bounds) {
        assert!(student == name && bounds.contains(&score), "{student} gets {score}");
    }
    assert_eq!(results["ungraded"][0]["name"], "unfinished");
}

#[test]
fn a_new_assignment_gives_its_own_solution_full_marks() {
    let files = folder::<&str>(&[]);
    whilst_in(files.path(), "assignment new hw.toml --from rules");
    let marks = whilst_in(files.path(), "conform hw.toml --dir solution.rules --format json").json();
    assert_eq!(marks["score"], 100.0);
    assert_eq!(marks["topics"].as_array().unwrap().len(), 2);
}
