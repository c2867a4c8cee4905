//! The two calculi.

use whilst_render::tree::written::Holes;

use crate::support::{Exercise, check, faults, messages};

const PROGRAMS: &[(&str, &str)] = &[
    ("lambda", r"(\n,f,x.f (n f x)) (\f,x.f x) (\y.y) 7"),
    ("lambda", r"(\x.\y.x) (\z.y) 1"),
    ("lambda", r"(\x.x x) (\y.y y)"),
    ("lambda", r"(\x.x 1) 2"),
    ("lambda-w", "int f(int x) { x = x + 1; return x * 2 } f(f(1)) - 9"),
    ("lambda-w", "int g(int y) { return y } int h(int -> int k) { return k(2) } h(g)"),
    ("lambda-w", "bool f(int | null x) { return x == null } f(null) != f(1)"),
];

#[test]
fn whatever_whilst_writes_passes_and_fails_without_a_line() {
    for (dialect, program) in PROGRAMS {
        let exercise = Exercise::new(dialect, program, "");
        let steps = exercise.steps(None, Holes::default());
        for text in exercise.tree(None, Holes::default()).into_iter().chain([steps]) {
            let report = exercise.mark(&text);
            assert!(report.is_valid(), "{text}\n{:?}", messages(&report));
            let lines: Vec<&str> = text.lines().collect();
            let shorter = lines[..lines.len() - 1].join("\n");
            // A sequence that repeats may have done so a line earlier.
            if !program.contains("x x") {
                assert_eq!(faults(&shorter, &exercise.mark(&shorter)).len(), 1, "{shorter}");
            }
        }
    }
}

#[test]
fn bound_variables_may_have_any_names() {
    check("lambda", "(λx.λy.x) (λz.y)\n--> λw.λq.y", &[]);
    check("lambda", "(λx.λy.x) (λz.y)\n--> λy.λz.y", &[(2, "wrong-result")]);
    check("lambda", "I = \\x.x\nI I ~> \\a.a [R-App]\n I ~> I\n I ~> I\n I ~> I", &[]);
}

#[test]
fn a_wrong_result_that_is_carried_on_is_one_fault() {
    check("lambda", "(\\x.x) 1 ~> 2\n \\x.x ~> \\x.x\n 1 ~> 2\n 2 ~> 2", &[(3, "wrong-result")]);
    let exercise = Exercise::new("lambda-w", "int f(int x) { x = x + 1; return x } f(1)", "");
    for text in [exercise.tree(None, Holes::default()).unwrap(), exercise.steps(None, Holes::default())] {
        let slip = text
            .replace("-> 2", "-> 3")
            .replace("<2,", "<3,")
            .replace("return 2", "return 3")
            .replace("= 2", "= 3")
            .replace("in 2", "in 3");
        assert_eq!(faults(&slip, &exercise.mark(&slip)).len(), 1, "{slip}");
    }
}
