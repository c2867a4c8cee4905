//! What rules mean. Each expected result was worked out from the rules beside it.

use whilst_core::{Halt, Limits, Semantics};

use crate::support::{LOOP, all_results, read, read_with, result, run_by, summary, within};

#[test]
fn a_rule_may_go_back_to_an_earlier_state() {
    let rules = "syntax S ::= revert S if b
        <S, s> -> s'
        --- if B[[b]]s' = tt
        <revert S if b, s> -> s

        <S, s> -> s'
        --- if B[[b]]s' = ff
        <revert S if b, s> -> s'";
    assert_eq!(result(rules, "x := 1; revert x := 5 if x > 2; revert y := x if y > 2"), "x=1 y=1");
}

#[test]
fn premises_are_taken_in_an_order_in_which_each_has_what_it_needs() {
    let rules = "syntax S ::= back S after S
        <S2, s'> -> s''    <S1, s> -> s'
        ---
        <back S2 after S1, s> -> s''";
    assert_eq!(result(rules, "back x := x * 2 after x := x + 3"), "x=6");
}

#[test]
fn a_metavariable_that_occurs_twice_is_the_same_thing_twice() {
    let rules = "syntax S ::= same x x | pure S
        <same x x, s> -> s[x -> 1]

        <S, s> -> s
        ---
        <pure S, s> -> s";
    assert_eq!(result(rules, "same p p"), "p=1");
    assert_eq!(result(rules, "same p q"), "no-rule");
    assert_eq!(result(rules, "x := 1; pure (x := 2; x := 1; y := 0)"), "x=1");
    assert_eq!(result(rules, "pure x := 2"), "no-rule");
}

#[test]
fn an_infix_form_can_bind_as_an_operator_does() {
    let rules = "syntax a ::= a max a (as *)
        A[[a1 max a2]]s = A[[a1]]s  if A[[a1]]s >= A[[a2]]s
        A[[a1 max a2]]s = A[[a2]]s  if A[[a1]]s < A[[a2]]s";
    assert_eq!(result(rules, "x := 1 + 2 max 5 max 3"), "x=6");
}

#[test]
fn a_word_that_the_program_assigns_stays_a_variable() {
    assert_eq!(result(LOOP, "times := 2; y := times"), "times=2 y=2");
}

#[test]
fn a_value_cannot_be_asked_of_an_expression_with_an_effect() {
    let run = run_by(&*read(LOOP, "loop (x := 1 resultis 2) times skip"), None);
    let Err(Halt::Stuck(stuck)) = run.outcome else { panic!("{run:?}") };
    assert!(stuck.message.contains("changes the state"), "{}", stuck.message);
}

#[test]
fn built_in_faults_and_jumps_leave_a_premise_as_they_are() {
    assert_eq!(result(LOOP, "loop 2 times abort"), "abort");
    assert_eq!(result(LOOP, "loop 1 / 0 times skip"), "division-by-zero");
    assert_eq!(result(LOOP, "try (loop 3 times (x := x + 1; throw)) catch y := 1"), "x=1 y=1");
    assert_eq!(result(LOOP, "loop 3 times (x := x + 1; halt); y := 1"), "x=1");
}

#[test]
fn being_stuck_names_each_rule_that_came_near() {
    let rules = LOOP.replace("<= 0", "= 0");
    let run = run_by(&*read(&rules, "loop -1 times skip"), None);
    let Err(Halt::Stuck(stuck)) = run.outcome else { panic!("{run:?}") };
    assert_eq!(stuck.rule.unwrap().name, "stop");
    assert_eq!(
        stuck.message,
        "for `loop -1 times skip` it needs 𝒜⟦a⟧s = 0, but 𝒜⟦a⟧s is -1; [go] needs 𝒜⟦a⟧s > 0, but 𝒜⟦a⟧s is -1"
    );
}

#[test]
fn any_integer_between_two_bounds_is_searched_completely() {
    let random = "syntax S ::= random(x)\n<random(x), s> -> s[x -> n]  if n in Z, 0 <= n <= s(x)";
    assert_eq!(
        all_results(random, "x := 2; random(x)"),
        (vec!["x=0".to_owned(), "x=1".to_owned(), "x=2".to_owned()], true)
    );
    assert_eq!(result(random, "x := 500; random(x); assume x = 321"), "x=321");

    let any = "syntax S ::= any x\n<any x, s> -> s[x -> n]  if n in Z";
    assert!(!all_results(any, "any x").1);
    assert_eq!(result(any, "any x; assume x = 321"), "havoc-range");
}

#[test]
fn a_small_step_may_rest_on_a_whole_run() {
    for premise in ["<S, s> -> s'", "<S, s> =>* s'", "<S, s> =>* <skip, s'>"] {
        let rules = format!("syntax S ::= atomic S end\n{premise}\n---\n<atomic S end, s> => s'");
        let (finals, _) = all_results(&rules, "atomic t := x; x := t + 1; t := 0 end par x := x + 10");
        assert_eq!(finals, ["t=0 x=11"], "{premise}");
        let to_skip = read_with(&[&rules], &[("steps", "skip")], "atomic x := 1; y := 2 end");
        assert_eq!(summary(&run_by(&*to_skip, None)), "x=1 y=2", "{premise}");
    }
}

#[test]
fn a_rule_takes_the_place_of_one_of_its_name_and_others_can_be_removed() {
    assert_eq!(result("<x := a, s> -> s[x -> A[[a]]s + 1]  [ass_ns]", "x := 1; y := x"), "x=2 y=3");
    assert_eq!(result("remove or1_ns", "x := 1 or x := 2"), "x=2");
    assert_eq!(result("remove all\n<skip, s> -> s", "x := 1"), "no-rule");
    // In small steps a `while` becomes an `if`.
    let program = read("remove if_ff_sos", "while false do skip");
    assert_eq!(summary(&run_by(&*program, Some(Semantics::SmallStep))), "no-rule");
}

#[test]
fn a_program_that_no_file_bears_on_stays_with_its_dialect() {
    assert!(!read(LOOP, "x := 1; while x < 3 do x := x + 1").is_run_by_rules());
    assert!(!read("remove or1_ns", "x := 1").is_run_by_rules());
}

#[test]
fn an_expression_with_only_small_steps_makes_all_expressions_step() {
    let rules = "syntax a ::= twice(a)
        <twice(n), s> => <n + n, s>

        <a, s> => <a', s'>
        ---
        <twice(a), s> => <twice(a'), s'>";
    assert_eq!(result(rules, "x := 2; y := twice(x + 1) * 2"), "x=2 y=12");
}

#[test]
fn a_statement_in_a_form_leaves_an_or_to_the_form() {
    let rules = "syntax S ::= if b -> S [] b -> S fi
        <if b1 -> S1 [] b2 -> S2 fi, s> => <S1, s>   (first)
        <if b1 -> S1 [] b2 -> S2 fi, s> => <S2, s>   if B[b2]s = tt";
    let source = "if x = 0 -> x := 1; (y := 1 or y := 2) [] x = 0 -> x := 2 fi";
    assert_eq!(all_results(rules, source).0, ["x=1 y=1", "x=1 y=2", "x=2"]);
}

#[test]
fn a_signal_in_a_loop_that_is_only_sugar_gets_a_warning() {
    assert_eq!(read("break", "for i := 1 to 3 do continue").warnings().len(), 1);
    assert_eq!(read("break", "for i := 1 to 3 do while true do break").warnings().len(), 0);
}

#[test]
fn the_tightest_bounds_count_and_an_untried_integer_is_no_reason_to_be_stuck() {
    let bounded =
        "syntax S ::= pick x\n<pick x, s> => s[x -> n]  if n in Z, n >= 100, n <= 101, n >= 0, n <= 5000";
    assert_eq!(all_results(bounded, "pick x"), (vec!["x=100".to_owned(), "x=101".to_owned()], true));

    let root = read("syntax S ::= root x\n<root x, s> => s[x -> n]  if n in Z, n * n = 400", "root x");
    let (run, _) = within(Limits::default(), |job| crate::observed::trace(&*root, job));
    assert_eq!(summary(&run), "havoc-range");
}

#[test]
fn an_endless_premise_of_one_small_step_does_not_hide_another_step() {
    let rules = "syntax S ::= first S else S
        <S1, s> -> s'
        ---
        <first S1 else S2, s> => s'

        <S2, s> -> s'
        ---
        <first S1 else S2, s> => s'";
    assert_eq!(result(rules, "first while true do x := x + 1 else y := 1"), "y=1");
}
