//! Found invariants and variants, frames, decorations and proofs of divergence, against runs.

use std::time::Duration;

use whilst_core::{Bindings, Reason, Settings, Value};
use whilst_reason::{Breach, Solver, Validity};

use crate::generate::Generator;
use crate::triples::{validity, value};
use crate::{explore, parse, states, z3};

const TESTS: &[&str] = &["x < y", "0 < x", "x != y", "x < 3", "x + z <= 4"];
const STEPS: &[&str] = &[
    "x := x + 1",
    "x := x + 1",
    "x := x - 1",
    "y := y - 1",
    "z := z + x",
    "(x := x + 1 or x := x + 2)",
    "(if z < x then z := x else y := y - 1)",
    "(havoc z; assume 0 <= z && z <= 1)",
    "assert z != 3",
    "z := 4 / x",
    "(while z < x do z := z + 1)",
];
const FACTS: &[&str] =
    &["true", "x <= y", "0 <= x", "x = y", "0 <= z", "x <= 3", "y <= x", "z = 0", "x <= 0", "false"];

#[test]
#[ignore = "an audit"]
fn no_proof_about_a_loop_is_contradicted() {
    let Some(solver) = z3() else { return };
    let hasty = Solver::new(None, Some(Duration::from_millis(200)));
    let (settings, mut proved) = (Settings::default(), [0; 2]);
    for seed in 0..140 {
        let mut generator = Generator::new(seed);
        let [pre, post, middle] = [(); 3].map(|()| generator.pick(FACTS));
        let (test, first, second) = (generator.pick(TESTS), generator.pick(STEPS), generator.pick(STEPS));
        let post = if seed % 3 == 0 { post.to_owned() } else { format!("{post} || !({test})") };
        let shape = |header: &str, between: &str| match seed % 5 {
            0 => format!("repeat ({first}; {between} {second}) until !({test}) {header}"),
            _ => format!("while {test} {header} do ({first}; {between} {second})"),
        };
        // What is written is checked before any run is tried, so no run can hide a wrong proof of it.
        let variant = generator.pick(&["y - x", "x", "3 - x", "y"]);
        let header = if seed < 24 { String::new() } else { format!("invariant {pre} variant {variant}") };
        let decoration = if seed % 4 == 0 { format!("{{{middle}}}") } else { String::new() };
        let is_total = seed % 2 == 1;
        let (open, close) = if is_total { ('[', ']') } else { ('{', '}') };
        let source = format!("{open}{pre}{close} {} {open}{post}{close}", shape(&header, &decoration));
        let program = parse(&shape("", ""), settings);
        // Deep searches for a counterexample would take most of the time.
        let solver = if seed < 24 { &solver } else { &hasty };
        match validity(&source, settings, solver) {
            Validity::Valid => {
                for state in
                    states(settings).into_iter().filter(|state| value(pre, state, settings) == Some(true))
                {
                    let runs = explore(&program, &state);
                    let is_fault = |reason: Reason| {
                        reason == Reason::AssertionFailed || (is_total && reason != Reason::AssumptionFailed)
                    };
                    assert!(
                        runs.finals.iter().all(|last| value(&post, &last.store, settings) == Some(true))
                            && runs.stuck.iter().all(|(stuck, _)| !is_fault(stuck.reason))
                            && !(is_total && runs.endless.is_some()),
                        "seed {seed}: {source} from {state:?}"
                    );
                }
                proved[usize::from(is_total)] += 1;
            }
            Validity::Invalid(run) if matches!(run.breach, Breach::Diverges(Some(_))) => {
                let runs = explore(&program, &run.initial);
                assert!(runs.finals.is_empty() && runs.stuck.is_empty(), "seed {seed}: {source}");
            }
            _ => {}
        }
    }
    assert!(proved[0] >= 10 && proved[1] >= 4, "{proved:?} were proved");
}

#[test]
fn each_function_has_the_values_of_a_program_that_computes_it() {
    let Some(solver) = z3() else { return };
    let settings = Settings::default();
    let programs = [
        ("x!", "z := 1; while 0 < x do (z := z * x; x := x - 1)"),
        ("x^y", "z := 1; while 0 < y do (z := z * x; y := y - 1)"),
        ("fib(x)", "z := 0; y := 1; while 0 < x do (y := y + z; z := y - z; x := x - 1)"),
        (
            "gcd(x, y)",
            "z := 6; while z > 0 && (x % z != 0 || y % z != 0) do z := z - 1; if x = 0 && y = 0 then z := 0",
        ),
        ("min(x, y) + 9 * max(x, y)", "if x < y then z := x + 9 * y else z := y + 9 * x"),
        ("abs(x)", "z := x; if z < 0 then z := 0 - z"),
    ];
    for (call, program) in programs {
        let program = parse(program, settings);
        for (x, y) in [(-4, 6), (0, 0), (5, -2), (6, 4)] {
            let state = Bindings::from([("x".to_owned(), Value::from(x)), ("y".to_owned(), Value::from(y))]);
            let z = &explore(&program, &state).finals[0].store["z"];
            let triple = |op: &str| format!("{{x = {x} && y = {y}}} skip {{{call} {op} {z}}}");
            assert!(matches!(validity(&triple("="), settings, &solver), Validity::Valid), "{}", triple("="));
            assert!(
                matches!(validity(&triple("!="), settings, &solver), Validity::Invalid(_)),
                "{}",
                triple("!=")
            );
        }
    }
}
