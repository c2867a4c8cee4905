//! Verdicts on random triples, against runs.

use whilst_core::{Bindings, Settings, Value};
use whilst_imp::Triple;
use whilst_reason::{Solver, Validity, verify};

use crate::generate::Generator;
use crate::{NEEDLE, explore, means, options, parse, states, z3};

pub(crate) fn validity(source: &str, settings: Settings, solver: &Solver) -> Validity {
    let triple =
        Triple::parse(source, &options(settings)).unwrap_or_else(|error| panic!("{error:?} in\n{source}"));
    verify(&triple, &means(solver)).validity
}

/// The value that a program would find for an assertion, unless it would get stuck.
pub(crate) fn value(assertion: &str, state: &Bindings, settings: Settings) -> Option<bool> {
    let test = parse(&format!("if {assertion} then answer := 1 else answer := 0"), settings);
    explore(&test, state).finals.first().map(|ending| ending.store["answer"] == Value::from(1))
}

fn describe(state: &Bindings) -> String {
    state.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<String>>().join(" && ")
}

#[test]
#[ignore = "an audit"]
fn no_verdict_is_contradicted() {
    let Some(solver) = z3() else { return };
    let mut valid = 0;
    let mut invalid = 0;
    for seed in 0..150 {
        let mut generator = Generator::new(seed);
        let settings = generator.settings();
        let [body, _] = generator.statement(2);
        let pre = generator.assertion();
        // With one assertion in every place, a fair share of the triples is valid.
        let post = if seed % 4 == 0 { generator.assertion() } else { pre.clone() };
        let annotated = body.replace(" do ", &format!(" invariant {pre} do "));
        let source = format!("{{{pre}}} {annotated} {{{post}}}");
        let program = parse(&body, settings);
        let finals =
            |state: &Bindings| explore(&program, state).finals.into_iter().map(|ending| ending.store);
        match validity(&source, settings, &solver) {
            Validity::Valid => {
                let admitted =
                    states(settings).into_iter().filter(|state| value(&pre, state, settings) == Some(true));
                let broken = admitted
                    .flat_map(|state| finals(&state))
                    .find(|last| value(&post, last, settings) == Some(false));
                assert_eq!(broken, None, "seed {seed}: {source} {settings:?}");
                valid += 1;
            }
            Validity::Invalid(run) => {
                let is_run = finals(&run.initial).any(|last| last == run.last)
                    || explore(&program, &run.initial).cut_short.is_some();
                let case = format!("seed {seed}: {source} {settings:?}");
                assert!(is_run, "{case}");
                assert_ne!(value(&pre, &run.initial, settings), Some(false), "{case}");
                assert_ne!(value(&post, &run.last, settings), Some(true), "{case}");
                invalid += 1;
            }
            Validity::Unknown(_) => {}
        }
    }
    assert!(valid >= 30 && invalid >= 30, "{valid} valid, {invalid} invalid");
}

#[test]
fn the_results_of_a_run_are_the_strongest_postcondition() {
    let Some(solver) = z3() else { return };
    for seed in 0..60 {
        let mut generator = Generator::new(seed);
        generator.loops = false;
        let settings = generator.settings();
        let [body, _] = generator.statement(2);
        let state = states(settings).swap_remove(generator.random.u32(..64) as usize);
        let program = parse(&body, settings);
        let results: Vec<String> =
            explore(&program, &state).finals.iter().map(|ending| describe(&ending.store)).collect();
        let triple = |results: &[String]| {
            let post =
                results.iter().fold("false".to_owned(), |others, result| format!("{others} || {result}"));
            format!("{{{}}} {body} {{{post}}}", describe(&state))
        };
        // Some uses of `par` are beyond every method.
        let is_covered = !body.contains(" par ");
        match validity(&triple(&results), settings, &solver) {
            Validity::Valid => {}
            Validity::Unknown(_) if !is_covered => continue,
            other => panic!("seed {seed}: {other:?} for {} {settings:?}", triple(&results)),
        }
        if let [_, fewer @ ..] = &results[..] {
            let answer = validity(&triple(fewer), settings, &solver);
            assert!(matches!(answer, Validity::Invalid(_)), "seed {seed}: {answer:?} for {}", triple(fewer));
        }
    }
}

#[test]
fn the_solver_divides_as_the_evaluator_does() {
    let Some(solver) = z3() else { return };
    for division in ["floor", "truncate"] {
        let mut settings = Settings::default();
        settings.set("division", division).unwrap();
        let program = parse("q := x / y; r := x % y", settings);
        let pairs = [-7, -6, 0, 6, 7].into_iter().flat_map(|x| [-3, -1, 1, 3].map(|y| (x, y)));
        let facts = pairs.map(|(x, y)| {
            let state = Bindings::from([("x".to_owned(), Value::from(x)), ("y".to_owned(), Value::from(y))]);
            format!("({} -> {})", describe(&state), describe(&explore(&program, &state).finals[0].store))
        });
        let source =
            format!("{{true}} q := x / y; r := x % y {{{}}}", facts.collect::<Vec<String>>().join(" && "));
        assert!(matches!(validity(&source, settings, &solver), Validity::Valid), "{division}");
    }
}

#[test]
fn a_condition_is_stuck_exactly_where_the_evaluator_is() {
    let Some(solver) = z3() else { return };
    let state = Bindings::from([("y".to_owned(), Value::ZERO)]);
    for short_circuit in ["true", "false"] {
        let mut settings = Settings::default();
        settings.set("short-circuit", short_circuit).unwrap();
        for b in ["y = 0 || 1 / y = 0", "y = 1 || 1 / y = 0", "y = 0 && 1 / y = 0", "y = 1 && 1 / y = 0"] {
            // With `resultis` there is no outline, so symbolic execution has to answer.
            for start in ["skip", "z := (skip resultis 0)"] {
                let source = format!("{{y = 0 && {}}} {start}; if {b} then skip {{false}}", NEEDLE.0);
                let answer = (validity(&source, settings, &solver), value(b, &state, settings));
                assert!(
                    matches!(answer, (Validity::Valid, None) | (Validity::Invalid(_), Some(_))),
                    "{source}: {answer:?}"
                );
            }
        }
    }
}
