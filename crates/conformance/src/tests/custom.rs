//! Constructs that no dialect has are printed, generated, shrunk, nested and inquired into like any others.

use whilst_core::Tree;
use whilst_core::signature::{Kind, Signature};

use super::explain;
use super::toy::{self, CUSTOM, Toy};
use crate::phrase::{assign, binary, conditional, contains, number, seq, skip, variable};
use crate::print::usual_text;
use crate::{Exam, Question};

fn uses(question: &Question, construct: &str) -> bool {
    contains(question.tree.as_ref().unwrap(), Kind::intern(construct))
}

fn power(left: Tree, right: Tree) -> Tree {
    Tree::new("power", [left, right])
}

fn check_text(signature: &Signature, tree: &Tree, expected: &str) {
    assert_eq!(usual_text(tree, signature).as_deref(), Some(expected));
}

#[test]
fn they_get_the_brackets_that_their_forms_call_for() {
    let toy = toy::signature();
    let sum = binary(Kind::Add, number(1), number(2));
    let swap = Tree::new("swap", [variable("x"), variable("y")]);
    let times = |body: Tree| Tree::new("loop", [sum.clone(), body]);

    check_text(&toy, &times(seq(swap.clone(), skip())), "loop 1 + 2 times { swap x y ; skip }");
    check_text(&toy, &seq(times(swap.clone()), skip()), "loop 1 + 2 times swap x y ; skip");
    let in_a_branch = conditional(Tree::boolean(true), times(skip()), swap);
    check_text(&toy, &in_a_branch, "if true then loop 1 + 2 times skip else swap x y");

    let max = Tree::new("max", [sum.clone(), power(number(3), number(4))]);
    check_text(&toy, &binary(Kind::Multiply, max, number(5)), "max ( 1 + 2 , 3 ^ 4 ) * 5");

    // With no precedence of its own, an infix form binds loosest and does not chain.
    check_text(&toy, &assign("x", power(sum.clone(), number(3))), "x := 1 + 2 ^ 3");
    check_text(&toy, &binary(Kind::Add, power(number(1), number(2)), number(3)), "( 1 ^ 2 ) + 3");
    check_text(
        &toy,
        &power(power(number(1), number(2)), power(number(3), number(4))),
        "( 1 ^ 2 ) ^ ( 3 ^ 4 )",
    );
}

#[test]
fn an_infix_form_can_bind_as_another_operator_does() {
    let mut toy = toy::signature();
    let as_a_product = toy.find("power").unwrap().clone().binding_as(toy.get(Kind::Multiply).unwrap());
    toy.add(as_a_product);

    check_text(&toy, &power(binary(Kind::Add, number(1), number(2)), number(3)), "( 1 + 2 ) ^ 3");
    check_text(&toy, &binary(Kind::Add, power(number(1), number(2)), number(3)), "1 ^ 2 + 3");
    check_text(&toy, &power(power(number(1), number(2)), power(number(3), number(4))), "1 ^ 2 ^ ( 3 ^ 4 )");
}

#[test]
fn they_are_generated() {
    let mut exam = toy::exam("", &[]);
    assert_eq!(exam.generate(30, 1), 30);
    for construct in CUSTOM {
        assert!(exam.questions().iter().any(|question| uses(question, construct)), "{construct}");
    }
    let toy = toy::signature();
    assert!(exam.questions().iter().all(|question| toy.is_program(question.tree.as_ref().unwrap())));
}

#[test]
fn they_are_shrunk() {
    let mut exam = toy::exam("", &[]);
    exam.generate(30, 1);
    for construct in CUSTOM {
        let faulty = Toy { faulty: Some(construct) };
        let fails = |question: &Question| !question.accepts(&faulty.answer(&exam, question));
        let failure = exam.questions().iter().find(|question| fails(question)).unwrap();

        let smallest = exam.shrink(failure, 1_000, fails);
        assert!(fails(&smallest) && uses(&smallest, construct), "{}", smallest.program);
        // That is room for the construct, and for an assignment or two to set it up.
        assert!(smallest.tree.unwrap().size() <= 12, "{}", smallest.program);
    }
}

#[test]
fn they_stand_in_and_around_every_other_construct() {
    let exam = toy::exam("", &[Exam::NESTING]);
    let check = |case: &str, wanted: &str| {
        let question =
            exam.questions().iter().find(|question| question.name == format!("nesting/{case}")).unwrap();
        assert!(question.program.contains(wanted), "{case}: {}", question.program);
    };
    check("left-of-add", "max ( 3 , 2 ) + 29");
    check("left-of-add-bracketed", "( 3 ^ 2 ) + 29");
    check("then-branch", "if true then swap x y else");
    check("part-1-of-loop", "loop 4 + 2 times");
    check("part-2-of-loop", "loop 3 times loop 3 times");
    check("part-2-of-loop-bracketed", "loop 3 times { y := y + 2 ; y := y + 4 }");
    check("part-2-of-max", "max ( 3 , 3 ^ 2 )");
    check("part-1-of-power-bracketed", "( 3 ^ 2 ) ^ 2");
    assert!(!exam.questions().iter().any(|question| uses(question, "while")));
}

#[test]
fn the_inquiry_traces_a_fault_to_its_construct() {
    for protocol in ["", "input = \"prefix\""] {
        let mut exam = toy::exam(protocol, &[Exam::NESTING]);
        exam.generate(10, 1);
        for (construct, token) in [("loop", "loop "), ("swap", "swap "), ("max", "max ("), ("power", " ^ ")] {
            let faulty = Toy { faulty: Some(construct) };
            let explanations = explain(&exam, |question| faulty.answer(&exam, question));
            let patterns: Vec<_> = explanations.iter().map(|explanation| &explanation.pattern).collect();
            let [explanation] = &explanations[..] else { panic!("{construct}: {patterns:?}") };

            assert!(explanation.pattern.as_ref().unwrap().contains(token), "{patterns:?}");
            assert_eq!(explanation.mistake, None);
            let failures =
                exam.questions().iter().filter(|question| !question.accepts(&faulty.answer(&exam, question)));
            assert_eq!(explanation.questions.len(), failures.count(), "{construct}");
        }
    }
}

#[test]
fn written_cases_are_asked_only_if_the_language_has_their_constructs() {
    let exam = toy::exam("", &["assignment", "loops"]);
    assert!(!exam.questions().is_empty());
    for question in exam.questions() {
        assert!(!uses(question, "while"), "{}", question.name);
        assert!(question.accepts(&Toy::RIGHT.answer(&exam, question)), "{}", question.name);
    }
}
