//! Searches that are large, or that end in several ways.

use whilst_core::execute::{Exploration, Job};
use whilst_core::{Bindings, Limit, Monitor, ParseOptions, Program, Reason, Value};
use whilst_imp::ImpProgram;

fn explored(source: &str, adjust: impl FnOnce(&mut Job<'_>), check: impl FnOnce(&Exploration<'_>)) {
    let program = ImpProgram::parse(source, &ParseOptions::default()).unwrap();
    let inputs = Bindings::new();
    let monitor = Monitor::new();
    let mut job = Job::new(&inputs, &monitor);
    job.limits.configurations = 20_000;
    adjust(&mut job);
    check(&program.explore(&job, false));
}

#[test]
fn threads_that_keep_to_themselves_are_not_interleaved() {
    let thread = |n: u32| format!("(i{n} := 0; while i{n} < 3 do i{n} := i{n} + 1; s := s + i{n})");
    let program = (0..7).map(thread).collect::<Vec<_>>().join(" par ");
    explored(
        &program,
        |_| {},
        |found| {
            assert_eq!((found.cut_short, found.reduced), (None, true));
            assert_eq!((found.finals.len(), &found.finals[0].store["s"]), (1, &Value::from(21)));
        },
    );
    explored(
        &program,
        |job| job.unreduced = u64::MAX,
        |found| {
            assert_eq!(found.cut_short, Some(Limit::Configurations));
        },
    );
}

#[test]
fn a_failed_assertion_hides_no_other_way_of_getting_stuck() {
    // If the assertion goes first it holds, and then only the division is left.
    explored(
        "(assert x = 0) par x := 1 par y := 1 / 0",
        |_| {},
        |found| {
            let reasons: Vec<Reason> = found.stuck.iter().map(|(stuck, _)| stuck.reason).collect();
            assert_eq!(reasons, [Reason::AssertionFailed, Reason::DivisionByZero]);
        },
    );
}
