//! Each limit from both sides, and inputs that would overflow a recursive implementation.

use std::io::Read;
use std::process::Stdio;

use crate::support::*;

#[test]
fn each_limit_admits_its_value_and_refuses_the_next() {
    let recursion = "begin proc p is if x < 4 then (x := x + 1; call p); call p end";
    let limits = [
        ("run", "max-source", 6, "x := 1"),
        ("run", "max-nesting", 3, "if true then { x := ((1)) }"),
        ("run", "max-integer-bits", 8, "x := 15 * 17"),
        ("run", "max-integer-bits", 8, "x := 255"),
        ("run", "max-call-depth", 5, recursion),
        ("run --semantics small-step", "max-call-depth", 5, recursion),
        ("derive", "max-nodes", 3, "skip; skip"),
        ("explore", "max-configurations", 3, "x := 1; x := 2"),
        ("trace", "steps", 2, "x := 1; x := 2"),
        ("explore", "max-memory", 1, "skip"),
    ];
    for (command, flag, enough, program) in limits {
        assert_eq!(whilst(&format!("{command} --{flag} {enough}"), program).exit, 0, "{flag}");
        let refused = whilst(&format!("{command} --format json --{flag} {}", enough - 1), program);
        refused.fails_with(3, &format!("--{flag}"));
        assert_eq!(refused.json()["limit"], flag);
    }
}

#[test]
fn a_chain_of_operators_counts_against_memory_and_a_sequence_does_not() {
    // 2 MiB allows 2,048 levels. Brackets do not end a chain.
    for dialect in ["while", "lambda-w"] {
        let run = |operators: usize| {
            whilst(
                &format!("run --max-memory 2 --dialect {dialect}"),
                format!("({}1){}", "1+".repeat(1_000), "+1".repeat(operators - 1_000)),
            )
        };
        assert!(run(2_048).stdout.starts_with("2049"));
        run(2_049).fails_with(3, "--max-memory");
    }
    assert_eq!(whilst("run --max-memory 2", "x := x + 1; ".repeat(3_000)).stdout, "{x → 3000}\n");
}

#[test]
fn time_runs_out() {
    for command in ["run", "explore"] {
        whilst(&format!("{command} --timeout 0.1"), "while true do x := x + 1").fails_with(3, "--timeout");
    }
}

#[test]
fn json_is_printed_when_time_runs_out() {
    let counting = "while true do x := x + 1";
    let loops = "i := 0; while i < n invariant 0 <= x do (x := x + i; i := i + 1); ".repeat(200);
    let here = folder(&[
        ("p", counting.to_owned()),
        ("other", format!("x := x; {counting}; x := 1")),
        ("triple", format!("{{0 <= x}} {loops} skip {{0 <= x}}")),
        ("leap", format!("<{counting}, {{}}>\n=>* {{x -> -1}}")),
    ]);
    let commands = [
        "run p",
        "trace p --steps 1000000000",
        "derive p",
        "explore p",
        "verify triple",
        "mark leap",
        "equiv p other",
    ];
    for command in commands {
        let ended = whilst_in(here.path(), &format!("{command} --timeout 0.05 --format json"));
        assert!(ended.json().is_object(), "{command}");
    }
}

/// No evaluator is running yet, so the process is ended from outside the work, as it is after a late timeout.
#[test]
#[cfg(target_os = "linux")]
fn json_is_printed_when_the_process_is_ended_while_it_reads() {
    let long = "x := 1; ".repeat(1_000_000);
    let here = folder(&[("p", long.clone()), ("triple", format!("{{true}} {long} skip {{true}}"))]);
    for (command, verdict) in [("check p", None), ("trace p", None), ("verify triple", Some("unknown"))] {
        let ended = whilst_in(here.path(), &format!("{command} --max-memory 1 --format json"));
        ended.fails_with(3, "--max-memory");
        let report = ended.json();
        assert_eq!([&report["outcome"], &report["limit"]], ["limit", "max-memory"]);
        assert_eq!(report["verdict"].as_str(), verdict);
    }
}

#[test]
fn a_trace_that_breaks_off_with_an_error_is_one_object() {
    let ended = whilst("trace --schedule 0,7 --format json", "(x := 1 or x := 2); (y := 1 or y := 2)");
    assert_eq!((ended.exit, ended.json()["outcome"].as_str()), (2, Some("error")));
}

/// The system ends a command that takes a gigabyte or a minute, and then there is no exit status of ours.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "an audit"]
fn every_command_keeps_its_limits_on_endless_wide_and_deep_programs() {
    let programs = [
        "x := 0; (b := 1 par while b = 0 do x := x + 1)".to_owned(),
        "u := 1; while u = 1 do (x := x + 1; (u := 0 or u := 1))".to_owned(),
        "x := 2; while true do (x := x * x + 1; print x)".to_owned(),
        "begin proc p is (call p; call p); call p end".to_owned(),
        (0..300).map(|n| format!("x := 2 * x + {n} par ")).collect::<String>() + "skip",
        format!("x := {}y", "x + ".repeat(20_000)),
    ];
    for program in programs {
        let here = folder(&[
            ("p", program.clone()),
            ("other", format!("y := y + 0; ({program})")),
            ("triple", format!("{{true}} {program} {{0 <= x}}")),
            ("leap", format!("<{program}, {{}}>\n=>* {{x -> -1}}")),
        ]);
        let commands = [
            "run p",
            "fmt p",
            "trace p --steps 1000000000",
            "derive p",
            "explore p",
            "explore p --format json",
        ];
        for command in commands.into_iter().chain(["equiv p other", "verify triple", "mark leap"]) {
            let line = format!(
                "ulimit -d 1000000; ulimit -t 60; exec \"$0\" {command} --timeout 0.2 --max-memory 64"
            );
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &line, env!("CARGO_BIN_EXE_whilst")]).current_dir(here.path());
            let ended = shell.stdout(Stdio::null()).output().unwrap();
            let said = String::from_utf8_lossy(&ended.stderr);
            // `par` has no tree and no proof outline, which is bad usage.
            let is_refused = ended.status.code() == Some(2) && said.contains("`par`");
            assert!(
                is_refused || matches!(ended.status.code(), Some(0 | 1 | 3)),
                "{command}: {program:.60}\n{said:.400}"
            );
        }
    }
}

#[test]
#[ignore = "an audit"]
fn long_and_deep_programs_do_not_overflow_the_stack() {
    let programs = [
        ("x := x + 1; ".repeat(60_000), "{x → 60000}"),
        (format!("x := {}0", "1 + ".repeat(60_000)), "{x → 60000}"),
        (format!("{}x := 1{}", "(".repeat(10_000), ")".repeat(10_000)), "{x → 1}"),
        (
            format!("if {}true then x := 1 else 0", "not ".repeat(60_000)).replace("else 0", "else x := 0"),
            "{x → 1}",
        ),
    ];
    for (program, store) in &programs {
        for flags in ["--dialect imp", "--dialect while --with unset=zero", "--with steps=expression"] {
            for command in ["run --semantics big-step", "run --semantics small-step"] {
                assert!(
                    whilst(&format!("{command} {flags}"), program).stdout.trim_end().ends_with(store),
                    "{command} {flags}"
                );
            }
        }
        for command in ["fmt", "derive", "trace --steps 1", "fmt --dialect while"] {
            assert!([0, 3].contains(&whilst(command, program).exit), "{command}");
        }
    }
    let recursion =
        "begin proc p is if n < 50000 then begin var k := n; n := n + 1; call p; s := s + k end; call p end";
    for flags in ["", "--semantics small-step", "--with scope=dynamic"] {
        assert_eq!(whilst(&format!("run {flags}"), recursion).stdout, "{n → 50000, s → 1249975000}\n");
    }
    assert_eq!(whilst("run", "x := 1 par ".repeat(20_000) + "skip").stdout, "{x → 1}\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = command("trace --steps 100000000 --timeout 0 -e");
    let mut child = command
        .arg("while true do x := x + 1")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}
