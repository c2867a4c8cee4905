//! `run`, `check` and `fmt`.

use serde_json::json;

use crate::support::*;

#[track_caller]
fn check(args: &str, program: &str, expected: &str) {
    for semantics in ["", "--semantics big-step", "--semantics small-step"] {
        let output = whilst(&format!("run {args} {semantics}"), program);
        assert_eq!(output.stdout.trim_end(), expected, "{semantics} {program}: {}", output.stderr);
    }
}

#[test]
fn outcomes_are_told_apart() {
    snapshot!(transcript(&[
        ("run --set x=21", FACTORIAL),
        ("run", "n := 0;\nq := 10 / n"),
        ("run", "begin var t := 2; x := t; abort end"),
        ("run --with unset=stuck", "x := y"),
        ("run", "begin proc a is call b; proc b is skip; call a end"),
        ("run", "x := 5; while 0 < x do x := 6 - x"),
        ("run --fuel 4", "x := 0; while true do x := x + 1"),
        ("run", "abort or x := 2"),
        ("run", "X := 2; X > 1"),
        ("run --dialect while --semantics small-step", "X := 1; X + (X < 2)"),
        ("run --semantics big-step", "x := 1 par x := 2"),
        ("run --format json", "x := 1;\nx := x % 0"),
        ("run --format json --course cs252 --set b=true", "if b then 2 * 3 + 4 else 0 endif"),
        ("run --format json --dialect imp", "x := "),
        ("check --set y=1", "begin var t := y; z := t end"),
        ("check --format json", "b := a"),
    ]));
}

#[test]
fn operators_bind_as_documented() {
    check(
        "",
        "a := 2 + 3 * 4 - 6 / 2 % 2; b := 9 - 4 - 3; c := -a - -2; d := 8--2; e := 007",
        "{a → 13, b → 2, c → -11, d → 10, e → 7}",
    );
    check("", "if true ∨ true ∧ false then a := 1; if ¬ 1 < 0 ∧ ¬¬true then b := 1", "{a → 1, b → 1}");
    check(
        "",
        "if true then if false then a := 1 else a := 2; if false then b := 1; c := 3",
        "{a → 2, c → 3}",
    );
    check("--dialect while", "x := y := 20 / 2 / 5 + 1; not x < 3 and true", "true, {x → 3, y → 3}");
    check("--course cs252", "x := 20 - 8 / 2 - 1; 2 * (3 + 4) - 4", "6, {x → 12}");
    check(
        "--dialect while",
        "x := 2; while (x) - 1 > 0 do x := x - 1 endwhile; while (false) -1; and true -5",
        "-5, {x → 1}",
    );
}

#[test]
fn block_styles_mean_the_same() {
    let styles = [
        "while i < 2 do (i := i + 1; s := s + i); t := s",
        "while i < 2 do begin i := i + 1; s := s + i; end; t := s",
        "WHILE (i < 2) { i = i + 1; s = s + i; } t = s;",
        "while i < 2 do i := i + 1; s := s + i end while; t := s",
        "repeat i := i + 1; s := s + i until i = 2 or false; t := s",
        "while i < 2 do (i := i + 1; s := s + i); if true then t := s fi",
    ];
    styles.iter().for_each(|program| check("", program, "{i → 2, s → 3, t → 3}"));
    let indented = "while i < 2 do\n\ti := i + 1;\n\tif i = 9 then\n\t\tskip\n\telse if true then\n\t\ts := s + i\n\telse\n\t\tabort\nt := s";
    check("--with blocks=indented", indented, "{i → 2, s → 3, t → 3}");
    check("--with blocks=indented", "if false then\n  if true then\n    x := 1\nelse\n  x := 2", "{x → 2}");
}

#[test]
fn assigned_words_are_variables() {
    check(
        "",
        "end := 2; done = end; while done > 0 do done := done - 1 done; or := 3 or not := 4",
        "{done → 0, end → 2, or → 3}",
    );
    check(
        "--set fi=4",
        "x := fi + 1; IF := x; x' := IF; größe := x'; σ_1 := 0",
        "{IF → 5, fi → 4, größe → 5, x → 5, x' → 5, σ_1 → 0}",
    );
    check("--course cse210a", "x := tt + or + DO", "{x → 0}");
    check("--dialect while", "and := 1; done := and + 1; done", "2, {and → 1, done → 2}");
}

#[test]
fn settings_change_the_meaning() {
    let division = "a := -7 / 2; b := -7 % 2; c := 7 / -2; d := 7 % -2";
    check("", division, "{a → -4, b → 1, c → -4, d → -1}");
    check("--with division=truncate", division, "{a → -3, b → -1, c → -3, d → 1}");
    check("--with numbers=naturals", "a := 2 - 5 + 1; b := -a", "{a → 1, b → 0}");
    check("--course winskel", "if true ∨ 1 / 0 = 0 then skip", "stuck (division-by-zero) in {}");
    check("--dialect while --with short-circuit=false,unset=zero", "or true (X := Y)", "true, {X → 0}");
    let scopes = std::fs::read_to_string(root().join("examples/scope.while")).unwrap();
    for (scope, result) in [("static", 7), ("mixed", 21), ("dynamic", 8)] {
        check(&format!("--with scope={scope}"), &scopes, &format!("{{result → {result}}}"));
    }
}

#[test]
fn choice_is_angelic_and_fair() {
    check("", "x := 1 or x := 2", "{x → 1}");
    check("", "(x := 1 or x := 2 or x := 3); if x = 1 then abort", "{x → 2}");
    check("--fuel 5000", "(while true do x := x + 1) or y := 1", "{y → 1}");
    check(
        "--fuel 5000",
        "while a = 0 do (x := x + 1 or a := 1); while b = 0 do (x := x + 1 or b := 1); x := 0",
        "{a → 1, b → 1, x → 0}",
    );
    check("--fuel 5000", "x := (while true do x := x + 1 resultis 1) or y := 4", "{y → 4}");
    check("", "while x = 0 do (skip or x := 1)", "{x → 1}");
    check("", "abort or while true do skip", "stuck (abort) in {}");
    let seeded: Vec<String> =
        (0..12).map(|seed| whilst(&format!("run --seed {seed}"), "x := 1 or x := 2").stdout).collect();
    assert!(seeded.contains(&"{x → 1}\n".to_owned()) && seeded.contains(&"{x → 2}\n".to_owned()));
}

#[test]
fn a_thread_that_cannot_step_only_waits() {
    assert_eq!(whilst("run", "x := 6 / y par y := 2").stdout, "{x → 3, y → 2}\n");
    assert_eq!(json("explore", "x := 6 / y par y := 2")["stuck"], false);
}

#[test]
fn divergence_is_proved_only_by_a_repeat() {
    for program in [
        "begin proc p is call p; call p end",
        "while true do begin var t := 1; skip end",
        "x := (repeat skip until false resultis 1)",
    ] {
        check("", program, "diverges, coming back to {}");
    }
    // The same store at the same loop, but with other work waiting.
    check("", "begin proc p is while x = 0 do x := 1; call p; x := 0; call p; x := 0; call p end", "{x → 1}");
    check(
        "--dialect while",
        "i := 0; while (i < 2) (i := (i := i + 1) + (k := i; i := 0; j := 0; while (j < 1) j := 1; 0))",
        "false, {i → 2, j → 1, k → 2}",
    );
}

#[test]
fn fuel_is_the_same_in_every_evaluator() {
    let program = "begin proc p is skip; while x < 2 do x := x + 1; repeat call p until true end";
    for flags in [
        "--semantics big-step",
        "--semantics small-step",
        "--semantics small-step --with steps=skip",
        "--semantics small-step --with steps=expression",
    ] {
        assert_eq!(json(&format!("run --fuel 4 {flags}"), program)["outcome"], "terminated");
        assert_eq!(json(&format!("run --fuel 3 {flags}"), program)["limit"], json!("fuel"));
    }
}

#[test]
fn fmt_gives_one_layout() {
    snapshot!(transcript(&[
        (
            "fmt",
            "// Sums.\nint s;\n\nWHILE (n>0 && !(s==9)) { s = s+n; // grows\n n = n-1 } # done\nif s>1 {} else if (tt) { abort }"
        ),
        (
            "fmt --ascii",
            "begin var a; proc p is repeat a:=-(a) until a≥0 ∨ ¬(a≠1); (call p; a:=1) [] skip ∥ x:=(skip resultis 2*(3+4)) end"
        ),
        (
            "fmt --dialect while",
            "x:=1; while(and (x<3) true) { x := x+1; if x>2 then skip else 0 } /* then */ y := if true then 1 else 2"
        ),
        ("fmt", "while (x < 3) x := x + 1"),
        ("fmt --check", "x := 1\n"),
        ("fmt --check", "x:=1\n"),
    ]));
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let coloured = |args: &str, variable: &str| {
        Output::of(command(args).env(variable, "1").arg("-"), b"skip").stdout.contains('\x1b')
    };
    assert!(!coloured("trace", "UNUSED") && !coloured("trace --color never", "CLICOLOR_FORCE"));
    assert!(coloured("trace --color", "UNUSED") && coloured("trace --color always", "NO_COLOR"));
}
