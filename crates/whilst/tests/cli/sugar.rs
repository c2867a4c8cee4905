//! The syntactic sugar of other courses, through every command. Each expected store was worked out from the translation in the manual.

use serde_json::json;

use crate::support::{FACTORIAL, folder, json, root, whilst, whilst_in};

/// Flags, a program, and the store that it ends in.
const PROGRAMS: &[(&str, &str, &str)] = &[
    (
        "",
        "a := 2\nb := a\n  * 3\nif b = 6 then c := 1\nelse c := 2\nd := 4;; e := 5",
        "a → 2, b → 6, c → 1, d → 4, e → 5",
    ),
    ("", "n = 1; if (n < 2) n = 5; else n = 0; while (n < 9) n = n * 2;", "n → 10"),
    ("", "repeat n := n + 2 until n > 4 end; m ::= +n div 4 + 7 mod 4.", "m → 4, n → 6"),
    ("", "<{ while n < 2 do n := n + 1 end }>.", "n → 2"),
    ("", "```imp\n{- one -} n := 1\n```\n", "n → 1"),
    ("", "[n := 2]^1; while [n > 0]² do ([m := m + n]^a; [n := n - 1]4)", "m → 3, n → 0"),
    ("", "n := 9; n -= 1 + 1; n *= 2; n /= 3; n %= 3; n++; n++\nn--", "n → 2"),
    ("", "for i = 2 to 4 do p := p + i; q := i", "i → 5, p → 9, q → 5"),
    ("", "for i := 1 to 2 do for j := i to 2 do n++; m++ od end", "i → 3, j → 3, m → 3, n → 3"),
    ("", "for (i = 3; i = 3 or i = 4; i++) n += i; for (; n < 9;) n++", "i → 5, n → 9"),
    (
        "",
        "do n += 3; while m < n do m++ while n < 4; do { k++ } while (k < 0); do j++ until j = 2",
        "j → 2, k → 1, m → 6, n → 6",
    ),
    ("", "x := 1; let x = 5 in y := x; z := x", "x → 1, y → 5, z → 1"),
    ("", "let var x := 5 in y := x; if y > 0 then z := x end; while w < 2 do w++", "w → 2, y → 5, z → 5"),
    ("", "var x := 5 in y := x; z := x end; w := 1", "w → 1, y → 5, z → 5"),
    (
        "",
        "n := 4; var a, b : integer; int n; int c = 2; { d := 1; int c; c := 7; d += c }",
        "a → 0, b → 0, c → 2, d → 8, n → 0",
    ),
    (
        "",
        "for := 1; to := for + 1; mod := to; let := 7 div mod; in := let\nin += 1",
        "for → 1, in → 4, let → 3, mod → 2, to → 2",
    ),
    ("", "let a = 1;\nlet b = a + 1;", "a → 1, b → 2"),
    ("--with declared=unset", "int a, b; b := 1", "b → 1"),
    (
        "--with bodies=greedy",
        "(while n < 2 do n++; m++); if true then k := 1 else k := 2; k := 3",
        "k → 1, m → 2, n → 2",
    ),
    (
        "--with comments=%,{,unset=zero",
        "{ one } n := 7 mod 4; % two\nif n # 0 then (m := 1; k := 2)",
        "k → 2, m → 1, n → 3",
    ),
    ("--course k", "int n; n = -7 % 2;", "n → -1"),
];

#[test]
fn every_evaluator_runs_them_and_fmt_keeps_them() {
    for (flags, program, store) in PROGRAMS {
        let expected = format!("{{{store}}}\n");
        for semantics in ["", "--semantics big-step", "--semantics small-step", "--semantics denotational"] {
            let run = whilst(&format!("run {flags} {semantics}"), program);
            assert_eq!(run.stdout, expected, "{program}\n{}", run.stderr);
        }
        let formatted = whilst(&format!("fmt {flags}"), program).stdout;
        assert_eq!(whilst(&format!("run {flags}"), &formatted).stdout, expected, "{formatted}");
        assert_eq!(whilst(&format!("fmt {flags}"), &formatted).stdout, formatted);
    }
    let formatted = whilst("fmt", "[x += 1]^1; for i := 1 to [3]^2 do x--").stdout;
    assert_eq!(formatted, "[x += 1]^1;\nfor i := 1 to [3]^2 do {\n  x--\n}\n");
}

#[test]
fn their_trees_and_traces_pass_mark() {
    for (flags, program, _) in PROGRAMS.iter().filter(|(flags, ..)| !flags.contains('{')) {
        for command in ["derive", "trace"] {
            let marked =
                whilst(&format!("mark {flags}"), whilst(&format!("{command} {flags}"), program).stdout);
            assert_eq!(marked.exit, 0, "{command} {program}\n{}{}", marked.stdout, marked.stderr);
        }
    }
}

#[test]
fn an_end_that_could_close_a_let_or_a_body_is_an_error() {
    assert_eq!(whilst("run", "let x := 1 in while y < x do y++; z++ end").exit, 2);
}

#[test]
fn a_text_that_had_a_meaning_keeps_it() {
    assert_eq!(json("run --set X=0", "while (X < 3) X := X + 1")["dialect"], "while");
    assert_eq!(json("run", "x := 1; y := x--1; z := to")["store"], json!({"x": "1", "y": "2", "z": "0"}));
    assert_eq!(json("run --dialect while", "{-1}")["value"], "-1");
    for program in ["x += 1", "x := 1\ny := 2", "for i := 1 to 2 do skip"] {
        assert_eq!(whilst("run --course cse210a", program).exit, 2, "{program}");
    }
    assert_eq!(json!([]), whilst_in(&root(), "rules --course cse210a --format json").json()["derived"]);
}

#[test]
fn another_reading_is_named_with_a_flag_that_works() {
    for program in
        ["% title\nx := 1", "{ a title }\nx := 1", "while n # 2 do n := n + 1", "x := 1 -- one more\n"]
    {
        let told = whilst("run", program).stderr;
        let flag = told
            .split('`')
            .find(|part| part.starts_with("--with comments="))
            .unwrap_or_else(|| panic!("{told}"));
        assert_eq!(whilst(&format!("run {}", flag.replace('\'', "")), program).exit, 0, "{told}");
    }
    assert!(whilst("run", "x := 1; y := 2 -- x").stderr.contains("--with comments=--"));
    assert!(whilst("run", "{x = 1} y := x {y = 1}").stderr.contains("whilst verify"));
    whilst("run", "{0 < x} y := x {0 < y}").fails_with(2, "whilst verify");
    assert!(!whilst("run", "x := 1; { y := }").stderr.contains("comments="));
}

#[test]
fn a_fix_is_shown_only_if_it_mends_its_line() {
    // A fix is the line as it would be, under the help.
    let fixes = |program: &str| {
        let told = whilst("check --dialect imp", program).stderr;
        let shown = told.lines().filter_map(|line| line.strip_prefix("          "));
        shown.filter(|line| !line.starts_with("otherwise")).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(fixes("while n < 1 n := n + 1"), ["while n < 1 do n := n + 1"]);
    assert_eq!(fixes("if x < 1 y := 2;\nz := 1 +;"), ["if x < 1 then y := 2;"]);
    for program in ["y := ++x", "while n # 0 do\n  n := n - 1", "while n n := n - 1"] {
        assert_eq!(fixes(program), [""; 0], "{program}");
    }
}

#[test]
fn a_bare_expression_has_a_tree_and_a_trace() {
    let tree = json("derive --course winskel --set x=3", "(x + 1) * 2");
    let rules = |list: &serde_json::Value| {
        list.as_array().unwrap().iter().map(|one| one["rule"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(rules(&tree["nodes"]), ["op_ns", "op_ns", "read_ns", "num_ns", "num_ns"]);
    assert_eq!([&tree["value"], &tree["store"]], [&json!("8"), &json!({"x": "3"})]);
    let trace = json("trace --dialect imp", "¬(x = 1)");
    assert_eq!(rules(&trace["steps"]), ["read_sos", "op_sos", "not_sos"]);
    assert_eq!(trace["value"], true);
    assert_eq!(json("derive --dialect imp", "1 / 0")["reason"], "division-by-zero");
    assert_eq!(
        whilst("mark --course winskel", whilst("derive --course winskel", "2 < 1 + 2").stdout).exit,
        0
    );
    assert_eq!(whilst("run --course winskel", "1 + 2").exit, 2);
}

#[test]
fn nested_do_loops_cannot_make_a_program_huge() {
    let nested = |depth: usize| format!("{}x++{}", "do ".repeat(depth), " while false".repeat(depth));
    assert_eq!(whilst("run", nested(8)).stdout, "{x → 1}\n");
    whilst("run", nested(60)).fails_with(2, "nest at most 8");
}

#[test]
fn whilst_toml_is_the_course_unless_a_flag_names_one() {
    let files = folder(&[("whilst.toml", "version = 1\nextends = 'k'"), ("week/1/a.imp", "x := -7 / 2")]);
    let found = whilst_in(files.path(), "run week/1/a.imp");
    assert!(found.stdout == "{x → -3}\n" && found.stderr.contains("whilst.toml"), "{}", found.stderr);
    assert_eq!(whilst_in(&files.path().join("week/1"), "run a.imp").stdout, "{x → -3}\n");
    let named = whilst_in(files.path(), "run week/1/a.imp --course nielson");
    assert_eq!([named.stdout, named.stderr], ["{x → -4}\n", ""]);
}

#[test]
fn an_outline_keeps_to_the_width() {
    let tree = whilst("derive --width 80 --set x=12", FACTORIAL).stdout;
    assert_eq!(tree.lines().find(|line| line.chars().count() > 80), None);
    assert_eq!(whilst("mark", tree).exit, 0);
}
