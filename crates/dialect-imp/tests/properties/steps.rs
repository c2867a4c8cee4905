//! Small steps: interleavings against a plain enumeration, and justifications worked out from the rules.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use proptest::prelude::*;
use whilst_core::execute::{Snapshot, Step, TraceObserver};
use whilst_core::{Bindings, PlainText, Program, Settings, Value};

use crate::{config, job, parse, with};

/// Every number that the digits of these threads can make, each thread's in order.
fn interleavings(threads: &[&[i64]], so_far: i64) -> BTreeSet<i64> {
    let mut all: BTreeSet<i64> = BTreeSet::new();
    for (index, (digit, rest)) in
        threads.iter().enumerate().filter_map(|(index, thread)| Some((index, thread.split_first()?)))
    {
        all.extend(interleavings(
            &[&threads[..index], &[rest], &threads[index + 1..]].concat(),
            10 * so_far + digit,
        ));
    }
    if all.is_empty() { [so_far].into() } else { all }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_search_agrees_with_an_enumeration_of_interleavings(
        threads in prop::collection::vec(prop::collection::vec(1..9i64, 1..3), 2..4),
        steps in prop::sample::select(&["statement", "skip"][..]),
    ) {
        let thread = |digits: &Vec<i64>| digits.iter().map(|digit| format!("x := 10 * x + {digit}")).collect::<Vec<_>>().join("; ");
        let source = format!("(({})); x := 10 * x + 9", threads.iter().map(thread).collect::<Vec<_>>().join(") par ("));
        let program = parse(&source, with(Settings::default(), "steps", steps));
        let found: BTreeSet<Value> = program.explore(&job(&Bindings::new()), false).finals.iter().map(|ending| ending.store["x"].clone()).collect();
        let expected = interleavings(&threads.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0);
        prop_assert_eq!(found, expected.into_iter().map(|x| Value::from(10 * x + 9)).collect::<BTreeSet<_>>(), "{}", source);
    }
}

/// Each step as its rules, outermost first, and the term that it leads to.
struct Log(Vec<String>);

impl TraceObserver for Log {
    fn start(&mut self, _: Snapshot<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn step(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        let rules: Vec<&str> =
            step.why().nodes().iter().map(|node| node.rule.unwrap().name.trim_end_matches("_sos")).collect();
        self.0.push(format!(
            "{}: {}",
            rules.join(" "),
            step.after.term.map_or("done".to_owned(), PlainText::of)
        ));
        ControlFlow::Continue(())
    }
}

#[track_caller]
fn check(source: &str, steps: &str, schedule: &[u32], expected: &[&str]) {
    let (inputs, mut log) = (Bindings::new(), Log(Vec::new()));
    let mut job = job(&inputs);
    job.schedule = Some(schedule);
    parse(source, with(Settings::default(), "steps", steps)).trace(&job, &mut log).unwrap();
    assert_eq!(log.0, expected);
}

#[test]
fn each_step_agrees_with_the_rules_for_its_context() {
    let race = "(x := 1; x := 2) par (y := 1; y := 2)";
    let right_first = [
        "par3 comp2 ass: (x := 1; x := 2) par y := 2",
        "par4 ass: x := 1; x := 2",
        "comp2 ass: x := 2",
        "ass: done",
    ];
    check(race, "statement", &[1, 1], &right_first);
    let left_first = [
        "par1 comp2 ass: x := 2 par (y := 1; y := 2)",
        "par2 ass: y := 1; y := 2",
        "comp2 ass: y := 2",
        "ass: done",
    ];
    check(race, "statement", &[0, 0], &left_first);
    check(
        "x := 1 par y := 2",
        "skip",
        &[1, 1],
        &["par3 ass: x := 1 par skip", "par_skip2: x := 1", "ass: skip"],
    );
    let by_operands = [
        "if1 logic1 not1 op1 read: if ¬(0 < 1) ∨ true then skip else abort",
        "if1 logic1 not1 op: if ¬true ∨ true then skip else abort",
        "if1 logic1 not: if false ∨ true then skip else abort",
        "if1 disj_ff: if true then skip else abort",
        "if_tt: skip",
        "skip: done",
    ];
    check("if ¬(x < 1) ∨ true then skip else abort", "expression", &[], &by_operands);
}
