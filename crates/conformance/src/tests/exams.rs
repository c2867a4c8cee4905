//! Which questions an exam has.

use whilst_core::signature::Kind;

use super::{ask, exam, specification};
use crate::phrase::contains;
use crate::{Case, Exam, ExamError, Question};

#[test]
fn a_misspelt_construct_is_refused_when_the_assignment_is_loaded() {
    let cases = Case::built_in("while").unwrap();
    // `repeat` is a construct, but not of this dialect.
    for (syntax, misspelt) in
        [("constructs = [\"whlie\"]", "whlie"), ("spellings = { repeat = \"r\" }", "repeat")]
    {
        let error = Exam::new(specification("while", syntax, "", &[]), &cases).err().unwrap();
        assert!(
            matches!(&error, ExamError::Unknown { what: "construct", name, .. } if name == misspelt),
            "{error}"
        );
    }
}

#[test]
fn no_question_has_a_construct_that_the_assignment_leaves_out() {
    let syntax = r#"constructs = ["number", "variable", "assign", "seq", "while", "add", "less-equal"]"#;
    let mut exam = exam("imp", syntax, "", &["loops", "arithmetic", Exam::NESTING]);
    assert_eq!(exam.generate(2, 1), 2);
    for question in exam.questions() {
        assert!(exam.specification().syntax.covers(question.tree.as_ref().unwrap()), "{}", question.program);
    }
}

#[test]
fn a_seed_always_gives_the_same_programs() {
    let programs = |seed: u64| {
        let mut exam = exam("while", "", "", &[]);
        exam.generate(3, seed);
        Vec::from_iter(exam.questions().iter().map(|question| question.program.clone()))
    };
    assert_eq!(programs(1).len(), 3);
    assert_eq!(programs(1), programs(1));
    assert_ne!(programs(1), programs(2));
}

#[test]
fn a_question_that_a_tolerated_mistake_would_fail_is_open() {
    let mut specification = specification("imp", "", "", &[]);
    specification.tolerated = vec!["fixed-width-integers".to_owned()];
    let exam = super::exam_of(specification);
    assert!(crate::audit::pose(&exam, "x := 1000 * 1000").is_some());
    assert!(crate::audit::pose(&exam, "x := 100000 * 100000").is_none());
}

#[test]
fn shrinking_keeps_what_fails_and_stays_within_its_budget() {
    let exam = exam("imp", "", "", &[]);
    let question = ask(&exam, "y := 4; while x < 3 do (x := x + 1; y := 2 * 3 + y)");
    let multiplies = |question: &Question| contains(question.tree.as_ref().unwrap(), Kind::Multiply);
    assert!(exam.shrink(&question, 100, multiplies).program.ends_with(" := 2 * 3"));

    let mut calls = 0;
    let unchanged = exam.shrink(&question, 5, |_| {
        calls += 1;
        false
    });
    assert_eq!(calls, 5);
    assert_eq!(unchanged.program, question.program);
}
