//! Errors and warnings.

use crate::support::*;

fn check(args: &str, programs: &[&str]) -> String {
    transcript(&programs.iter().map(|program| (args, *program)).collect::<Vec<_>>())
}

#[test]
fn something_is_missing() {
    snapshot!(check(
        "check --dialect imp",
        &[
            "x := 1 y := 2",
            "if x < 1 y := 2 else y := 3",
            "while x < 3\n  x := x + 1",
            "while x < 3 do\n  if x = 1 then y := 1 fi;\n  x := x + 1;\nz := 1",
            "while x < 3 do {\n  if x = 1 then {\n    y := 1\n}",
            "x := (1 + 2;\ny := 3",
            "x := 2y",
            "while x < 1 do od",
            "repeat x := 1",
            "/* x := 1",
            "# nothing",
        ]
    ));
}

#[test]
fn something_is_out_of_place() {
    snapshot!(check(
        "check --dialect imp",
        &[
            "x := 1 + 2);",
            "{ x := 1 )",
            "if x then skip",
            "if x := 1 then skip",
            "if 1 < x < 3 then skip",
            "if x < 1 | y < 1 then skip",
            "if x < 1 then a := 1; b := 2 else c := 3",
            "while x < 1; do skip done",
            "x == 1",
            "if := 1",
            "begin proc p is skip or abort; x := (call p resultis 1) end",
        ]
    ));
}

#[test]
fn another_language_shows_through() {
    snapshot!(transcript(&[
        (
            "check --dialect imp",
            "print x;\nread(y);\nforeach i;\na[1] := 2;\nx := y++;\nx := f(1);\nx := 1.5"
        ),
        ("check --dialect imp", "X := true"),
        ("check --dialect while", "if x = 1 then 2 else 3 % 2"),
        ("check --dialect while", "repeat x := 1 until true"),
        ("check --dialect while", "if true then -x"),
        ("check --dialect while", "if true then 1"),
        ("check", "x := 4; if x := 4 then y := 1"),
        ("check", "x := 1; while x > 0 do if x > 9 then break else x := 0"),
        ("check", "not := 1; if not not = 1 then skip"),
        ("check", "if 1 /= 2 then skip"),
        ("check --course cse210a", "repeat x := 1 until true"),
        ("check --with numbers=naturals --dialect imp", "x := -1"),
        ("check --with blocks=indented --dialect imp", "    while x < 1 do\n        x := 1;\n\tskip"),
    ]));
}

#[test]
fn one_pass_finds_several_errors() {
    snapshot!(check(
        "check",
        &["a := 1 +;\nb := 2 c := 3;\nwhlie a < b do a := a + 1;\nif b then c := 1 else c := 2 fi od"]
    ));
}

#[test]
fn warnings_come_with_their_fixes() {
    snapshot!(transcript(&[
        ("check --set n=3", "while 0 < n do\n  n := n - 1;\n  s := s + n;\nt := s"),
        ("check --set n=3", "Total := n; total := Total"),
        ("check --set n=3", "N := N + 1"),
        ("check", "count := 1; x := cuont"),
        ("check", "while x < 1 do\n  (x := 1); y := x"),
        ("check --set x=1", "if x > 5 then\n  if x > 6 then\n    y := 1\nelse\n  y := 2"),
        ("check", "begin var y := 1; y := 2 end; z := y"),
    ]));
}

#[test]
fn flags_are_checked() {
    snapshot!(transcript(&[
        ("run --dialect whle", "skip"),
        ("run --course winskell", "skip"),
        ("run --with devision=floor", "skip"),
        ("run --with division=round", "skip"),
        ("run --set x", "skip"),
        ("run --set 1x=2", "skip"),
        ("run --set x=1.5", "skip"),
        ("run --dialect imp --set b=true", "skip"),
        ("run --with numbers=naturals --set x=-1", "skip"),
        ("run --format dot", "skip"),
        ("trace --schedule 2", "skip or skip"),
    ]));
}

#[test]
fn source_text_cannot_steer_the_terminal_or_flood_it() {
    let escaped = whilst("check", "x := 1 + + // \x1b[2J\u{202E} a harmless comment");
    assert!(
        escaped.stderr.contains("harmless") && !escaped.stderr.contains(['\x1b', '\u{202E}']),
        "{}",
        escaped.stderr
    );
    let long = whilst("check", format!("{}y := ?; {}", "x := 1; ".repeat(2000), "x := 1; ".repeat(2000)));
    assert!(long.stderr.contains("<stdin>:1:16006") && long.stderr.len() < 600, "{}", long.stderr);
}
