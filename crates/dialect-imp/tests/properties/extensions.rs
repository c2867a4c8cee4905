//! Output, input, parameters and exceptions. Each expected text was worked out from the manual's rules.

use whilst_core::{Bindings, Diagnostic, Input, Program, Semantics, Settings};

use crate::{errors, job, parse, store_text};

/// A program, and its output and final store on the input `4 -7, 9`.
const PROGRAMS: &[(&str, &str)] = &[
    ("output 1; write(2); print(\"a\", 3)", "1\n2\na3\n{}\n"),
    ("write('it''s '); write(1); writeln\nwriteln(2); write 3", "it's 1\n2\n3\n{}\n"),
    ("print(\"// no comment\\n\"); print (1 + 2) * 3; write -1", "// no comment\n9-1\n{}\n"),
    ("write -1", "-1\n{}\n"),
    ("input a, b; c := input() + a", "{a → 4, b → -7, c → 13}\n"),
    ("read(input); output := input + 1; print output", "5\n{input → 4, output → 5}\n"),
    ("print := 1; halt := 2; print print + halt; (halt; print 0)", "3\n{halt → 2, print → 1}\n"),
    ("mod := 1; mod--", "{mod → 0}\n"),
    ("x := 1; halt", "{x → 1}\n"),
    ("program p; integer x; begin write(x) end.", "0\n{x → 0}\n"),
    (
        "procedure p(x; r) begin if x > 0 then p(x - 1; r); r += x end end\nprocedure q() begin p(3; y) end\nq()",
        "{y → 6}\n",
    ),
    ("procedure p(a: integer; b: integer); begin d := a - b end; p(5, 3)", "{d → 2}\n"),
    (
        "begin proc p(val a, b, res r) is r := a; if a < b then r := b; r++\nend; [call p(1, 2, x)]^1_2 end",
        "{x → 3}\n",
    ),
    ("procedure p(; r) begin r := 1 end", "{}\n"),
    ("try x := 1; throw; x := 2 catch y := x; z := 3", "{x → 1, y → 1, z → 3}\n"),
    ("try if true then throw end catch y := 1; z := 2 end", "{y → 1, z → 2}\n"),
    ("try (begin var t := 1; throw end par while true do skip) catch y := 1", "{y → 1}\n"),
    ("print 1; (abort or print 2); print 3", "1\n2\n3\n{}\n"),
    ("havoc x; assume x + 3 = 0", "{x → -3}\n"),
];

/// What a program prints, and then its store on a line of its own.
fn output_and_store(source: &str, semantics: Option<Semantics>) -> String {
    let store = Bindings::new();
    let input = Input::new("4 -7,\r\n9");
    let mut job = job(&store);
    job.input = Some(&input);

    let run = parse(source, Settings::default()).run(semantics, &job).unwrap();
    assert_eq!(run.outcome, Ok(None), "{source}");

    let mut text = run.output.unwrap_or_default();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    format!("{text}{}\n", store_text(&run.store))
}

#[test]
fn programs_print_and_end_as_the_rules_say_before_and_after_formatting() {
    for &(source, expected) in PROGRAMS {
        assert_eq!(output_and_store(source, None), expected, "{source}");
        assert_eq!(output_and_store(source, Some(Semantics::SmallStep)), expected, "{source}");

        let formatted = parse(source, Settings::default()).format(source, false);
        assert_eq!(output_and_store(&formatted, None), expected, "{formatted}");
    }
}

fn says(error: &Diagnostic, words: &str) -> bool {
    let help = error.help.as_deref().unwrap_or("");
    error.message.contains(words) || error.label.contains(words) || help.contains(words)
}

#[test]
fn what_is_left_out_or_mistyped_is_named() {
    for (program, words) in [
        ("x := \"a\"", "no strings"),
        ("print \"a", "never closed"),
        ("print \"a\" 1", "missing"),
        ("print 1 < 2", "only integers and strings"),
        ("function f(n) { return n }", "functions that return a value"),
        ("print 1; spawn { skip }", "S₁ par S₂"),
        ("print 1; bool b", "boolean or string variables"),
        ("print a[1]", "no arrays"),
        ("try throw 1 catch skip", "an exception has no value"),
        ("try x := 1", "try S₁ catch S₂"),
        ("procedure p(x; r) begin skip end; p(1; 2)", "does not fit `p(val x, res r)`"),
        ("procedure p(x; r) begin skip end; p(; a, b)", "does not fit"),
        ("procedure p(x; x) begin skip end", "two parameters"),
        ("proc p(val a) is a++; if a > 1 then skip end; call p(1)", "never closed"),
        ("print 1; q(1)", "no procedure `q`"),
        ("try x := (skip resultis 1) catch skip", "cannot use `resultis`"),
    ] {
        let errors = errors(program, Settings::default());
        assert!(errors.iter().any(|error| says(error, words)), "{program}: {errors:?}");
    }
}

#[test]
fn two_minus_signs_in_a_comment_a_decrement_or_a_string_get_no_warning() {
    let program = parse("{- a -- b -} x := 1; x-- ; print \"-- \"", Settings::default());
    assert_eq!(program.warnings(), []);
}
