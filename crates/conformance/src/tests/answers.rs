//! Reading what an interpreter printed.

use super::{ask, exam};
use crate::Ending;

const PROGRAM: &str = "x := 1; y := -2";

#[test]
fn a_right_answer_may_be_printed_in_any_language_s_way() {
    let exam = exam("imp", "", "", &[]);
    let question = ask(&exam, PROGRAM);
    for printed in [
        r#"{"outcome": "terminated", "store": {"x": "1", "y": "-2"}}"#,
        r#"{"store": {"y": -2.0, "x": 1}}"#,
        "\u{FEFF}> {\"store\": {\"x\": 1, \"y\": -2}}\r\nbye",
    ] {
        assert!(question.accepts(&exam.read(&question, printed, true)), "{printed}");
        assert_eq!(exam.read(&question, printed, false).ending, Ending::Crash, "{printed}");
    }
    assert!(!question.accepts(&exam.read(&question, r#"{"store": {"x": 1}}"#, true)));
}

#[test]
fn a_misshapen_object_is_described() {
    let exam = exam("imp", "", "small-step = true", &[]);
    let question = ask(&exam, PROGRAM);
    let cases = [
        (r#"{"x": 1}"#, "the object has no `store`, only `x`"),
        (r#"{"outcome": "ok"}"#, "`outcome` is \"ok\""),
        (r#"{"outcome": "stuck", "reason": "oops"}"#, "`reason` is \"oops\""),
        (r#"{"store": {}}"#, "the object has no `steps`"),
        (r#"{"store": {}, "steps": [{"store": {}}, 3]}"#, "step 2 needs a `store`"),
    ];
    for (printed, wanted) in cases {
        let ending = exam.read(&question, printed, true).ending;
        assert!(
            matches!(&ending, Ending::Misshapen(how) if how.starts_with(wanted)),
            "{printed}: {ending:?}"
        );
    }
}

#[test]
fn another_format_is_understood_where_it_is_beyond_doubt() {
    let exam = exam("imp", "", "", &[]);
    let question = ask(&exam, PROGRAM);
    let is_understood = |printed: &str| {
        exam.read_loosely(&question, printed, true).is_some_and(|answer| question.accepts(&answer))
    };
    for printed in ["{x -> 1, y -> -2}", "{'state': {'x': 1, 'y': -2}}", "Final store: x = 1, y = -2"] {
        assert!(is_understood(printed), "{printed}");
    }
    for printed in ["ValueError {x: 1, y: -2}", "{x: 1, x: 1, y: -2}", "{x: 1, y: two}"] {
        assert!(!is_understood(printed), "{printed}");
    }
}

#[test]
fn the_terms_of_a_trace_may_be_laid_out_in_any_way() {
    let exam = exam("imp", "", "small-step = true", &[]);
    let question = ask(&exam, "skip; x := 1 + 2");
    let is_right = |term: &str| {
        let steps =
            format!(r#"[{{"term": "{term}", "store": {{}}}}, {{"term": null, "store": {{"x": 3}}}}]"#);
        question.accepts(&exam.read(
            &question,
            &format!(r#"{{"steps": {steps}, "store": {{"x": 3}}}}"#),
            true,
        ))
    };
    assert!(is_right("x:=((1)+2)"));
    assert!(!is_right("x := 2 + 1"));
}

#[test]
fn patterns_describe_a_store_in_any_form() {
    let protocol = r#"
        output = "pattern"
        result-pattern = '\[.*\]'
        entry-pattern = '(?<name>\w+)=(?<value>-?\d+)'
        rejection-pattern = 'parse'
    "#;
    let exam = exam("imp", "", protocol, &[]);
    let question = ask(&exam, PROGRAM);
    assert!(question.accepts(&exam.read(&question, "[x=0]\n[y=-2; x=1]", true)));
    assert_eq!(exam.read(&question, "no parse", true).ending, Ending::Rejected);
    assert_eq!(exam.read(&question, "no rule", true).ending, Ending::Stuck(None));
    assert_eq!(exam.read(&question, "", true).ending, Ending::Crash);
}
