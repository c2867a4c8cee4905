//! The model of mistakes, and finding a mistake from an interpreter's answers.

use super::{ask, exam, explain};
use crate::model::Flaw::{self, *};
use crate::model::Flaws;
use crate::{Answer, Ending, Question};

#[test]
fn every_flaw_is_in_the_catalogue() {
    assert_eq!(crate::audit::check_catalogue(), [""; 0]);
}

#[test]
fn a_flaw_does_what_its_mistake_says() {
    let imp = [
        (SumsRight, "x := 9 - 3 - 2", "{x → 8}"),
        (SumsTighter, "x := 2 * 3 + 4", "{x → 14}"),
        (RightParenthesesLost, "x := 9 - (3 - 2)", "{x → 4}"),
        (Wrap32, "x := 2147483647 + 1", "{x → -2147483648}"),
        (Wrap64, "x := 9223372036854775807 + 1", "{x → -9223372036854775808}"),
        (Truncates, "x := -7 / 2", "{x → -3}"),
        (LoopRunsOnce, "while x < 3 do x := x + 1", "{x → 1}"),
        (ElseSwallows, "if true then x := 1 else x := 2; y := 3", "{x → 1}"),
    ];
    let expressions = [
        (RightToLeft, "(X := 1) + (X := 2)", "3, {X → 1}"),
        (IfDropsStore, "if X := true then 1 else 2", "1, {}"),
        (SequenceGivesFirst, "1; 2", "1, {}"),
    ];
    for (dialect, cases) in [("imp", &imp[..]), ("while", &expressions[..])] {
        let exam = exam(dialect, "", "", &[]);
        for &(flaw, program, expected) in cases {
            let question = ask(&exam, program);
            assert!(question.is_modelled, "{program}");
            assert_eq!(exam.predict(&question, Flaws::only(flaw)).lines, [expected], "{flaw:?}");
        }
    }
}

#[test]
fn a_flaw_is_possible_only_where_its_needs_are_met() {
    let admits = |dialect: &str, syntax: &str, protocol: &str, flaw: Flaw| {
        exam(dialect, syntax, protocol, &[]).admits(flaw)
    };
    assert!(admits("imp", "", "", OrTighter));
    assert!(!admits("while", "", "", OrTighter));
    assert!(!admits("imp", "constructs = [\"and\"]", "", OrTighter));
    assert!(!admits("imp", "", "input = \"json\"", OrTighter));
    assert!(!admits("while", "", "", RemainderTruncates));
    assert!(!admits("imp", "", "small-step = true", StopsLate));
    assert!(admits("imp", "", "small-step = true\nstep-limit = 9", StopsLate));
}

#[test]
fn a_catalogued_mistake_is_named_and_shown() {
    let exam = exam("imp", "", "", &["arithmetic", "precedence"]);
    let interpreter = |question: &Question| exam.predict(question, Flaws::only(SumsRight));

    let answers: Vec<Answer> = exam.questions().iter().map(interpreter).collect();
    let findings = exam.diagnose(&answers.iter().map(Some).collect::<Vec<_>>());
    assert_eq!(
        Vec::from_iter(findings.iter().map(|finding| finding.mistake.id.as_str())),
        ["minus-groups-right"]
    );

    let [explanation] = &explain(&exam, interpreter)[..] else { panic!("there is one cause") };
    assert_eq!(explanation.mistake, Some(findings[0].mistake));
    assert_eq!(explanation.questions, findings[0].questions);
}

#[test]
fn a_fault_outside_the_catalogue_gets_a_pattern_and_no_name() {
    let exam = exam("imp", "", "", &["assignment", "arithmetic"]);
    let explanations = explain(&exam, |question| {
        if question.program.contains('*') {
            Answer::bare(Ending::Crash)
        } else {
            question.expected[0].clone()
        }
    });
    let [explanation] = &explanations[..] else { panic!("there is one cause") };
    assert_eq!(explanation.mistake, None);
    assert_eq!(explanation.pattern.as_deref(), Some("a * a"));
    assert!(!explanation.contrast.as_ref().unwrap().contains('*'));
}

#[test]
fn a_right_interpreter_is_blamed_for_nothing() {
    let exam = exam("while", "", "", &["loops"]);
    assert!(explain(&exam, |question| question.expected[0].clone()).is_empty());
}
