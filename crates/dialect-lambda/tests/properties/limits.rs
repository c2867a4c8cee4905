//! Terms that are deep, long or growing. A test's thread has a small stack, so recursion would show.

use whilst_core::{Dialect, Halt, Limit, ParseError, ParseOptions};
use whilst_lambda::{Lambda, LambdaW};

use crate::{Steps, agreed_run, ending, job, parse};

const LONG: usize = 20_000;

#[test]
fn long_and_deep_programs_run_print_and_format() {
    let cases: [(&dyn Dialect, String, String); 7] = [
        (&Lambda, "(λx.x) ".repeat(LONG) + "7", "7".to_owned()),
        (&Lambda, "(λx.x) (".repeat(9_000) + "7" + &")".repeat(9_000), "7".to_owned()),
        (&Lambda, format!("(λy.{}y) 7", "λx.".repeat(LONG)), "λx.".repeat(LONG) + "7"),
        (&LambdaW, "1 + ".repeat(LONG) + "0", LONG.to_string()),
        (&LambdaW, "{return ".repeat(9_000) + "7" + &"}".repeat(9_000), "7".to_owned()),
        (
            &LambdaW,
            format!("int f(int x) {{ {} return x }} f(0)", "x = x + 1;".repeat(LONG)),
            LONG.to_string(),
        ),
        (
            &LambdaW,
            format!("{0}int|null f({0}int x) {{ return x }} 7", "int -> ".repeat(LONG)),
            "7".to_owned(),
        ),
    ];
    for (number, (dialect, source, value)) in cases.into_iter().enumerate() {
        let program = parse(dialect, &source);
        let mut job = job(u64::MAX);
        assert!(ending(&agreed_run(&*program, &job, "")) == value, "case {number}");
        let formatted = parse(dialect, &program.format(&source, false));
        assert!(ending(&formatted.run(None, &job).unwrap()) == value, "case {number}");

        // The last program is only a value, and takes no step.
        job.limits.steps = 1;
        let steps = if source.ends_with("} 7") { 0 } else { 1 };
        assert_eq!(Steps::of(&*program, &job).0.len(), steps, "case {number}");
    }
}

#[test]
fn a_growing_run_stops_at_the_limit_that_it_passes() {
    let doubling = "(λs.s s 0) (λs.λv.s s (λf.f v v))";
    let cases: [(&dyn Dialect, &str, Limit); 5] = [
        (&Lambda, "(λx.x x x) (λx.x x x)", Limit::CallDepth),
        (&Lambda, doubling, Limit::TermSize),
        (&Lambda, "(λs.s s 0) (λs.λv.s s (λa.λb.λc.λd.v))", Limit::TermSize),
        (&LambdaW, "int f(int x) { return f(x + 1) } f(0)", Limit::CallDepth),
        (&LambdaW, "int f(int x) { return f(x * x) } f(2)", Limit::IntegerBits),
    ];
    let mut job = job(u64::MAX);
    job.limits.call_depth = 5_000;
    job.limits.term_size = 200_000;
    job.limits.integer_bits = 4_096;
    for (dialect, source, limit) in cases {
        assert_eq!(
            agreed_run(&*parse(dialect, source), &job, source).outcome,
            Err(Halt::Limit(limit)),
            "{source}"
        );
    }
}

#[test]
fn brackets_count_towards_the_nesting_limit() {
    let source = "(".repeat(10_001) + "1" + &")".repeat(10_001);
    for dialect in [&Lambda as &dyn Dialect, &LambdaW] {
        assert!(matches!(
            dialect.parse(&source, &ParseOptions::default()),
            Err(ParseError::Limit(Limit::Nesting, _))
        ));
    }
}
