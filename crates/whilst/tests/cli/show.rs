//! `trace`, `derive`, `explore` and `rules` as text, JSON and DOT.

use std::process::Command;

use crate::support::*;

#[test]
fn traces() {
    snapshot!(transcript(&[
        ("trace --set x=2", FACTORIAL),
        ("trace --with steps=skip", "x := 1 par repeat x := x + 1 until x > 1"),
        ("trace --course winskel --set X=1", "if ¬(X < 0) ∧ true then X := -X + (skip resultis 2)"),
        ("trace --course cse210a", "{ x := -1 ; skip } ; while ¬ ( 0 < x * 2 ) ∨ false do x := 1"),
        ("trace --course cs252 --ascii", "X := true; while (and X true) X := not X"),
        ("trace", "begin var x := 1; proc p is x := 2; begin var x := 3; call p end end"),
        ("trace --why --set x=5", "(y := x; skip) par abort"),
        ("trace --why --dialect while", "1 + (x := 2)"),
        ("trace", "while true do skip"),
        ("trace --format json", "begin var t := 1; x := t end"),
    ]));
}

#[test]
fn a_bare_trace_goes_on_after_a_repeat_and_stops_silently() {
    let output = whilst("trace --course cse210a", "while true do skip");
    assert_eq!((output.stdout.lines().count(), output.stderr.as_str()), (10_000, ""));
    assert_eq!(output.stdout.lines().last(), Some("⇒ while true do { skip }, {}"));
}

#[test]
fn trees() {
    snapshot!(transcript(&[
        ("derive --set x=5,y=7", "(z := x; x := y); y := z"),
        ("derive --set x=3", FACTORIAL),
        ("derive --set x=2 --width 130 --ascii", FACTORIAL),
        ("derive --course winskel --set X=4", "if X ≤ 1 then skip else X := 0"),
        ("derive --course cs252", "x := 1; not x"),
        ("derive", "x := 0; repeat x := 1 / x until true"),
        ("derive", "while true do skip"),
        ("derive", "begin var t := 2; abort or x := t end"),
        ("derive", "while i < 14 do i := i + 1"),
        ("derive --format json", "x := 1; abort"),
    ]));
}

#[test]
fn searches() {
    snapshot!(transcript(&[
        ("explore --with steps=expression", "x := x + 1 par x := x + 1"),
        ("explore", "(while true do skip) or abort or x := 4"),
        ("explore", "abort"),
        ("explore --max-configurations 20", "while x >= 0 do (x := x + 1 or x := -x - 1)"),
        ("explore --dialect while", "x := 2 * 3"),
        ("explore --format json", "x := 1 or x := 1 / 0"),
        ("explore --format dot", "x := x + 1 par x := x + 1"),
    ]));
}

#[test]
fn threads_that_close_blocks_out_of_order_have_finitely_many_states() {
    let thread = "(while true do begin var t := 1; skip end)";
    let found = json("explore", &format!("{thread} par {thread}"));
    assert_eq!((&found["complete"], &found["diverges"]), (&true.into(), &true.into()));
}

#[test]
fn rules() {
    let print = |args: &str| Output::of(&mut command(args), b"").stdout;
    snapshot!(print("rules --course examples/course.toml --semantics big-step"));
    assert!(
        print("rules --course cs252 --ascii").is_ascii()
            && print("rules --course winskel --ascii").is_ascii()
    );
}

#[test]
fn graphviz_reads_the_graphs() {
    if !installed("dot") {
        return;
    }
    let long = format!("x := {}", "7".repeat(20_000));
    for (args, program, text) in [
        ("explore --ascii", "if true && true then größe := 1 or abort", "&amp;&amp;"),
        ("derive", FACTORIAL, "while_ff_ns"),
        ("derive", &long, "777"),
    ] {
        let graph = whilst(&format!("{args} --format dot --set x=2"), program).stdout;
        let drawn = Output::of(Command::new("dot").arg("-Tsvg"), graph.as_bytes());
        assert!(drawn.exit == 0 && drawn.stdout.contains(text), "{}", drawn.stderr);
    }
}
