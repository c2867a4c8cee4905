//! imp's extensions, as a user of the command line meets them. Each expected text was worked out from the manual's rules.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::support::{Output, command, folder, json, whilst, whilst_in};

/// Runs a command on a program, with `input` on standard input.
fn with_input(args: &str, program: &str, input: &str) -> Output {
    Output::of(command(args).args(["-e", program]), input.as_bytes())
}

#[test]
fn run_shows_the_output_and_then_the_store_on_a_line_of_its_own() {
    for (program, expected) in [
        ("write('it''s '); write(1); writeln\nwriteln(2); write 3", "it's 1\n2\n3\n{}\n"),
        ("input a, b; c := input() + a", "{a → 4, b → -7, c → 13}\n"),
        ("print 1; (abort or print 2); print 3", "1\n2\n3\n{}\n"),
        // Expression WHILE would take these keywords for variables, and must not be chosen.
        ("write -1", "-1\n{}\n"),
        ("x := 1; halt", "{x → 1}\n"),
    ] {
        let ran = with_input("run", program, "4 -7,\r\n9");
        assert_eq!((ran.stdout.as_str(), ran.exit), (expected, 0), "{program}\n{}", ran.stderr);
        let formatted = whilst("fmt", program).stdout;
        assert_eq!(with_input("run", &formatted, "4 -7 9").stdout, expected, "{formatted}");
    }
}

#[test]
fn errors_and_warnings_about_them_reach_standard_error() {
    whilst("check --dialect imp", "x := \"a\"").fails_with(2, "no strings");
    whilst("run --with keywords=core --dialect imp", "print 1").fails_with(2, "no output");
    assert!(whilst("run", "print 1, 2").stderr.contains("nothing is printed between"));
}

#[test]
fn input_that_is_no_integer_is_an_error_at_its_place() {
    for name in ["run", "trace", "derive", "explore"] {
        with_input(name, "read a; read b", "1\n 2.5").fails_with(2, "<input>:2:2");
        let error = with_input(&format!("{name} --format json"), "read a", "x").json();
        assert_eq!((&error["outcome"], &error["diagnostics"][0]["column"]), (&json!("error"), &json!(1)));
    }
    assert_eq!(with_input("run", "read a", "1 unread").exit, 0);
    with_input("run --with numbers=naturals", "read a", "-1").fails_with(2, "negative");
}

#[test]
fn a_prompt_is_seen_before_its_answer_is_asked_for() {
    let mut run = command("run");
    run.args(["-e", "print \"n?\"; read n; print 2 * n"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = run.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "n?");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"21\n").unwrap();
    assert_eq!(lines.collect::<Vec<_>>(), ["42", "{n → 21}"]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn endless_output_is_a_repeat_or_meets_its_limit() {
    for name in ["run", "trace", "derive"] {
        assert_eq!(json(name, "while true do print 1")["outcome"], "diverges");
    }
    let found = json("explore", "(while true do print 1) or print 2");
    assert_eq!(
        [&found["diverges"], &found["complete"], &found["outputs"]],
        [&json!(true), &json!(true), &json!(["2\n"])]
    );
    let ran = whilst("run --max-output 6", "while true do (i++; print i)");
    assert!(ran.stdout.starts_with("1\n2\n3\nstopped (max-output)"), "{}", ran.stdout);
    assert_eq!(ran.exit, 3);
}

#[test]
fn a_search_tries_a_stated_range_and_sees_a_failing_thread() {
    let found = json("explore --havoc-range 2", "havoc x");
    assert_eq!((found["finals"].as_array().unwrap().len(), &found["limit"]), (5, &json!("havoc-range")));
    let found = json("explore", "(assert x = 1) par x := 1");
    assert_eq!((&found["stuck"], &found["finals"]), (&json!(true), &json!([{"x": "1"}])));
    assert_eq!(json("explore", "(assume x = 1) par x := 1")["stuck"], false);
    assert_eq!(json("explore", "(print 1; halt) par print 2")["outputs"], json!(["1\n", "1\n2\n", "2\n1\n"]));
}

#[test]
fn mark_takes_any_integer_for_havoc_and_no_exception_for_a_result() {
    assert_eq!(
        whilst("mark", "<havoc x; y := x, {}>\n=> <y := x, {x -> 99}>\n=> {x -> 99, y -> 99}").exit,
        0
    );
    assert_eq!(whilst("mark", "<havoc x, {y -> 1}> -> {x -> 99, y -> 1}").exit, 0);
    assert_eq!(whilst("mark", "<havoc x, {y -> 1}> -> {x -> 99, y -> 2}").exit, 1);
    assert_eq!(whilst("mark --dialect imp", "<throw, {}> -> <throw, {}>").exit, 1);
    assert_eq!(whilst("mark --dialect imp", "<x := 1 / 0, {}> -> <throw, {}>  [fault]").exit, 1);
    let open = "<write 1; writeln, {}>\n=> <writeln, {@out -> \"1\"}>\n=> {@out -> \"1\\n\"}";
    assert_eq!(whilst("mark", open).exit, 0);
}

#[test]
fn the_textbook_reader_sees_none_of_it() {
    assert!(!Output::of(&mut command("rules"), b"").stdout.contains("print_ns"));
    assert!(Output::of(&mut command("rules --additions"), b"").stdout.contains("print_ns"));
    assert!(!whilst("trace", "x := 1").stdout.contains('@'));
    assert!(json("run", "x := 1").get("output").is_none());
}

#[test]
fn the_repl_keeps_procedures_and_tests_take_input_from_their_header() {
    let session = Output::of(
        &mut command("repl"),
        b"procedure twice(n; r) begin r := 2 * n end\n:input 21\nread a; twice(a; b); print b\n",
    );
    assert!(
        session.stdout.ends_with("procedures: twice\n42\n{a → 21, b → 42}\n"),
        "{}{}",
        session.stdout,
        session.stderr
    );
    let tests = folder(&[("echo.while", "// whilst: --input '5 6'\nread a, b; print a * b")]);
    assert_eq!(whilst_in(tests.path(), "test . --bless").exit, 0);
    let snapshots = std::fs::read_dir(tests.path())
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    assert!(snapshots.into_iter().any(|text| text.contains("30\n{a → 5, b → 6}")));
}

#[test]
fn homework_is_graded_on_input_and_output() {
    let assignment = "version = 2\ntitle = 'Sum'\ndialect = 'imp'\n[program]\nsolution = 'solution.while'\n\
                      inputs = { a = [0, 9], b = [0, 9] }\nreads = ['a', 'b']\nprints = 'numbers'\ngiven-input = ['20 22']";
    let files = folder(&[
        ("sum.toml", assignment),
        ("solution.while", "read a, b; print a + b"),
        (
            "right.while",
            "print \"Two numbers, please:\"; read m; read n; print \"The sum is \", n + m, \".\"",
        ),
        ("wrong.while", "read m; print m + m"),
    ]);
    assert!(
        whilst_in(files.path(), "conform sum.toml --dir right.while").stdout.contains("100 of 100 points")
    );
    let wrong = whilst_in(files.path(), "conform sum.toml --dir wrong.while").stdout;
    assert!(
        ["a = 0, b = 1", "prints [1]", "prints [0]"].iter().all(|words| wrong.contains(words)),
        "{wrong}"
    );
}

#[cfg(unix)]
#[test]
#[ignore = "an audit"]
fn an_assignment_can_ask_for_interpreters_of_them() {
    let assignment = "version = 2\nextends = 'imp'\n[syntax]\nconstructs = ['assign', 'skip', 'seq', 'if', 'while', \
        'number', 'variable', 'add', 'subtract', 'multiply', 'divide', 'equal', 'less', 'not-equal', 'print', 'read', 'try', 'throw', \
        'halt', 'assert', 'havoc', 'proc', 'call-with', 'list', 'not', 'and', 'or', 'true', 'false', 'less-equal', 'greater', 'greater-equal', 'negate', 'remainder', 'repeat', 'abort']\n[topics]\noutput = 5\ninput = 5\nexceptions = 5\nparameters = 5";
    let whilst = env!("CARGO_BIN_EXE_whilst");
    let right = format!(
        "#!/bin/sh\np=$(cat)\n'{whilst}' run --format json --dialect imp -e \"$p\" --input \"$(echo \"$p\" | sed -n 's,^// input:,,p')\""
    );
    let silent = format!("{right} | sed 's/\"output\"/\"other\"/'");
    let files = folder(&[("more.toml", assignment), ("right", &right), ("silent", &silent)]);
    let conform = |name: &str| {
        let mut conform = command("conform more.toml --generate 15 -- sh");
        Output::of(conform.arg(files.path().join(name)).current_dir(files.path()), b"")
    };
    let (right, silent) = (conform("right"), conform("silent"));
    assert_eq!(right.exit, 0, "{}{}", right.stdout, right.stderr);
    assert!(silent.exit == 1 && silent.stdout.contains("printing"), "{}", silent.stdout);
}
