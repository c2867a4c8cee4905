//! `fmt` never changes what a file means. The seeded tests of that are in `crates/api/tests/layout`.

use crate::support::*;

/// Formats a file in place, and gives its new text and what `then` prints for it.
fn rewritten(flags: &str, text: &str, then: &str) -> (String, String) {
    let here = folder(&[("file", text)]);
    let written = whilst_in(here.path(), &format!("fmt --write file {flags}"));
    assert_eq!(written.exit, 0, "{text}\n{}", written.stderr);
    assert_eq!(whilst_in(here.path(), &format!("fmt --check file {flags}")).exit, 0, "{text}");
    let new = std::fs::read_to_string(here.path().join("file")).unwrap();
    (new, whilst_in(here.path(), &format!("{then} file {flags}")).stdout)
}

#[test]
fn a_rewritten_program_gives_the_same_result() {
    let cases = [
        ("--with declared=unset", "proc twice is n := 2 * n; int n; n := 4; call twice", "{n → 8}"),
        ("", "(a := 3) or (b *= 2)", "{a → 3}"),
        ("", "(a++) || (b--)", "{a → 1, b → -1}"),
        ("--input 7", "let k := (read()) in a := k", "{a → 7}"),
        ("--input 2,2,2", "for i := 1 to (input()) do a++", "{a → 2, i → 3}"),
        ("--input 0", "do a++ while (read()) > 0", "{a → 1}"),
        ("", "a += (input)", "{a → 0}"),
        ("", "end := 2; writeln(end + 1)", "3\n{end → 2}"),
        ("--set n=0", "while (n < 2) n := n + 1", "false, {n → 2}"),
        ("--set n=1", "if n > 0 then n := 5; n := n + 1 else n := 0", "6, {n → 6}"),
        (
            "--with keywords=core,comments={ --dialect while --set n=0",
            "while (n < 2) n := n + 1",
            "false, {n → 2}",
        ),
    ];
    for (flags, text, result) in cases {
        let (new, printed) = rewritten(flags, text, "run");
        assert_eq!(printed.trim_end(), result, "{text}\n{new}");
    }
}

#[test]
fn what_means_nothing_to_a_run_is_kept() {
    let cases = [
        ("", "program Sum; begin a := [1]^1 + [b]^2 * 3 end.", "program Sum;\na := [1]^1 + [b]^2 * 3\n"),
        ("", "procedure p() begin skip end", "proc p is {\n  skip\n}\n"),
        ("--with comments=%", "(\\x.x) 1 // the identity", "(λx.x) 1 // the identity\n"),
    ];
    for (flags, text, expected) in cases {
        assert_eq!(rewritten(flags, text, "check").0, expected);
    }
}

#[test]
fn a_triple_is_laid_out_with_all_that_it_says() {
    let text = "\
// Sums.
function sum(k)=if k<=0 then 0 else k+sum(k-1)
[0<=n] ->> [0=sum(0)&&0<=n] i=0;s:=0 {s=sum(i)&&i<=n&&0<=i};
while i<n inv s=sum(i)&&0<=i<=n // so far
  decreases n-i do {i++; s+=i}
[s=sum(n) /\\ forall k. k<n -> k<i]";
    let expected = "\
// Sums.
function sum(k) = if k ≤ 0 then 0 else k + sum(k - 1)
[ 0 ≤ n ] ->>
[ 0 = sum(0) ∧ 0 ≤ n ]
i := 0;
s := 0;
{ s = sum(i) ∧ i ≤ n ∧ 0 ≤ i }
while i < n invariant s = sum(i) ∧ 0 ≤ i ≤ n // so far
  variant n - i do (
  i++;
  s += i
)
[ s = sum(n) ∧ ∀k. k < n → k < i ]
";
    let (new, verdict) = rewritten("", text, "verify");
    assert_eq!(new, expected);
    if installed("z3") {
        assert!(verdict.starts_with("valid, and it terminates"), "{verdict}");
    }
}

#[test]
fn assertions_that_could_be_run_stay_assertions() {
    let (new, _) = rewritten("", "{a = 1}\nb := a\n{b = 1}", "check");
    assert_eq!(new, "{ a = 1 }\nb := a\n{ b = 1 }\n");
}

#[test]
fn an_assertion_may_stand_beside_any_statement() {
    let cases = [
        ("{T} {a < 1} (do a++ while a < 2) {T}", "{ a < 1 }\ndo (\n  a++\n) while a < 2"),
        ("{T} skip {a = 0}; [a := 1]^1 {T}", "skip;\n{ a = 0 }\n[a := 1]^1"),
        ("{T} (skip; (a := 1 {a = 1})); skip {T}", "(\n  skip;\n  a := 1\n  { a = 1 }\n);\nskip"),
    ];
    for (text, expected) in cases {
        assert_eq!(rewritten("", text, "check").0, format!("{{ T }}\n{expected}\n{{ T }}\n"));
    }
}

#[test]
fn what_cannot_be_laid_out_safely_is_left_as_it_is() {
    let cases = [
        // These three are programs too, in which the assertions would become assignments.
        ("", "{a = 1}\nb := a\n", 2, "no postcondition"),
        ("", "// note\n{a = 1} b = a; {b = 1} c = b; {c = 1}", 2, "an assertion or an assignment"),
        ("", "{a = 1}\nb := a;\n{b = 1}\n{c = 2; d = 3}", 2, "error"),
        ("", "a := {1}", 3, "--dialect while"),
        ("", "program P;\n{x = 0}\ny := x + 1\n{y = 1}", 3, "line 2 may hold an assertion"),
        ("", "x := 0;\n{x = 0}\ny := x + 1\n{y = 1}", 3, "line 2 may hold an assertion"),
        ("", "{ Euclid }\nx := 1;\ny := 2", 3, "line 1 may hold a comment"),
        ("--max-source 12", "a:=1;b:=2", 3, "left as it is"),
    ];
    for (flags, text, exit, words) in cases {
        let here = folder(&[("file", text)]);
        whilst_in(here.path(), &format!("fmt --write file {flags}")).fails_with(exit, words);
        assert_eq!(std::fs::read_to_string(here.path().join("file")).unwrap(), text);
    }
    // An editor that pipes its text through `fmt` gets it back.
    assert_eq!(whilst("fmt", "a := {1}").stdout, "a := {1}");
}

#[test]
fn a_guess_at_the_encoding_is_not_written_in_silence() {
    let here = folder(&[("file", b"a:=1 // gr\xF6\xDFer")]);
    whilst_in(here.path(), "fmt --write file").fails_with(0, "was read as Windows-1252");
    assert_eq!(std::fs::read_to_string(here.path().join("file")).unwrap(), "a := 1 // größer\n");
}
