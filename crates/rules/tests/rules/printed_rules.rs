//! The printed rules are true: run as text, they give what the evaluators that are written by hand give.

use fastrand::Rng;
use whilst_core::execute::Job;
use whilst_core::{Bindings, Dialect, Input, Monitor, ParseOptions, Program, Semantics, Settings, Value};
use whilst_imp::Imp;
use whilst_rules::{RuleFile, extend};
use whilst_while::While;

use crate::observed;
use crate::programs::Programs;

/// The settings that bear on a rule, each with its values.
const SETTINGS: &[(&str, &[&str])] = &[
    ("unset", &["zero", "zero", "stuck"]),
    ("numbers", &["integers", "naturals"]),
    ("division", &["floor", "truncate"]),
    ("short-circuit", &["true", "false"]),
    ("steps", &["statement", "skip", "expression"]),
    ("trees", &["statements", "expressions"]),
    ("scope", &["static", "mixed", "dynamic"]),
    ("ends", &["auto", "state", "skip"]),
    ("loops", &["auto", "unfold", "test"]),
];

const SETS_OF_SETTINGS: u64 = 16;
const PROGRAMS_FOR_EACH: usize = 40;

fn some_settings(dialect: &dyn Dialect, random: &mut Rng) -> Settings {
    let mut settings = dialect.settings();
    for (key, values) in SETTINGS {
        settings.set(key, values[random.usize(..values.len())]).unwrap();
    }
    settings
}

fn with_rules(base: &'static dyn Dialect, text: &str) -> &'static dyn Dialect {
    extend(base, &base.notation(), &[RuleFile { name: "test".to_owned(), text: text.to_owned() }]).unwrap()
}

/// Calls `compare` with each program as the dialect runs it and as its printed rules do, and tells how often it could compare.
fn for_programs(
    base: &'static dyn Dialect,
    has_threads: bool,
    compare: impl Fn(&dyn Program, &dyn Program, &Job<'_>, &str) -> bool,
) {
    let inputs = Bindings::from([("x".to_owned(), Value::from(1)), ("y".to_owned(), Value::from(0))]);
    let (monitor, input) = (Monitor::new(), Input::new("3 0 2"));
    let mut job = Job::new(&inputs, &monitor);
    job.input = Some(&input);
    job.limits.fuel = 200;
    job.limits.steps = 200;
    job.limits.configurations = 2_000;

    let mut compared = 0;
    for seed in 0..SETS_OF_SETTINGS {
        let mut programs = Programs(Rng::with_seed(seed));
        let mut options = ParseOptions::default();
        options.settings = some_settings(base, &mut programs.0);
        options.by_own_rules = true;
        for _ in 0..PROGRAMS_FOR_EACH {
            let text = if base.has_values() { programs.expression(4) } else { programs.imp(has_threads) };
            let Ok(by_hand) = base.parse(&text, &options) else { continue };
            let by_rules = with_rules(base, "").parse(&text, &options).unwrap();
            assert!(by_rules.is_run_by_rules());
            compared +=
                usize::from(compare(&*by_hand, &*by_rules, &job, &format!("{text}\n{:?}", options.settings)));
        }
    }
    assert!(
        compared > SETS_OF_SETTINGS as usize * PROGRAMS_FOR_EACH / 3,
        "only {compared} programs were compared"
    );
}

fn assert_same_lines(by_hand: &[String], by_rules: &[String], case: &str) {
    for (index, line) in by_hand.iter().enumerate() {
        assert_eq!(Some(line), by_rules.get(index), "line {index} of {case}");
    }
    assert_eq!(by_hand.len(), by_rules.len(), "{case}");
}

#[test]
fn the_results_are_the_same() {
    for base in [&Imp as &dyn Dialect, &While] {
        for semantics in [Semantics::BigStep, Semantics::SmallStep] {
            for_programs(base, false, |by_hand, by_rules, job, case| {
                let [expected, found] = [by_hand, by_rules]
                    .map(|program| observed::ending(&program.run(Some(semantics), job).unwrap()));
                if expected.is_some() && found.is_some() {
                    assert_eq!(expected, found, "{semantics:?} {case}");
                }
                expected.is_some() && found.is_some()
            });
        }
    }
}

#[test]
fn the_trees_are_the_same() {
    for base in [&Imp as &dyn Dialect, &While] {
        for_programs(base, false, |by_hand, by_rules, job, case| {
            let (run, expected) = by_hand.derive(job).unwrap();
            if run.outcome.is_ok() {
                assert_same_lines(
                    &observed::tree(&expected),
                    &observed::tree(&by_rules.derive(job).unwrap().1),
                    case,
                );
            }
            run.outcome.is_ok()
        });
    }
}

#[test]
fn the_steps_and_their_trees_are_the_same() {
    for base in [&Imp as &dyn Dialect, &While] {
        for_programs(base, false, |by_hand, by_rules, job, case| {
            let (run, expected) = observed::trace(by_hand, job);
            if run.outcome.is_ok() {
                assert_same_lines(&expected, &observed::trace(by_rules, job).1, case);
            }
            run.outcome.is_ok()
        });
    }
}

#[test]
fn threads_come_to_the_same_final_states() {
    for_programs(&Imp, true, |by_hand, by_rules, job, case| {
        let (Some(expected), Some(found)) = (observed::finals(by_hand, job), observed::finals(by_rules, job))
        else {
            return false;
        };
        assert_eq!(expected, found, "{case}");
        true
    });
}

/// A form of its own makes the whole program go through the parser that follows forms.
#[test]
fn both_parsers_find_the_same_syntax_and_what_is_printed_parses_again() {
    for (base, own, plain) in [(&Imp as &dyn Dialect, "nop", "skip"), (&While, "nop", "false")] {
        let extended = with_rules(base, "syntax S ::= nop");
        let mut programs = Programs(Rng::with_seed(1));
        let mut options = ParseOptions::default();
        options.settings = base.settings();

        for _ in 0..400 {
            let text = if base.has_values() { programs.expression(4) } else { programs.imp(true) };
            let nodes = |program: &dyn Program| program.nodes().unwrap().skip(2).collect::<Vec<_>>();
            // imp refuses `resultis` in a program with jumps.
            let Ok(by_dialect) = base.parse(&format!("{plain}; {text}"), &options) else { continue };
            let expected = nodes(&*by_dialect);

            let source = format!("{own}; {text}");
            let read = |source: &str| {
                extended.parse(source, &options).unwrap_or_else(|error| panic!("{source}: {error}"))
            };
            let program = read(&source);
            assert_eq!(expected, nodes(&*program), "{text}");
            let laid_out = program.format(&source, false);
            assert_eq!(expected, nodes(&*read(&laid_out)), "{laid_out}");
            let printed = program.cursor(&Bindings::new()).term().unwrap();
            assert_eq!(expected, nodes(&*read(&printed)), "{printed}");
        }
    }
}
