//! Found invariants and variants, frames, decorations and proofs of divergence, against runs.

use std::time::Duration;

use whilst_core::{Bindings, Reason, Settings, Value};
use whilst_imp::ImpProgram;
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

/// The triples of the seeds below this have no invariant or variant written.
const UNANNOTATED_SEEDS: u64 = 24;

/// A random triple about a loop.
struct Case {
    source: String,
    pre: &'static str,
    /// The program without its annotations.
    program: ImpProgram,
    post: String,
    is_total: bool,
}

impl Case {
    fn new(seed: u64) -> Case {
        let mut generator = Generator::new(seed);
        let pre = generator.pick(FACTS);
        let fact = generator.pick(FACTS);
        let middle = generator.pick(FACTS);
        let test = generator.pick(TESTS);
        let first = generator.pick(STEPS);
        let second = generator.pick(STEPS);
        let variant = generator.pick(&["y - x", "x", "3 - x", "y"]);

        let post = if seed.is_multiple_of(3) { fact.to_owned() } else { format!("{fact} || !({test})") };
        let the_loop = |header: &str, between: &str| match seed % 5 {
            0 => format!("repeat ({first}; {between} {second}) until !({test}) {header}"),
            _ => format!("while {test} {header} do ({first}; {between} {second})"),
        };
        // What is written is checked before any run is tried, so no run can hide a wrong proof of it.
        let header = if seed < UNANNOTATED_SEEDS {
            String::new()
        } else {
            format!("invariant {pre} variant {variant}")
        };
        let decoration = if seed.is_multiple_of(4) { format!("{{{middle}}}") } else { String::new() };
        let annotated = the_loop(&header, &decoration);

        let is_total = seed % 2 == 1;
        let source = if is_total {
            format!("[{pre}] {annotated} [{post}]")
        } else {
            format!("{{{pre}}} {annotated} {{{post}}}")
        };
        Case { source, pre, program: parse(&the_loop("", ""), Settings::default()), post, is_total }
    }

    fn assert_no_run_breaks_it(&self) {
        let settings = Settings::default();
        let is_fault = |reason: Reason| {
            reason == Reason::AssertionFailed || (self.is_total && reason != Reason::AssumptionFailed)
        };
        for state in states(settings) {
            if value(self.pre, &state, settings) != Some(true) {
                continue;
            }
            let runs = explore(&self.program, &state);
            let case = format!("{} from {state:?}", self.source);
            assert!(
                runs.finals.iter().all(|last| value(&self.post, &last.store, settings) == Some(true)),
                "{case}"
            );
            assert!(runs.stuck.iter().all(|(stuck, _)| !is_fault(stuck.reason)), "{case}");
            assert!(!(self.is_total && runs.endless.is_some()), "{case}");
        }
    }
}

#[test]
#[ignore = "an audit"]
fn no_proof_about_a_loop_is_contradicted() {
    let Some(solver) = z3() else { return };
    // Deep searches for a counterexample would take most of the time.
    let hasty = Solver::new(None, Some(Duration::from_millis(200)));
    let mut partial_proofs = 0;
    let mut total_proofs = 0;
    for seed in 0..140 {
        let case = Case::new(seed);
        let solver = if seed < UNANNOTATED_SEEDS { &solver } else { &hasty };
        match validity(&case.source, Settings::default(), solver) {
            Validity::Valid => {
                case.assert_no_run_breaks_it();
                if case.is_total {
                    total_proofs += 1;
                } else {
                    partial_proofs += 1;
                }
            }
            Validity::Invalid(run) if matches!(run.breach, Breach::Diverges(Some(_))) => {
                let runs = explore(&case.program, &run.initial);
                assert!(runs.finals.is_empty() && runs.stuck.is_empty(), "seed {seed}: {}", case.source);
            }
            _ => {}
        }
    }
    assert!(partial_proofs >= 10 && total_proofs >= 4, "{partial_proofs} partial, {total_proofs} total");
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
