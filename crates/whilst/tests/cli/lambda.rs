//! The two calculi through every command.

use crate::support::{folder, json, snapshot, transcript, whilst, whilst_in};

const TWICE: &str =
    "int inc(int n) { n = n + 1; return n } int twice(int -> int f) { return f(f(0)) } twice(inc)";

#[test]
fn terms_print_without_a_store() {
    snapshot!(transcript(&[
        ("trace --dialect lambda", "(λf.f (f 1)) (λa.a)"),
        ("derive --dialect lambda --ascii", "(λa.λb.a) 1"),
        ("run --dialect lambda", "(λa.λb.a) (λc.b)"),
        ("run --dialect lambda", "(λa.a 1) 2"),
        ("run --dialect lambda --max-term-size 99", "(λs.s s 0) (λs.λv.s s (λf.f v v))"),
        ("run --dialect lambda --set a=1", "a"),
    ]));
}

#[test]
fn errors_point_at_the_source() {
    snapshot!(transcript(&[
        ("check", "int f(int | null n) {\n  n = true;\n  return n\n}\nf(1)(2)"),
        ("check", "int f(int a, int b) { return a } f(1)"),
        ("check --dialect lambda-w", "{ return 1 == null; return 2 }"),
        ("check", "(λa.a + 1) 2"),
        ("check", "(λa.a 2"),
    ]));
}

#[test]
fn json_has_types_and_functions_as_text() {
    assert_eq!(
        json("check", "int | null f(int -> int g) { return null } f")["type"],
        "(int → int) → int ∨ null"
    );
    assert_eq!(json("check", "λa.c a b")["free"], serde_json::json!(["b", "c"]));
    assert_eq!(json("run", "(\\a,b.a) 1")["value"], "λb.1");
    assert_eq!(json("run", "null f(int n) { return null } f(0)")["value"], "null");
}

#[test]
fn a_faulty_while_program_is_not_taken_for_a_calculus() {
    for program in ["skip skip", "while x do", "if x then", "f(x)", "x 1", "λ := 1 λx y", "int x; x := true"]
    {
        let Some(first) = json("run", program)["diagnostics"].get(0).cloned() else {
            panic!("{program} ran")
        };
        let own = ["imp", "while"].map(|dialect| json(&format!("run --dialect {dialect}"), program));
        assert!(
            own.iter().any(|errors| errors["diagnostics"][0]["message"] == first["message"]),
            "{program}"
        );
    }
    for (program, dialect) in
        [("λx := 1", "imp"), ("1 + true", "while"), ("λx.x", "lambda"), (TWICE, "lambda-w")]
    {
        assert_eq!(json("run", program)["dialect"], dialect);
    }
}

/// Each has a `7` that its result depends on.
const MARKED: &[(&str, &str)] = &[
    ("lambda", "(λa.λb.a) 7 (λc.c)"),
    ("lambda", "(λnot,yes.not yes 1 7) (λp,a,b.p b a) (λa,b.a)"),
    ("lambda", "(λa.λb.λu.a b) (λc.b) 7"),
    ("lambda", "(λtwo.two two (λa.a) 7) (λfunction.λargument.function (function argument))"),
    ("lambda-w", "2 - -7 > 0 == 7 < 8"),
    (
        "lambda-w",
        "int | null f(null | (int -> int) g) { g = id; g = null; return 7 } int id(int n) { return n } f(null)",
    ),
    (
        "lambda-w",
        "int f(int n) { n = n * 7; n = n + 1; n = n - 2; n = { n = n * n; return n }; return n + g(n) }
                  int g(int n) { return n } f(2)",
    ),
];

#[test]
#[ignore = "an audit"]
fn what_whilst_writes_passes_and_a_corrupted_copy_fails() {
    for (dialect, program) in MARKED {
        for command in ["derive --written", "trace --written", "derive", "trace"] {
            let written = whilst(&format!("{command} --dialect {dialect}"), program).stdout;
            let (before, after) = written.rsplit_once('7').unwrap();
            let files = folder(&[
                ("program", *program),
                ("right", &written),
                ("wrong", &format!("{before}8{after}")),
            ]);
            let against = format!("--dialect {dialect} --against program");
            let flags = if command.ends_with("--written") { vec![&*against, ""] } else { vec![&*against] };
            for flags in flags {
                let [right, wrong] =
                    ["right", "wrong"].map(|file| whilst_in(files.path(), &format!("mark {file} {flags}")));
                assert_eq!(
                    (right.exit, wrong.exit),
                    (0, 1),
                    "{flags}\n{written}{}{}",
                    right.stdout,
                    wrong.stdout
                );
            }
        }
    }
}

#[test]
fn marking_allows_what_the_rules_allow_and_no_more() {
    let cases = [
        // Any names for bound variables, but none that captures.
        ("lambda", "(\\a.\\b.a) (\\c.b)\n--> \\other.\\d.b", 0),
        ("lambda", "(\\a.\\b.a) (\\c.b)\n--> \\b.\\c.b", 1),
        // Call by name.
        ("lambda", "(\\a.1) ((\\b.b) 2)\n--> 1", 1),
        ("lambda", "(\\a.a a) (\\b.b b)\n--> (\\c.c c) (\\c.c c)", 0),
        // The body is not evaluated.
        ("lambda", "(\\a.a 1) (\\b.b) ~> (\\b.b) 1\n  \\a.a 1 ~> \\a.a 1\n  \\b.b ~> \\b.b", 1),
        ("lambda", "a ~> a [R-Reflex]", 1),
        // Any location that is free, which must be gone afterwards.
        ("lambda-w", &call("{}"), 0),
        ("lambda-w", &call("{n@5 -> 1}"), 1),
        // Steps may go on past the call that proves them endless.
        ("lambda-w", &endless(2), 0),
        ("lambda-w", &endless(3), 0),
        (
            "lambda-w",
            "given: int f(int n) {return f(n + 1)}\n<f(0), {}>\n--> <with n@1 in {return f(n@1 + 1)}, {n@1 -> 0}>",
            1,
        ),
    ];
    for (dialect, derivation, exit) in cases {
        let marked = whilst(&format!("mark --dialect {dialect}"), derivation);
        assert_eq!(marked.exit, exit, "{derivation}\n{}{}", marked.stdout, marked.stderr);
    }
}

fn call(final_store: &str) -> String {
    format!(
        "given: int f(int n) {{ return 2 }}
s = {{n@5 -> 1}}
<f(1), {{}}> ~> <2, {final_store}>
  <f, {{}}> ~> <f, {{}}>
  <1, {{}}> ~> <1, {{}}>
  <{{ return 2 }}, s> ~> <2, s>
    <2, s> ~> <2, s>"
    )
}

fn endless(configurations: usize) -> String {
    let lines = [
        "<f(0), {}>",
        "--> <with n@1 in {return f(0)}, {n@1 -> 0}>",
        "--> <with n@1 in {return with n@2 in {return f(0)}}, {n@1 -> 0, n@2 -> 0}>",
    ];
    format!("given: int f(int n) {{return f(0)}}\n{}", lines[..configurations].join("\n"))
}
