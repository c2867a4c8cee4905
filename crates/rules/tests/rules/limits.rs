//! No set of rules overflows the stack or overruns a limit.

use whilst_core::{Limits, Semantics};

use crate::support::{LOOP, read, result, summary, within};

fn with_fuel(fuel: u64) -> Limits {
    let mut limits = Limits::default();
    limits.fuel = fuel;
    limits
}

fn limited(rules: &str, source: &str, limits: Limits) -> String {
    summary(&within(limits, |job| read(rules, source).run(None, job).unwrap()))
}

#[test]
fn a_long_loop_needs_no_more_memory_than_a_short_one() {
    let mut limits = Limits::default();
    limits.memory_bytes = 20_000;
    assert_eq!(limited(LOOP, "loop 20000 times if true then x := x + 1 else skip", limits), "x=20000");
    assert_eq!(
        limited("break", "while true do (x := x + 1; if x = 20000 then break else continue)", limits),
        "x=20000"
    );
}

#[test]
fn a_deep_proof_is_held_to_the_limit_on_memory() {
    let last_round_last = "syntax S ::= loop a times S
        <loop 0 times S, s> -> s

        <loop n - 1 times S, s> -> s'    <S, s'> -> s''
        --- if n > 0
        <loop n times S, s> -> s''";
    assert_eq!(result(last_round_last, "loop 50000 times x := x + 1"), "x=50000");
    let mut limits = Limits::default();
    limits.memory_bytes = 1_000_000;
    assert_eq!(limited(last_round_last, "loop 50000 times skip", limits), "max-memory");
}

#[test]
fn a_rule_that_needs_its_own_conclusion_diverges() {
    let in_the_tail = "syntax S ::= spin\n<spin, s> -> s'\n---\n<spin, s> -> s'";
    let not_in_the_tail = "syntax S ::= spin\n<spin, s> -> s'   <skip, s'> -> s''\n---\n<spin, s> -> s''";
    let by_steps = "syntax S ::= spin\n<spin, s> => <spin, s>";
    let within_a_step = "syntax S ::= spin\n<spin, s> => <S, s'>\n---\n<spin, s> => <S; S, s'>";
    for rules in [in_the_tail, not_in_the_tail, by_steps, within_a_step] {
        assert_eq!(result(rules, "spin"), "diverges", "{rules}");
    }
    assert_eq!(result("syntax a ::= f(a)\nA[[f(a)]]s = A[[f(a)]]s + 1", "x := f(1)"), "diverges");
}

#[test]
fn whatever_repeats_work_pays_fuel() {
    let twice = "syntax S ::= twice S\n<S, s> -> s'   <S, s'> -> s''\n---\n<twice S, s> -> s''";
    assert_eq!(limited(twice, &format!("{}x := x + 1", "twice ".repeat(60)), with_fuel(500)), "fuel");
    let counting = "syntax S ::= up a\n<up n, s> => <up n + 1, s>";
    assert_eq!(limited(counting, "up 0", with_fuel(500)), "fuel");
    let growing = "syntax a ::= f(a)\nA[[f(a)]]s = A[[f(a + 1)]]s";
    assert_eq!(limited(growing, "x := f(1)", with_fuel(500)), "fuel");
}

#[test]
fn a_term_that_doubles_is_held_to_the_limit_on_terms() {
    assert_eq!(
        result("syntax S ::= grow S end\n<grow S end, s> => <grow S; S end, s>", "grow skip end"),
        "max-term-size"
    );
}

#[test]
fn an_endless_way_does_not_keep_the_search_from_a_result() {
    let rules = "syntax S ::= hunt
        <x1 := 0; hunt, s> -> s'
        ---
        <hunt, s> -> s'

        <hunt, s> -> s[found -> 1]"
        .replace("x1 := 0", "count := count + 1");
    assert!(limited(&rules, "hunt", with_fuel(2_000)).ends_with("found=1"));
}

#[test]
fn a_long_program_and_its_tree_do_not_overflow_the_stack() {
    let source = format!("loop 1 times ({}x := {}1)", "x := x + 1; ".repeat(5_000), "1 + ".repeat(5_000));
    let program = read(LOOP, &source);
    let (run, tree) = within(Limits::default(), |job| program.derive(job).unwrap());
    assert_eq!(summary(&run), "x=5001");
    // Two for the loop, 5,001 assignments, and a sequence before all but the last.
    assert_eq!(tree.nodes().len(), 2 + 5_001 + 5_000);
    assert!(program.lacks(Semantics::SmallStep).is_some());
}
