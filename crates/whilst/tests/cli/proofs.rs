//! Homework that is the proof of a Hoare triple.

use serde_json::Value;

use crate::homework::{grade, read, scores};
use crate::support::{folder, installed, json, root, whilst_in};

fn example(name: &str) -> String {
    read(root().join("examples/proofs").join(name))
}

fn marked(assignment: &str, proof: &str) -> Value {
    let files = folder(&[("hw.toml", assignment), ("proof.while", proof)]);
    whilst_in(files.path(), "conform hw.toml --dir proof.while --format json").json()
}

#[test]
fn the_example_class_gets_partial_credit() {
    if !installed("z3") {
        return;
    }
    let class = root().join("examples/proofs");
    let results =
        grade(folder::<&str>(&[]).path(), &format!("{0}/homework.toml {0}/submissions", class.display()));
    // The start, the body and the exit have 30 points each. The slip spoils both statements of the body.
    assert_eq!(scores(&results), [("other-goal", 0.0), ("right", 100.0), ("slip", 60.0), ("too-weak", 60.0)]);
}

#[test]
fn a_wrong_step_comes_with_a_state_that_breaks_it() {
    if !installed("z3") {
        return;
    }
    let marks = marked(&example("homework.toml"), &example("submissions/too-weak/proof.while"));
    let cause = &marks["causes"][0];
    assert!(cause["title"].as_str().unwrap().contains("strong enough for what follows"), "{cause}");
    assert!(cause["explanation"].as_str().unwrap().starts_with("In the state {i → "), "{cause}");
}

#[test]
fn nothing_is_earned_without_work_or_for_another_problem() {
    if !installed("z3") {
        return;
    }
    let (assignment, right) = (example("homework.toml"), example("submissions/right/proof.while"));
    let invariant = " invariant p = i * m && i <= n";
    let cheats = [
        right.replace(invariant, ""),
        right.replace(invariant, " invariant true"),
        right.replace(invariant, " invariant false"),
        right.replace("{ 0 <= n }", "{ false }"),
        right.replace("p := 0;", "p := 0; assume false;"),
    ];
    for proof in cheats {
        assert_eq!(marked(&assignment, &proof)["score"], 0.0, "{proof}");
    }
    assert_eq!(marked(&assignment, &right.replace("0 <= n", "n ≥ 0"))["score"], 100.0);
}

#[test]
#[cfg(unix)]
fn a_solver_that_gives_up_leaves_the_mark_to_a_person() {
    use std::os::unix::fs::PermissionsExt;

    use crate::support::{Output, command};

    // It answers only the two questions that show it to be a solver.
    let solver = "#!/bin/sh\nread -r line\n[ \"$line\" = '(check-sat)' ] && echo sat unsat || echo timeout\n";
    let (assignment, right) = (example("homework.toml"), example("submissions/right/proof.while"));
    let files = folder(&[("hw.toml", &*assignment), ("proof.while", &right), ("bin/z3", solver)]);
    std::fs::set_permissions(files.path().join("bin/z3"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let mut conform = command("conform hw.toml --dir proof.while --format json");
    Output::of(conform.current_dir(files.path()).env("PATH", files.path().join("bin")), b"")
        .fails_with(2, "must be marked by hand: Z3 ran out of time");
}

/// What the grader takes for a loop's invariant, `verify` must take for it too.
#[test]
fn verify_takes_the_invariant_from_the_same_places() {
    if !installed("z3") {
        return;
    }
    let proof = |before: &str, opening: &str| {
        format!(
            "{{ 0 <= n }}\ni := 0;\ns := 0;\n{before}\nwhile i < n do (\n{opening}\n  s := s + 3;\n  i := i + 1\n)\n\
             {{ s = 3 * n + 0 }}\n"
        )
    };
    let before = proof("{ s = 3 * i + 0 && i <= n }", "");
    let opening = proof("", "{ s = 3 * i + 0 && i <= n && n > i }");
    for proof in [before, opening] {
        assert_eq!(json("verify --no-infer", &proof)["verdict"], "valid", "{proof}");
    }
    // This assertion is no invariant, so one is still found.
    let start = proof("{ i = 0 && s = 0 && 0 <= n }", "");
    assert_eq!(json("verify", &start)["verdict"], "valid");
    assert_eq!(json("verify --no-infer", &start)["verdict"], "unknown");
}

#[test]
fn the_template_is_an_assignment() {
    let here = folder::<&str>(&[]);
    assert_eq!(whilst_in(here.path(), "assignment new hw.toml --from proof").exit, 0);
    assert!(whilst_in(here.path(), "conform hw.toml --list").stdout.contains("steps/loop-1-exit"));
}
