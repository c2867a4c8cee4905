//! `whilst rules --test`.

use serde_json::{Value, json};

use crate::homework::{edited, read};
use crate::support::{Output, folder, root, whilst_in};

pub(crate) const SWAP: &str =
    "syntax S ::= swap x, x\n<swap x, y, s> -> s[x -> s(y)][y -> s(x)]  [swap]  if x != y\n";

pub(crate) const MAYBE: &str = "syntax S ::= maybe S\n<maybe S, s> -> s  [maybe_not]\n\n\
    <S, s> -> s'\n------ [maybe_so]\n<maybe S, s> -> s'\n";

pub(crate) const BREAK: &str = "syntax S ::= break\nsignal brk\n\n<break, s> -> <brk, s>  [break]\n\n\
    <S1, s> -> s'    <S2, s'> -> r\n------ [comp_ns]\n<S1; S2, s> -> r\n\n\
    <S1, s> -> <brk, s'>\n------ [comp_brk]\n<S1; S2, s> -> <brk, s'>\n\n\
    <S1, s> -> r\n------ [if_tt_ns]  if B[[b]]s = true\n<if b then S1 else S2, s> -> r\n\n\
    <S2, s> -> r\n------ [if_ff_ns]  if B[[b]]s = false\n<if b then S1 else S2, s> -> r\n\n\
    <S, s> -> <brk, s'>\n------ [while_brk]  if B[[b]]s = true\n<while b do S, s> -> s'\n";

pub(crate) const UNLESS: &str = "syntax e ::= unless (e) e\n\n\
    e1, s ==> true, s'\n------ [unless_true]\nunless (e1) e2, s ==> false, s'\n\n\
    e1, s ==> false, s'    e2, s' ==> v, s''\n------ [unless_false]\nunless (e1) e2, s ==> v, s''\n";

/// `if` takes the wrong branch, in big steps only.
pub(crate) const ODD_IF: &str =
    "<S2, s> -> s'\n------ [if_tt_ns]  if B[[b]]s = true\n<if b then S1 else S2, s> -> s'\n";

pub(crate) fn counted_loop() -> String {
    read(root().join("examples/testing-rules/loop.rules"))
}

fn tested(rules: &str, args: &str) -> Output {
    let files = folder(&[("own.rules", rules)]);
    whilst_in(files.path(), &format!("rules --rules own.rules --test --programs 200 {args}"))
}

/// The report, if the exit status is this one.
#[track_caller]
fn report(rules: &str, args: &str, exit: i32) -> Value {
    let output = tested(rules, &format!("{args} --format json"));
    assert_eq!(output.exit, exit, "{}{}", output.stdout, output.stderr);
    output.json()
}

fn programs<'r>(report: &'r Value, key: &str) -> Vec<&'r str> {
    report[key].as_array().unwrap().iter().map(|fault| fault["program"].as_str().unwrap()).collect()
}

#[track_caller]
fn assert_clean(report: &Value) {
    for key in ["disagreements", "stuck", "several_results", "unused"] {
        assert_eq!(report[key], json!([]), "{key}");
    }
}

#[test]
fn right_rules_pass() {
    let found = report(&counted_loop(), "", 0);
    assert_clean(&found);
    assert!(found["compared"].as_u64().unwrap() > 150, "{found}");
}

#[test]
fn a_signal_that_nothing_catches_is_no_fault_of_the_rules() {
    assert_clean(&report(BREAK, "", 0));
}

#[test]
fn in_while_each_part_gets_the_kind_of_value_that_the_rules_want() {
    assert_clean(&report(UNLESS, "--dialect while", 0));
}

#[test]
fn small_steps_that_count_again_each_time_disagree_with_the_big_ones() {
    let slip = edited(&counted_loop(), "<S; loop n times S, s>", "<S; loop a - 1 times S, s>");
    let found = report(&slip, "", 1);
    let [program] = programs(&found, "disagreements")[..] else { panic!("{found}") };
    assert!(program.contains("loop") && program.len() < 45, "{program}");
    assert_ne!(found["disagreements"][0]["big_step"], found["disagreements"][0]["small_step"]);
}

#[test]
fn a_replaced_rule_is_compared_with_the_built_in_rules_of_the_other_kind() {
    let found = report(ODD_IF, "", 1);
    assert!(programs(&found, "disagreements")[0].starts_with("if "), "{found}");
}

#[test]
fn a_case_that_no_rule_covers_is_shrunk() {
    let found = report(SWAP, "", 1);
    let [program] = programs(&found, "stuck")[..] else { panic!("{found}") };
    assert!(["swap x, x", "swap y, y", "swap z, z"].contains(&program), "{program}");
    assert_eq!(found["stuck"][0]["big_step"]["stuck"][0]["reason"], "no-rule");
}

#[test]
fn a_signal_that_a_construct_does_not_pass_on_is_found() {
    let forgetful = edited(BREAK, "<S1, s> -> <brk, s'>\n------ [comp_brk]\n<S1; S2, s> -> <brk, s'>\n", "");
    assert_eq!(programs(&report(&forgetful, "", 1), "stuck"), ["break; skip"]);
}

#[test]
fn several_results_and_unused_rules_are_reported_but_pass() {
    let rules = format!("{MAYBE}\n<maybe S, s> -> s  [never]  if 1 = 2\n");
    let found = report(&rules, "", 0);
    assert_eq!(found["several_results"][0]["big_step"]["results"].as_array().unwrap().len(), 2);
    assert_eq!(
        found["unused"],
        json!([{"name": "never", "semantics": "big-step", "file": "own.rules", "line": 8}])
    );

    let text = tested(&rules, "").stdout;
    assert!(text.contains("several results") && text.contains("[never] at own.rules:8"), "{text}");
}

#[test]
fn a_built_in_choice_is_not_held_against_the_rules() {
    let report = whilst_in(&root(), "rules --rules break --test --programs 300 --format json");
    assert_eq!(report.exit, 0);
    assert_eq!(report.json()["several_results"], json!([]));
}

#[test]
fn a_seed_gives_the_same_report_again() {
    assert_eq!(tested(SWAP, "--seed 7").stdout, tested(SWAP, "--seed 7").stdout);
}

#[test]
fn it_needs_rules_without_faults() {
    whilst_in(&root(), "rules --test").fails_with(2, "--rules");
    tested("syntax S ::= reset x\n<reset x, s> -> s[x -> n]\n", "").fails_with(2, "`n`");
}
