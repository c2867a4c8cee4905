//! The evaluators agree with one another and with the model, and follow the rule table.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use proptest::prelude::*;
use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, Derivation, Dialect, Halt, Limit, Program, Rule, Run, Semantics, Steps};
use whilst_imp::Imp;

use crate::model::{Fail, results, statement};
use crate::spell::plain;
use crate::{bindings, config, inputs, job, parse, settings, with};

/// What the evaluators must agree on. The rule that fails is each one's own.
fn essence(run: &Run) -> String {
    let outcome = match &run.outcome {
        Err(Halt::Stuck(stuck)) => format!("{:?} at {:?}", stuck.reason, stuck.place),
        other => format!("{other:?}"),
    };
    format!("{outcome} in {:?} {:?} after {}", run.store, run.locals, run.fuel_used)
}

/// Each proved node cites a rule in force, and has as many premises as that rule.
fn follows_the_table(tree: &Derivation<'_>, table: &[&Rule]) {
    for (id, node) in tree.nodes().iter().enumerate().filter(|(_, node)| node.proved) {
        let rule = node.rule.unwrap();
        assert!(table.iter().any(|&known| std::ptr::eq(known, rule)), "{} is not in force", rule.name);
        assert_eq!(tree.premises(id).count(), rule.premises.len(), "{}", rule.name);
    }
}

struct Auditor {
    table: Vec<&'static Rule>,
    steps: u64,
}

impl TraceObserver for Auditor {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.steps += 1;
        if self.steps < 40 {
            let why = step.why();
            follows_the_table(&why, &self.table);
            assert_eq!(why.nodes().last().unwrap().rule, Some(step.rule));
            let root = &why.nodes()[0];
            assert_eq!(
                why.history().entries(root.after.unwrap()),
                step.after.store.entries(step.after.names).collect::<Vec<_>>()
            );
        }
        ControlFlow::Continue(())
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn big_step_small_step_and_the_model_agree(s in statement(0, 0), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let program = parse(&source, settings);
        let big = program.run(Some(Semantics::BigStep), &job(&inputs)).unwrap();
        let small = program.run(Some(Semantics::SmallStep), &job(&inputs)).unwrap();
        prop_assert_eq!(essence(&big), essence(&small), "{}", source);
        match (results(&s, settings, &given).pop_first().unwrap(), &big.outcome) {
            (Ok(state), Ok(None)) => prop_assert_eq!(bindings(&state.globals), big.store),
            (Err(Fail::Stuck(reason)), Err(Halt::Stuck(stuck))) => prop_assert_eq!(reason, stuck.reason.name()),
            (Err(Fail::Unknown), _) => {}
            (expected, actual) => panic!("{source}: the model gives {expected:?}, not {actual:?}"),
        }
    }

    #[test]
    fn the_denotation_agrees_with_big_steps(s in statement(0, 0), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let program = parse(&source, settings);
        let [big, denoted] = [Semantics::BigStep, Semantics::Denotational].map(|semantics| program.run(Some(semantics), &job(&inputs)).unwrap());
        // Each notices a cycle at its own moment, which may be after the fuel has run out.
        let endless = |run: &Run| matches!(run.outcome, Err(Halt::Diverges | Halt::Limit(Limit::Fuel)));
        prop_assert!(essence(&big) == essence(&denoted) || (endless(&big) && endless(&denoted)), "{}", source);
    }

    #[test]
    fn without_par_the_search_finds_exactly_the_big_step_results(s in statement(8, 0), settings in settings(), given in inputs()) {
        let (source, inputs, expected) = (plain(&s), bindings(&given), results(&s, settings, &given));
        if expected.contains(&Err(Fail::Unknown)) {
            return Ok(());
        }
        let finals: BTreeSet<Bindings> = expected.iter().flatten().map(|state| bindings(&state.globals)).collect();
        let (program, mut job) = (parse(&source, settings), job(&inputs));
        (job.limits.fuel, job.limits.configurations) = (100_000, 100_000);
        let found = program.explore(&job, false);
        prop_assert_eq!(found.cut_short, None);
        prop_assert_eq!(&found.finals.iter().map(|ending| ending.store.clone()).collect::<BTreeSet<_>>(), &finals, "{}", source);
        prop_assert_eq!((found.stuck.is_empty(), found.endless.is_none()), (expected.iter().all(Result::is_ok), true));
        for seed in [None, Some(1), Some(2)] {
            job.seed = seed;
            for semantics in [Semantics::BigStep, Semantics::SmallStep] {
                let run = program.run(Some(semantics), &job).unwrap();
                prop_assert_eq!(run.outcome.is_ok(), !finals.is_empty(), "{}", source);
                prop_assert!(run.outcome.is_err() || finals.contains(&run.store), "{}", source);
            }
        }
    }

    #[test]
    fn trees_follow_the_rule_table(s in statement(3, 0), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let program = parse(&source, settings);
        let (run, tree) = program.derive(&job(&inputs)).unwrap();
        prop_assert_eq!(essence(&run), essence(&program.run(None, &job(&inputs)).unwrap()));
        let table = Imp.rules(&if source.contains("resultis") { with(settings, "trees", "expressions") } else { settings });
        follows_the_table(&tree, &table.big_step);
        prop_assert_eq!(tree.nodes().first().is_some_and(|root| root.proved), run.outcome.is_ok());
    }

    #[test]
    fn each_schedule_replays_by_the_rules_to_its_ending(s in statement(3, 8), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let (program, job) = (parse(&source, settings), job(&inputs));
        let found = program.explore(&job, false);
        let endings = found.finals.iter().map(|ending| (ending, true)).chain(found.stuck.iter().map(|(_, ending)| (ending, false)));
        for (ending, terminates) in endings.take(4) {
            let mut replay = job.clone();
            replay.schedule = Some(&ending.witness.schedule);
            let mut auditor = Auditor { table: Imp.rules(&settings).small_step, steps: 0 };
            let run = program.trace(&replay, &mut auditor).unwrap();
            prop_assert_eq!((run.outcome.is_ok(), auditor.steps), (terminates, ending.witness.steps), "{}", source);
            prop_assert!(!terminates || run.store == ending.store, "{}", source);
        }
    }

    #[test]
    fn finer_steps_allow_every_result_of_coarser_ones(s in statement(2, 8), settings in settings(), given in inputs()) {
        let (source, inputs) = (plain(&s), bindings(&given));
        let finals = |steps: Steps| {
            let mut settings = settings;
            settings.steps = steps;
            let program = parse(&source, settings);
            let found = program.explore(&job(&inputs), false);
            found.cut_short.is_none().then(|| found.finals.into_iter().map(|ending| ending.store).collect::<BTreeSet<_>>())
        };
        if let [Some(statement), Some(skip), Some(expression)] = [Steps::Statement, Steps::Skip, Steps::Expression].map(finals) {
            prop_assert_eq!(&statement, &skip, "{}", source);
            prop_assert!(statement.is_subset(&expression), "{}", source);
        }
    }
}
