//! `--rules`, with each command and format. What rules mean is tested in their own crate.

use serde_json::json;

use crate::latex;
use crate::support::{folder, json, whilst, whilst_in};

const LOOP: &str = "--rules examples/rules/loop.rules";

#[test]
fn what_whilst_writes_for_marking_passes_and_a_slip_in_it_does_not() {
    let programs = [
        (LOOP, "y := 2; loop y times begin var t := 1; x := x + t end"),
        (
            "--rules break",
            "begin proc p(val a, res r) is r := a + 1; while true do (call p(x, x); if x > 1 then break) end",
        ),
        ("--rules break", "try (while true do (print x; x := 1 / x)) catch x := 2"),
        ("--rules exceptions", "try (skip; raise 2) catch (x) halt"),
        ("--rules increment", "y := ++x + x++"),
        ("--rules conditional --with trees=expressions", "x := y = 0 ? 2 : 1"),
    ];
    for (rules, program) in programs {
        for command in ["derive", "trace"] {
            let written = whilst(&format!("{command} --written {rules}"), program).stdout;
            let marked = whilst(&format!("mark {rules}"), &written);
            assert_eq!(marked.exit, 0, "{written}{}{}", marked.stdout, marked.stderr);

            let (before, after) = written.rsplit_once("x -> 2").unwrap();
            let slip = format!("{before}x -> 7{after}");
            assert_eq!(whilst(&format!("mark {rules}"), &slip).exit, 1, "{slip}");
        }
    }
}

#[test]
fn a_written_choice_of_an_integer_is_never_called_wrong_for_not_having_been_tried() {
    let rules = "syntax S ::= any x | even x\n<any x, s> => s[x -> n] if n in Z\n<even x, s> => s[x -> 2 * n] if n in Z";
    let files = folder(&[
        ("own.rules", rules),
        ("any", "<any x, {}>\n=> {x -> 100}"),
        ("even", "<even x, {}>\n=> {x -> 100}"),
    ]);
    assert_eq!(whilst_in(files.path(), "mark --rules own.rules any").exit, 0);
    assert_eq!(whilst_in(files.path(), "mark --rules own.rules even").exit, 3);
}

#[test]
fn a_command_that_needs_the_other_kind_of_rules_names_the_construct() {
    let swap = "--rules examples/rules/swap.rules";
    for command in ["trace", "explore --format dot", "run --semantics small-step"] {
        whilst(&format!("{command} {swap}"), "swap p, q").fails_with(2, "`swap x, y` has no small-step rule");
    }
    let found = json(&format!("explore {swap}"), "(p := 1 or p := 2); swap p, q");
    assert_eq!(found["finals"], json!([{"p": "0", "q": "1"}, {"p": "0", "q": "2"}]));
    assert_eq!(found["executions"][0]["schedule"], json!(null));
}

#[test]
fn fmt_lays_out_a_new_construct_and_keeps_comments() {
    let laid_out = whilst(&format!("fmt {LOOP}"), "// twice\nloop 2 times(x:=x+1;y++)");
    assert_eq!(laid_out.stdout, "// twice\nloop 2 times {\n  x := x + 1;\n  y++\n}\n");
}

#[test]
fn a_course_has_rules_only_from_version_3_and_a_fault_in_them_stops_every_command() {
    let files = folder(&[
        ("old.toml", "version = 1\nrules = [\"break\"]\n"),
        ("broken.toml", "version = 3\nrules = [\"broken.rules\"]\n"),
        ("broken.rules", "syntax S ::= nop\n<nop, s> -> s'\n"),
        ("p.while", "skip"),
    ]);
    whilst_in(files.path(), "run p.while --course old.toml").fails_with(2, "`rules` needs `version = 3`");
    for command in ["run p.while", "mark p.while", "fmt p.while", "rules", "equiv p.while p.while"] {
        whilst_in(files.path(), &format!("{command} --course broken.toml"))
            .fails_with(2, "broken.rules:2:13");
    }
}

#[test]
fn an_error_points_to_the_shipped_rules_that_mend_it() {
    let refused = [
        ("while true do break", "break"),
        ("x := ++y", "increment"),
        ("x := y > 0 ? 1 : 2", "conditional"),
        ("x, y := y, x", "simultaneous"),
        ("try raise 1 catch (x) skip", "exceptions"),
    ];
    for (program, name) in refused {
        whilst("run --dialect imp", program).fails_with(2, &format!("`--rules {name}`"));
        assert_eq!(whilst(&format!("run --rules {name}"), program).exit, 0, "{program}");
    }
}

#[test]
fn a_for_that_courses_read_differently_gets_a_warning() {
    let warned = |program: &str| whilst("run", program).stderr.contains("`--rules for-once`");
    assert!(warned("n := 3; for i := 1 to n do n := 1"));
    assert!(warned("for i := 1 to 3 do i := i + 1"));
    assert!(!warned("n := 3; for i := 1 to n do x := i"));
}

#[test]
fn the_scope_in_force_shows_in_the_rules() {
    let meaning =
        |scope: &str| whilst_in(&crate::support::root(), &format!("rules --with scope={scope}")).stdout;
    assert!(meaning("static").contains("at that declaration"));
    assert!(!meaning("dynamic").contains("at that declaration"));
}

#[test]
fn the_tokens_of_a_form_stay_text_in_latex_and_html() {
    let rules = "syntax S ::= do_it x \"$\\bad{%\" \"<i>\" a\n<do_it x $\\bad{% <i> a, s> -> s[x -> A[[a]]s]  [a_b&c]\n";
    let files = folder(&[("own.rules", rules), ("p.while", "do_it y $\\bad{% <i> 3")]);
    let written = |args: &str| whilst_in(files.path(), &format!("{args} --rules own.rules")).stdout;
    let page = written("derive p.while --format html");
    assert!(page.contains("do_it") && !page.contains("<i> "), "{page}");
    if latex::tools() {
        for command in ["derive p.while", "rules"] {
            assert!(
                latex::compile(&written(&format!("{command} --format latex")), "").contains("bad"),
                "{command}"
            );
        }
    }
}

#[test]
fn homework_that_the_built_in_rules_would_answer_is_refused() {
    let solution = "<S; while not b do S, s> -> s'\n---\n<repeat S until b, s> -> s'\n";
    let assignment = "version = 3\ntitle = \"Rules\"\n[semantics]\nsolution = \"solution.rules\"\n";
    let files = folder(&[
        ("hw.toml", assignment),
        ("solution.rules", solution),
        ("class/a/a.rules", "<skip, s> -> s"),
    ]);
    whilst_in(files.path(), "grade hw.toml class --out marks").fails_with(2, "any answer would be right");
}
