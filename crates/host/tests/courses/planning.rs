//! Which function is the entry, and what is asked or refused.

use whilst_host::HostError;

use crate::ocaml::{AST, WITH_LIST};
use crate::support::Sample;

fn with_eval(eval: &str) -> Sample {
    Sample::new(&[AST, ("eval.ml", &format!("open Ast\n{eval}"))])
}

#[track_caller]
fn refuses(course: &Sample, words: &str) {
    let message = course.plan(None).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn the_entry_takes_the_largest_sort_and_no_other_candidate_calls_it() {
    let more = "let show (c : com) : string = \"given\"
        let run (c : com) : store = «List.rev (exec c [])»";
    let plan = with_eval(&format!("{WITH_LIST}\n{more}")).plan(None).unwrap();
    assert_eq!(plan.entry, "run");
    assert_eq!(plan.student_files, ["eval.ml"]);
    assert_eq!(plan.observed, "the store, the output and errors");
}

#[test]
fn two_graded_functions_are_a_question_that_a_name_answers() {
    let course = with_eval("let size (c : com) : int = «1» let depth (c : com) : int = «2»");
    refuses(&course, "`size` or `depth`? Name it with `--entry`");
    assert_eq!(course.plan(Some("depth")).unwrap().entry, "depth");
    assert_eq!(course.plan(Some("width")), Err(HostError::NoSuchEntry { name: "width".to_owned() }));
}

#[test]
fn students_may_write_only_a_part_that_the_entry_needs() {
    let eval = "let exec (c : Ast.com) : int = Store.size ()";
    let course = Sample::new(&[
        AST,
        ("eval.ml", eval),
        ("store.ml", "let size () = «0»"),
        ("other.ml", "let x = «0»"),
    ]);
    assert_eq!(course.plan(None).unwrap().student_files, ["store.ml"]);
}

#[test]
fn what_cannot_be_driven_is_refused_with_the_reason() {
    refuses(
        &with_eval("type s = «int list¦unit» let f (c : com) (s : s) : int = «0»"),
        "no value such as `empty`",
    );
    refuses(&with_eval("type s = «int list¦unit» let f (c : com) : s = «[]»"), "no `lookup`");
    refuses(&with_eval("let f (c : com) : com list = «[]»"), "not as one next configuration");
    refuses(&with_eval("type e = Z | S of e let f (e : e) : e = «e»"), "which programs are final");
    refuses(&with_eval("let f (n : int) : int = «0»"), "None in eval.ml takes a syntax tree");
}

#[test]
fn a_course_needs_one_known_language_and_a_solution_that_differs() {
    refuses(&Sample::new(&[("Eval.java", "«1¦2»")]), "use `--from imp`");
    refuses(&Sample::new(&[("a.ml", "let x = 1 «(* done *)¦»")]), "changes no source file");
    refuses(&Sample::new(&[("a.ml", "let x = «1»"), ("A.hs", "x = «1»")]), "which language");
}

#[test]
fn a_constructor_that_cannot_be_built_is_left_out_with_a_remark() {
    let plan = with_eval("type e = Z | S of e | Real of float let f (e : e) : int = «0»").plan(None).unwrap();
    assert_eq!(plan.signature.types[0].constructors.len(), 2);
    assert_eq!(plan.remarks[0], "`Real` is left out: a driver cannot make a `float`.");
}
