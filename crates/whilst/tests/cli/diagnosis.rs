//! What `conform` says when an answer has the wrong form, or too few cases are run to tell.

use serde_json::json;

use crate::homework::{edited, example_interpreter, run_in, script, tiny_with};
use crate::support::{folder, installed};

#[test]
#[ignore = "an audit"]
fn an_answer_in_the_wrong_form_is_told_what_is_wrong() {
    let forms = [
        ("imp", r#"echo '{"state": {}}'"#, "has no `store`, only `state`"),
        ("imp", r#"echo '{"outcome": "ok", "store": {}}'"#, r#"`outcome` is "ok""#),
        ("imp", r#"echo '{"outcome": "stuck", "reason": "oops"}'"#, "use one of: abort, unbound-variable"),
        ("imp", r#"echo "{'store': {}}""#, "with names in double quotes"),
        ("imp", r#"echo '{"store": {}}' >&2"#, "went to standard error"),
        ("imp", r#"echo '{"outcome": "error"}'"#, "`skip` is reported as a syntax error"),
        ("imp-small-step", r#"echo '{"store": {}}'"#, "has no `steps`"),
        ("imp-small-step", r#"echo '{"store": {}, "steps": [{"term": {}, "store": {}}]}'"#, "step 1 needs"),
    ];
    for (assignment, script, words) in forms {
        let args = format!("conform {assignment} --filter skip-alone --format json -- sh mine");
        let marks = run_in(folder(&[("mine", script)]).path(), &args).json();
        let cause = &marks["causes"][0];
        let said = [&cause["title"], &cause["example"]["actual"]].map(|text| text.as_str().unwrap()).concat();
        assert!(said.contains(words) && marks["mistakes"] == json!([]), "{marks:#}");
    }
}

#[test]
fn one_case_is_enough_once_further_runs_tell_the_mistake_from_its_rivals() {
    if installed("python3") {
        let files = folder(&[(
            "mine.py",
            edited(&example_interpreter(), "operator.floordiv", "lambda a, b: int(a / b)"),
        )]);
        let named = |filter: &str| {
            run_in(files.path(), &format!("conform imp --filter {filter} --format json -- python3 mine.py"))
                .json()["mistakes"]
                .clone()
        };
        assert_eq!(
            [named("negative-dividend-rounds-down"), named("division")],
            [json!(["division-truncates"]), json!(["division-truncates"])]
        );
    }
}

#[test]
fn a_command_that_cannot_start_gets_advice() {
    let files = tiny_with(&[("mine", script(""))]);
    for (command, advice) in [("mine", "write `./mine`"), ("./mine", "chmod +x")] {
        run_in(files.path(), &format!("conform tiny.toml -- {command}")).fails_with(2, advice);
    }
}

#[test]
fn cases_are_listed_as_they_would_be_asked() {
    let files = tiny_with::<&str>(&[]);
    let list = |flags: &str| run_in(files.path(), &format!("conform tiny.toml --list {flags}"));
    assert_eq!(list("--generate 1").stdout, "tiny/open\ntiny/secret  (hidden)\ngenerated/0-1\n");
    assert_eq!(list("--generate 3 --filter generated/0-2").stdout, "generated/0-2\n");
    assert_eq!(list("--format json").json()[0]["input"], "x := 1\n");
}

#[test]
fn an_authors_cases_are_held_to_the_assignments_settings() {
    let conform = |dialect: &str, program: &str, x: i32| {
        let case = format!(
            "version = 1\ndialect = \"{dialect}\"\n[[case]]\nname = \"a\"\nprogram = \"{program}\"\nstore = {{ x = {x} }}"
        );
        let assignment = "version = 1\nextends = \"imp\"\n[settings]\ndivision = \"truncate\"".to_owned();
        run_in(
            folder(&[("hw.toml", assignment), ("own/own.toml", case)]).path(),
            "conform hw.toml --suite own --list",
        )
    };
    assert!(conform("imp", "x := (0 - 9) / 2", -4).stdout.ends_with("own/a\n"));
    conform("imp", "x := (0 - 9) / 2", -5).fails_with(2, "gives {x → -4}");
    conform("while", "x := 1", 1).fails_with(2, "for another dialect than imp");
    let unused = "version = 1\ndialect = \"imp\"\n[[case]]\nname = \"a\"\nprogram = \"while true do skip\"\noutcome = \"diverges\"";
    run_in(tiny_with(&[("own/tiny.toml", unused)]).path(), "conform tiny.toml --suite own --list")
        .fails_with(0, "not asked");
}
