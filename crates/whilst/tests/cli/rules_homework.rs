//! Assignments with `rules`: interpreters, programs and derivations are held to them, and proofs are refused.

use std::fs::File;
use std::path::Path;

use serde_json::Value;

use crate::homework::{edited, example_interpreter, grade, run_in, scores, student};
use crate::rules_test::{BREAK, ODD_IF, SWAP, UNLESS, counted_loop};
use crate::support::{folder, installed};

/// An interpreter is asked only about the rules, which keeps the tests quick.
const INTERPRETER: &str =
    "version = 3\nrules = [\"own.rules\"]\n[submission]\nrun = \"python3 -S run\"\nexpect = [\"run\"]\n";

const RIGHT_LOOP: &str = "for _ in range(value(a, store)):";

/// The example interpreter with `loop`, whose body runs under this header.
fn with_loop(header: &str) -> String {
    let text = edited(&example_interpreter(), r#""while", "repeat"):"#, r#""while", "repeat", "loop"):"#);
    let parsing = "            case \"loop\":\n                \
        count, _ = self.expression(), self.expect(\"times\")\n                \
        return (\"loop\", count, self.statement())\n            case \"repeat\":";
    let running = format!(
        "        case (\"loop\", a, body):\n            done = 0\n            {header}\n                \
        execute(body, store)\n                done += 1\n        case (\"abort\",):"
    );
    edited(&edited(&text, "            case \"repeat\":", parsing), "        case (\"abort\",):", &running)
}

fn listed(folder: &Path, assignment: &str) -> Vec<Value> {
    let output = run_in(folder, &format!("conform {assignment} --list --format json"));
    assert_eq!(output.exit, 0, "{}", output.stderr);
    output.json().as_array().unwrap().clone()
}

/// The programs of the cases whose names start so.
fn inputs<'c>(cases: &'c [Value], start: &str) -> Vec<&'c str> {
    let picked = cases.iter().filter(|case| case["name"].as_str().unwrap().starts_with(start));
    picked.map(|case| case["input"].as_str().unwrap()).collect()
}

#[test]
#[ignore = "an audit"]
fn an_interpreter_is_marked_on_the_new_construct_and_told_which_it_is() {
    if !installed("python3") {
        return;
    }
    let files = folder(&[
        ("hw.toml", INTERPRETER.to_owned()),
        ("own.rules", counted_loop()),
        ("class/right/run", with_loop(RIGHT_LOOP)),
        ("class/recounts/run", with_loop("while done < min(value(a, store), 50):")),
        ("class/lacks/run", example_interpreter()),
    ]);
    let results = grade(files.path(), "hw.toml class");
    let score = |name: &str| student(&results, name)["score"].as_f64().unwrap();
    assert_eq!([score("right"), score("lacks")], [100.0, 0.0]);
    assert!((40.0..95.0).contains(&score("recounts")), "{:?}", scores(&results));
    for name in ["recounts", "lacks"] {
        let cause = &student(&results, name)["causes"][0];
        assert!(cause["title"].as_str().unwrap().contains("`loop"), "{name}: {cause}");
    }
}

#[test]
fn the_feedback_names_a_construct_that_never_works() {
    let files = folder(&[("hw.toml", INTERPRETER), ("own.rules", SWAP)]);
    let output = run_in(files.path(), "conform hw.toml -- false");
    assert!(output.exit == 1 && output.stdout.contains("No program with `swap"), "{}", output.stdout);
}

#[test]
fn each_rule_has_cases_and_the_total_stays_as_it_was() {
    let assignment = "version = 3\nrules = [\"own.rules\"]\n[topics]\nloops = 20\n[syntax]\n\
        constructs = [\"assign\", \"seq\", \"if\", \"while\", \"number\", \"variable\", \"add\", \"less\"]\n";
    let files = folder(&[("hw.toml", assignment), ("own.rules", BREAK)]);
    let cases = listed(files.path(), "hw.toml");
    for rule in ["break", "comp_ns", "comp_brk", "if_tt_ns", "if_ff_ns", "while_brk"] {
        assert!(inputs(&cases, &format!("own-rules/{rule}-")).len() >= 8, "{rule}");
    }
    // `break` outside a loop has no result, so it is never asked.
    assert!(inputs(&cases, "own-rules/break-").iter().all(|input| input.contains("while")));

    let report = run_in(files.path(), "conform hw.toml --format json -- false").json();
    assert_eq!(report["max_score"], 20.0);
    assert_eq!(report["topics"][1]["max_score"], 6.0);
}

#[test]
fn the_rules_may_come_from_the_course_and_be_for_while() {
    let files = folder(&[
        ("hw.toml", "version = 3\ncourse = \"sub/course.toml\"\n"),
        ("sub/course.toml", "version = 3\ndialect = \"while\"\nrules = [\"own.rules\"]\n"),
        ("sub/own.rules", UNLESS),
    ]);
    let cases = listed(files.path(), "hw.toml");
    for rule in ["unless_true", "unless_false"] {
        let programs = inputs(&cases, &format!("own-rules/{rule}-"));
        assert!(!programs.is_empty() && programs.iter().all(|program| program.contains("unless")), "{rule}");
    }
}

#[test]
fn the_built_in_cases_follow_a_replaced_rule() {
    let assignment =
        "version = 3\nrules = [\"own.rules\"]\n[topics]\nconditionals = 1\nown-rules = \"off\"\n";
    let files = folder(&[("hw.toml", assignment), ("own.rules", ODD_IF)]);
    let whilst = env!("CARGO_BIN_EXE_whilst");
    let exit = |flags: &str| {
        run_in(files.path(), &format!("conform hw.toml -- {whilst} run {flags} --format json -")).exit
    };
    assert_eq!([exit("--rules own.rules"), exit("")], [0, 1]);
}

#[test]
fn small_steps_are_asked_for_only_where_there_are_rules_for_them() {
    let assignment = "version = 3\nrules = [\"own.rules\"]\n[protocol]\nsmall-step = true\n";
    let files = folder(&[("hw.toml", assignment), ("own.rules", &counted_loop())]);
    let whilst = env!("CARGO_BIN_EXE_whilst");
    let conform =
        format!("conform hw.toml --filter own-rules/*-3 -- {whilst} trace --rules own.rules --format json -");
    let output = run_in(files.path(), &conform);
    assert_eq!(output.exit, 0, "{}{}", output.stdout, output.stderr);
    assert!(!inputs(&listed(files.path(), "hw.toml"), "own-rules/loop_go_sos-").is_empty());

    let files = folder(&[("hw.toml", assignment), ("own.rules", SWAP)]);
    run_in(files.path(), "conform hw.toml --list").fails_with(2, "swap");
}

#[test]
fn an_authors_cases_may_use_the_new_constructs_and_are_checked_by_the_rules() {
    let assignment = "version = 3\nrules = [\"own.rules\"]\nsuites = [\"cases\"]\n[topics]\nmine = 1\n";
    let case = "version = 1\ndialect = \"imp\"\n[[case]]\nname = \"twice\"\n\
        program = \"loop 2 times x := x + 1\"\nstore = { x = 2 }\n";
    let with = |case: &str| {
        folder(&[("hw.toml", assignment), ("own.rules", &counted_loop()), ("cases/mine.toml", case)])
    };
    assert_eq!(inputs(&listed(with(case).path(), "hw.toml"), "mine/"), ["loop 2 times x := x + 1\n"]);

    let wrong = with(&edited(case, "x = 2", "x = 3"));
    run_in(wrong.path(), "conform hw.toml --list").fails_with(2, "is wrong");
}

#[test]
fn a_rule_that_no_case_needs_is_named() {
    let rules = format!("{SWAP}\n<swap x, y, s> -> s  [never]  if 1 = 2\n");
    let files = folder(&[("hw.toml", INTERPRETER), ("own.rules", &rules)]);
    run_in(files.path(), "conform hw.toml --list").fails_with(0, "[never]");
}

#[test]
fn programs_and_derivations_are_held_to_the_rules() {
    let start = "version = 3\nrules = [\"own.rules\"]\n";
    let program = "[program]\nsolution = \"solution.while\"\ninputs = { a = [0, 30] }\noutputs = [\"r\"]\n";
    let derivation = "[derivation]\nform = \"tree\"\nprogram = \"loop 1 times t := 5\"\n";
    let tree = "<loop 1 times t := 5, {}> -> {t -> 5}  [loop_go]\n  <t := 5, {}> -> {t -> 5}  [ass_ns]\n  \
        <loop 0 times t := 5, {t -> 5}> -> {t -> 5}  [loop_stop]\n";
    let files = folder(&[
        ("own.rules", counted_loop()),
        ("program.toml", format!("{start}{program}")),
        ("solution.while", "loop a times r := r + 2".to_owned()),
        ("programs/right/p.while", "loop 2 times r := r + a".to_owned()),
        ("programs/wrong/p.while", "loop 3 times r := r + a".to_owned()),
        ("derivation.toml", format!("{start}{derivation}")),
        ("trees/right/tree.txt", tree.to_owned()),
        ("trees/wrong/tree.txt", edited(tree, "loop 0", "loop 1")),
    ]);
    for args in ["program.toml programs", "derivation.toml trees"] {
        let results = grade(files.path(), args);
        let [("right", 100.0), ("wrong", less)] = scores(&results)[..] else { panic!("{results:#}") };
        assert!(less < 90.0, "{args}: {less}");
        std::fs::remove_dir_all(files.path().join("marks")).unwrap();
    }
}

#[test]
fn what_cannot_be_honoured_is_refused() {
    let proof = "version = 3\nrules = [\"own.rules\"]\n[proof]\ntriple = \"{true} x := 1 {x = 1}\"\n";
    let refusals = [
        (proof, SWAP, "`[proof]` cannot have `rules`"),
        ("version = 2\nextends = \"imp\"\nrules = [\"own.rules\"]\n", SWAP, "`rules` needs `version = 3`"),
        ("version = 3\nrules = [\"other.rules\"]\n", SWAP, "other.rules"),
        (INTERPRETER, "syntax S ::= reset x\n<reset x, s> -> s[x -> n]\n", "`n`"),
        (INTERPRETER, "syntax S ::= fail\n<fail, s> -> s  if 1 = 2\n", "no program that needs its `rules`"),
    ];
    for (assignment, rules, words) in refusals {
        let files = folder(&[("hw.toml", assignment), ("own.rules", rules)]);
        run_in(files.path(), "conform hw.toml --list").fails_with(2, words);
    }
}

#[test]
fn the_autograder_carries_the_rules_of_the_assignment_and_of_its_course() {
    // The real program is slow to compress, so only the header of one is packed.
    let stub = format!("\x7FELF{}>\0", "\0".repeat(14));
    let author = folder(&[
        ("hw.toml", "version = 3\ncourse = \"course.toml\"\nrules = [\"swap.rules\"]\n".to_owned()),
        ("course.toml", "version = 3\nrules = [\"loop.rules\"]\n".to_owned()),
        ("loop.rules", counted_loop()),
        ("swap.rules", SWAP.to_owned()),
        ("stub", stub),
    ]);
    run_in(author.path(), "assignment gradescope hw.toml --binary stub").fails_with(0, "Wrote");

    let image = folder::<&str>(&[]);
    let bundle = File::open(author.path().join("autograder.zip")).unwrap();
    zip::ZipArchive::new(bundle).unwrap().extract(image.path()).unwrap();
    let cases = listed(author.path(), "hw.toml");
    drop(author);
    assert_eq!(listed(image.path(), "assignment.toml"), cases);
    assert!(
        !inputs(&cases, "own-rules/swap-").is_empty() && !inputs(&cases, "own-rules/loop_go-").is_empty()
    );
}
