//! The denotational evaluator: its approximations, and the programs whose meaning is undefined.

use whilst_core::{
    Action, Approximation, Bindings, Command, Diagnostic, Halt, Limit, Program, Run, Semantics, Settings,
};

use crate::{job, parse, store_text};

fn denote(source: &str, fuel: u64) -> Result<(Run, Vec<Approximation>), Box<Diagnostic>> {
    let store = Bindings::new();
    let mut job = job(&store);
    job.limits.fuel = fuel;
    parse(source, Settings::default()).denote(&job)
}

#[test]
fn an_inner_loop_reports_the_most_that_it_needed() {
    let source = "repeat (i := i + 1; j := i; while j < 4 do j := j + 1) until i = 3";
    let (_, approximations) = denote(source, 50).unwrap();
    let indices: Vec<u64> = approximations.iter().map(|approximation| approximation.index).collect();
    assert_eq!(indices, [3, 4]);
}

#[test]
fn an_undefined_result_says_why() {
    let why = |source: &str| denote(source, 50).unwrap().0.outcome.unwrap_err();
    assert_eq!(why("while true do x := 1 - x"), Halt::Diverges);
    assert_eq!(why("begin proc p is call p; call p end"), Halt::Diverges);
    assert!(matches!(why("x := 1 / x"), Halt::Stuck(_)));
    assert_eq!(why("while true do x := x + 1"), Halt::Limit(Limit::Fuel));
}

#[test]
fn deep_recursion_does_not_overflow_the_stack() {
    let source = "begin proc p is if x < 50000 then (x := x + 1; call p; y := y + 1); call p end";
    let (run, _) = denote(source, u64::MAX).unwrap();
    assert_eq!(store_text(&run.store), "{x → 50000, y → 50000}");
}

#[test]
fn a_program_without_a_denotation_is_sent_to_another_semantics() {
    let actions =
        |error: &Diagnostic| -> Vec<Action> { error.advice.as_ref().unwrap().actions().cloned().collect() };

    let halt = denote("print 1; halt", 50).unwrap_err();
    assert!(halt.label.contains("continuations"));
    assert_eq!(
        actions(&halt),
        [Action::Semantics(Semantics::BigStep), Action::Semantics(Semantics::SmallStep)]
    );

    let havoc = denote("havoc x", 50).unwrap_err();
    assert_eq!(havoc.message, "`havoc` has no denotation");
    assert_eq!(actions(&havoc), [Action::Command(Command::Explore)]);
}
